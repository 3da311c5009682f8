{{- $own := .Values.job }}
{{- if eq .Values.mode "job" }}
{{- if eq (empty $own.file) (empty $own.source) }}
{{- fail "Say which job to run: either --set-file job.source=job.ts, or set job.file to its path in the image." }}
{{- end }}
{{- $args := list "run" ($own.file | default "/etc/sangam/job/job.ts") (printf "--state-dir=%s" (include "sangam.storage" .)) (printf "--parallelism=%d" (int $own.parallelism)) }}
{{- range $name, $value := $own.params }}
{{- $args = append $args (printf "--param=%s=%s" $name (ternary $value (toJson $value) (kindIs "string" $value))) }}
{{- end }}
{{- $pod := dict "root" . "component" "job" "values" $own "args" $args }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "sangam.metadata" (list . "job") | nindent 2 }}
spec:
  replicas: 1
  # Two runs on one storage would take the job from each other.
  strategy: { type: Recreate }
  {{- include "sangam.pod" $pod | nindent 2 }}
---
{{ include "sangam.disruptionBudget" $pod }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "sangam.metadata" (list . "job") | nindent 2 }}
spec:
  # The dashboard is wanted most while the job does not run.
  publishNotReadyAddresses: true
  selector:
    {{- include "sangam.selector" (list . "job") | nindent 4 }}
  ports:
    - { name: http, port: 8081, targetPort: http }
{{- with $own.source }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "sangam.metadata" (list $ "job") | nindent 2 }}
data:
  job.ts: {{ toJson . }}
{{- end }}
{{- else if or $own.file $own.source }}
{{- fail "job.file and job.source need mode=job. A cluster gets its jobs from \"sangam deploy\"." }}
{{- end }}
