apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-deployment
spec:
  template:
    spec:
      containers:
        - name: sangam
          volumeMounts:
            - { name: storage, mountPath: /var/lib/sangam/storage }
      volumes:
        - name: storage
          persistentVolumeClaim: { claimName: sangam-storage }
