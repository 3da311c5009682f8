# Apply an overlay, ../volume or ../s3, which says where checkpoints are kept.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - jobmanager.yaml
  - worker.yaml
patches:
  - path: pod.yaml
    target:
      kind: Deployment
configMapGenerator:
  - name: sangam
    literals:
      - SANGAM_JOBMANAGER=sangam-jobmanagers:6123
      - SANGAM_HTTP_PORT=8081
secretGenerator:
  # There is no default token. Make one: echo "SANGAM_TOKEN=$(openssl rand -hex 32)" > token.env
  # A second line for SANGAM_READ_TOKEN gives Prometheus and the dashboard one that cannot run code.
  - name: sangam-token
    envs:
      - token.env
