{{- if .Values.grafana.enabled }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "sangam.metadata" (list . "grafana") | fromYaml | merge (dict "labels" (deepCopy (default dict .Values.grafana.labels))) | toYaml | nindent 2 }}
data:
  sangam.json: {{ .Files.Get "files/grafana-dashboard.json" | toJson }}
{{- end }}
