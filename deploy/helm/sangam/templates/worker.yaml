{{- if eq .Values.mode "cluster" }}
{{- $own := .Values.worker }}
{{- $args := list "worker" (printf "--slots=%d" (int $own.slots)) (printf "--data-ports=6130-%d" (add 6129 $own.slots)) (printf "--shutdown-grace=%ds" (int $own.shutdownGraceSeconds)) }}
{{- $pod := dict "root" . "component" "worker" "values" $own "args" $args }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "sangam.metadata" (list . "worker") | nindent 2 }}
spec:
  replicas: {{ int $own.replicas }}
  # A new worker is ready before an old one goes, so its jobs have slots to move to.
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxSurge: {{ toJson $own.maxSurge }}, maxUnavailable: 0 }
  {{- include "sangam.pod" $pod | nindent 2 }}
---
{{ include "sangam.disruptionBudget" $pod }}
{{- end }}
