apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: sangam-storage
spec:
  # Set a storageClassName whose volumes many nodes can mount, and which have hard links: NFS or CephFS, for example.
  accessModes: [ReadWriteMany]
  resources:
    requests: { storage: 20Gi }
