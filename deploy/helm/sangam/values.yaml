# "cluster" runs job managers and workers, to which jobs are deployed. "job" runs one job in one pod.
mode: cluster

image:
  # Your registry's name for the image of deploy/Dockerfile.
  repository: sangam
  # The chart's appVersion if empty.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# Required: a Secret with the keys SANGAM_TOKEN and SANGAM_READ_TOKEN. A single job needs only the second.
tokenSecret: ""

# Where checkpoints are kept. Set one of the two.
storage:
  # s3://bucket/prefix
  s3: ""
  # A PersistentVolumeClaim with hard links. A cluster needs ReadWriteMany.
  claim: ""

# A Secret with tls.crt, tls.key and ca.crt, which turns TLS on.
tlsSecret: ""

# For every pod: variables by name, such as AWS_REGION, and sources of more, such as a Secret with S3 keys.
env: {}
envFrom: []

serviceAccount:
  # An existing account. The chart makes one if this is empty.
  name: ""
  annotations: {}

# How long a pod stays on a node that is not ready or cannot be reached. Kubernetes' own default is 300.
deadNodeSeconds: 30

jobManager:
  # One leads, and the others stand by.
  replicas: 2
  shutdownGraceSeconds: 10
  service:
    type: ClusterIP
    annotations: {}
  resources:
    requests: { cpu: 250m, memory: 512Mi }
    limits: { memory: 1Gi }
  # These settings are the same for the workers and the single job. "maxUnavailable" is the disruption budget.
  maxUnavailable: 1
  args: []
  env: {}
  envFrom: []
  volumes: []
  volumeMounts: []
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  affinity: {}
  tolerations: []
  priorityClassName: ""

worker:
  replicas: 2
  slots: 2
  # How many new workers start before an old one goes.
  maxSurge: 1
  shutdownGraceSeconds: 20
  # For each slot: a core, and 1600Mi for a full heap beside the default --state-memory. 128Mi are the worker's.
  resources:
    requests: { cpu: "2", memory: 3328Mi, ephemeral-storage: 10Gi }
    limits: { memory: 3328Mi }
  # The source of the volume for RocksDB's files, which are disposable. An emptyDir if empty.
  dataVolume: {}
  maxUnavailable: 1
  args: []
  env: {}
  envFrom: []
  volumes: []
  volumeMounts: []
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  affinity: {}
  tolerations: []
  priorityClassName: ""

job:
  # Set one of the two: the path of a job file in the image, or the text of one (--set-file job.source=job.ts).
  file: ""
  source: ""
  parallelism: 1
  params: {}
  # How long its last checkpoint may take.
  shutdownGraceSeconds: 50
  resources:
    requests: { cpu: "1", memory: 2Gi, ephemeral-storage: 10Gi }
    limits: { memory: 2Gi }
  dataVolume: {}
  # With 0, a node cannot be drained until somebody deletes the pod.
  maxUnavailable: 1
  # More flags of "sangam run", such as --checkpoint-interval=5s.
  args: []
  env: {}
  envFrom: []
  volumes: []
  volumeMounts: []
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  affinity: {}
  tolerations: []
  priorityClassName: ""

prometheus:
  # A PodMonitor and a PrometheusRule, which need the Prometheus Operator.
  enabled: false
  # What your Prometheus selects both by.
  labels: {}
  interval: 15s
  # Names from files/alerts.yaml.
  disabledAlerts: []

grafana:
  # A ConfigMap for Grafana's dashboard sidecar. One release's serves all.
  enabled: false
  labels: { grafana_dashboard: "1" }
