# Checkpoints on a volume that the job manager and all workers share.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
  - claim.yaml
images:
  # Your registry and tag for the image of deploy/Dockerfile.
  - { name: sangam, newName: sangam, newTag: 0.2.0 }
configMapGenerator:
  - name: sangam
    behavior: merge
    literals:
      - SANGAM_STORAGE=/var/lib/sangam/storage
patches:
  - path: mount.yaml
    target:
      kind: Deployment
