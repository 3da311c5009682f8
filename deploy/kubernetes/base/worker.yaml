apiVersion: apps/v1
kind: Deployment
metadata:
  name: sangam-worker
spec:
  replicas: 2
  # A new worker is ready before an old one goes, so its jobs have slots to move to.
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: sangam
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels: *labels
    spec:
      # Longer than --shutdown-grace, in which the worker's jobs take a checkpoint and move.
      terminationGracePeriodSeconds: 30
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: *labels
      containers:
        - name: sangam
          args: [worker, --slots=2, --data-ports=6130-6131, --shutdown-grace=20s]
          env:
            - name: SANGAM_ADVERTISE_HOST
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
          ports:
            - { name: http, containerPort: 8081 }
          # For each slot: a core, and 1600Mi for a full heap beside the default --state-memory. 128Mi are the worker's.
          # Slots are sized within the limit.
          resources:
            requests: { cpu: "2", memory: 3328Mi, ephemeral-storage: 10Gi }
            limits: { memory: 3328Mi }
          volumeMounts:
            - { name: data, mountPath: /var/lib/sangam/data }
            - { name: tmp, mountPath: /tmp }
      volumes:
        # RocksDB's files. A restore rebuilds them from the last checkpoint.
        - { name: data, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sangam-worker
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: sangam
      app.kubernetes.io/component: worker
