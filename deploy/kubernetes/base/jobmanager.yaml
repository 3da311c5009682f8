apiVersion: apps/v1
kind: Deployment
metadata:
  name: sangam-jobmanager
spec:
  # A job manager takes over from any that came before it, so two at once would keep ousting each other.
  replicas: 1
  strategy:
    type: Recreate
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: sangam
      app.kubernetes.io/component: jobmanager
  template:
    metadata:
      labels: *labels
    spec:
      terminationGracePeriodSeconds: 30
      containers:
        - name: sangam
          args: [jobmanager]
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
