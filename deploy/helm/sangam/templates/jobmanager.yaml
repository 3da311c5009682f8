{{- if eq .Values.mode "cluster" }}
{{- $own := .Values.jobManager }}
{{- $args := list "jobmanager" "--standby" (printf "--storage=%s" (include "sangam.storage" .)) (printf "--shutdown-grace=%ds" (int $own.shutdownGraceSeconds)) }}
{{- $pod := dict "root" . "component" "jobmanager" "values" $own "args" $args }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "sangam.metadata" (list . "jobmanager") | nindent 2 }}
spec:
  replicas: {{ int $own.replicas }}
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  {{- include "sangam.pod" $pod | nindent 2 }}
---
{{ include "sangam.disruptionBudget" $pod }}
---
# Its name resolves to every job manager, so that workers and clients can ask them all which one leads.
apiVersion: v1
kind: Service
metadata:
  {{- include "sangam.metadata" (list . "jobmanagers") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "sangam.selector" (list . "jobmanager") | nindent 4 }}
  ports:
    - { name: grpc, port: 6123, targetPort: grpc }
    - { name: http, port: 8081, targetPort: http }
---
# One balanced address, for clients outside the cluster.
apiVersion: v1
kind: Service
metadata:
  {{- include "sangam.metadata" (list . "jobmanager") | nindent 2 }}
  {{- with $own.service.annotations }}
  annotations: {{ toJson . }}
  {{- end }}
spec:
  type: {{ $own.service.type }}
  selector:
    {{- include "sangam.selector" (list . "jobmanager") | nindent 4 }}
  ports:
    - { name: grpc, port: 6123, targetPort: grpc }
    - { name: http, port: 8081, targetPort: http }
{{- end }}
