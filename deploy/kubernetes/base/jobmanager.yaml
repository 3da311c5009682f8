apiVersion: apps/v1
kind: Deployment
metadata:
  name: sangam-jobmanager
spec:
  # One leads, and the other stands by.
  replicas: 2
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: sangam
      app.kubernetes.io/component: jobmanager
  template:
    metadata:
      labels: *labels
    spec:
      # Longer than --shutdown-grace, in which the leader's jobs take a last checkpoint.
      terminationGracePeriodSeconds: 30
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: *labels
      containers:
        - name: sangam
          args: [jobmanager, --standby]
          ports:
            - { name: grpc, containerPort: 6123 }
            - { name: http, containerPort: 8081 }
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 1Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: sangam-jobmanager
spec:
  selector:
    app.kubernetes.io/name: sangam
    app.kubernetes.io/component: jobmanager
  ports:
    - { name: grpc, port: 6123, targetPort: grpc }
    - { name: http, port: 8081, targetPort: http }
---
# Its name resolves to every job manager, so that workers and clients can ask them all which one leads.
apiVersion: v1
kind: Service
metadata:
  name: sangam-jobmanagers
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: sangam
    app.kubernetes.io/component: jobmanager
  ports:
    - { name: grpc, port: 6123, targetPort: grpc }
    - { name: http, port: 8081, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sangam-jobmanager
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: sangam
      app.kubernetes.io/component: jobmanager
