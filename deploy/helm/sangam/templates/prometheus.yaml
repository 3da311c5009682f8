{{- if .Values.prometheus.enabled }}
{{- $job := include "sangam.scrapeJob" . }}
{{- $metadata := include "sangam.metadata" (list . "") | fromYaml | merge (dict "labels" (deepCopy (default dict .Values.prometheus.labels))) }}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  {{- toYaml $metadata | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "sangam.selector" (list . (include "sangam.server" .)) | nindent 6 }}
  podMetricsEndpoints:
    - port: http
      path: /metrics
      interval: {{ .Values.prometheus.interval }}
      authorization:
        credentials: { name: {{ include "sangam.tokenSecret" . }}, key: SANGAM_READ_TOKEN }
      relabelings:
        - { action: replace, targetLabel: job, replacement: {{ quote $job }} }
      {{- with .Values.tlsSecret }}
      scheme: https
      tlsConfig:
        serverName: {{ include "sangam.host" $ }}
        ca:
          secret: { name: {{ quote . }}, key: ca.crt }
      {{- end }}
---
{{- $group := first (.Files.Get "files/alerts.yaml" | replace "job=\"sangam\"" (printf "job=%q" $job) | fromYaml).groups }}
{{- $disabled := default list .Values.prometheus.disabledAlerts }}
{{- $names := list }}
{{- range $group.rules }}{{ $names = append $names .alert }}{{ end }}
{{- range $disabled }}
{{- if not (has . $names) }}
{{- fail (printf "prometheus.disabledAlerts names %s, which is none of %s." . (join ", " $names)) }}
{{- end }}
{{- end }}
{{- if or (eq .Values.mode "job") (lt (int .Values.jobManager.replicas) 2) }}
{{- $disabled = append $disabled "SangamNoStandby" }}
{{- end }}
{{- $rules := list }}
{{- range $group.rules }}
{{- if not (has .alert $disabled) }}{{ $rules = append $rules . }}{{ end }}
{{- end }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- toYaml $metadata | nindent 2 }}
spec:
  groups:
    {{- list (set $group "rules" $rules) | toYaml | nindent 4 }}
{{- end }}
