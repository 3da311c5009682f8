# What the job manager's pod and the workers' have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-deployment
spec:
  template:
    spec:
      # Jobs run any code that they like, so they get no access to the Kubernetes API.
      automountServiceAccountToken: false
      # Every flag has a SANGAM_ variable, which those of a Service could overwrite.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: sangam
          image: sangam
          envFrom:
            - configMapRef:
                name: sangam
            - secretRef:
                name: sangam-token
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          # The health routes answer plain HTTP with TLS on too.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            # A rolling update would wait for ever for a standby that does not count as ready.
            httpGet: { path: "/readyz?standby=ok", port: http }
            periodSeconds: 2
            timeoutSeconds: 5
