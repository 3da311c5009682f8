# Checkpoints on S3, or on a compatible server that honours conditional writes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
  - service-account.yaml
images:
  # Your registry and tag for the image of deploy/Dockerfile.
  - { name: sangam, newName: sangam, newTag: 0.2.0 }
configMapGenerator:
  - name: sangam
    behavior: merge
    # For a server other than AWS, add AWS_ENDPOINT_URL.
    literals:
      - SANGAM_STORAGE=s3://your-bucket/sangam
      - AWS_REGION=us-east-1
patches:
  - target:
      kind: Deployment
    patch: |
      - op: add
        path: /spec/template/spec/serviceAccountName
        value: sangam
      - op: add
        path: /spec/template/spec/containers/0/envFrom/-
        value:
          secretRef: { name: sangam-s3, optional: true }
