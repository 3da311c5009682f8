{{/* Leaves room for "-jobmanagers" within the 63 characters of a Service's name. */}}
{{- define "sangam.name" -}}
{{- $name := ternary .Release.Name (printf "%s-sangam" .Release.Name) (contains "sangam" .Release.Name) -}}
{{- if not (regexMatch "^[a-z][a-z0-9-]{0,50}$" $name) -}}
{{- fail (printf "The release's name %q cannot name a Service. Use at most 44 letters, digits and hyphens, with a letter first." .Release.Name) -}}
{{- end -}}
{{- $name -}}
{{- end }}

{{/* The component that serves the dashboard and the jobs' metrics. */}}
{{- define "sangam.server" -}}
{{- ternary "job" "jobmanager" (eq .Values.mode "job") -}}
{{- end }}

{{/* The host name that clients dial, which a certificate must therefore have. */}}
{{- define "sangam.host" -}}
{{- include "sangam.name" . }}-{{ ternary "job" "jobmanagers" (eq .Values.mode "job") -}}
{{- end }}

{{/* The label "job" of this release's series in Prometheus. */}}
{{- define "sangam.scrapeJob" -}}
{{- .Release.Namespace }}/{{ include "sangam.name" . -}}
{{- end }}

{{- define "sangam.labels" -}}
app.kubernetes.io/name: sangam
app.kubernetes.io/instance: {{ .Release.Name | quote }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* Takes (list $ component). */}}
{{- define "sangam.selector" -}}
app.kubernetes.io/name: sangam
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{/* Takes (list $ suffix). */}}
{{- define "sangam.metadata" -}}
{{- $ := first . -}}
name: {{ include "sangam.name" $ }}{{ with last . }}-{{ . }}{{ end }}
namespace: {{ $.Release.Namespace | quote }}
labels:
  {{- include "sangam.labels" $ | nindent 2 }}
{{- end }}
