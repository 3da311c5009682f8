{{/*
A value as an argument or a variable. Helm would print 1000000 as 1e+06, and the kubelet would expand $(NAME) and halve $$.
*/}}
{{- define "sangam.literal" -}}
{{- ternary . (toJson .) (kindIs "string" .) | replace "$" "$$" -}}
{{- end }}

{{- define "sangam.storage" -}}
{{- if eq (empty .Values.storage.s3) (empty .Values.storage.claim) -}}
{{- fail "Say where checkpoints are kept: set either storage.s3 to s3://bucket/prefix, or storage.claim to the name of a claim." -}}
{{- end -}}
{{- .Values.storage.s3 | default "/var/lib/sangam/storage" -}}
{{- end }}

{{- define "sangam.tokenSecret" -}}
{{- required "There is no default token. Set tokenSecret to the name of a Secret with SANGAM_TOKEN and SANGAM_READ_TOKEN." .Values.tokenSecret | quote -}}
{{- end }}

{{/* A Deployment's selector and pod. Takes a dict of "root", "component", its "values", and the command's "args". */}}
{{- define "sangam.pod" -}}
{{- $ := .root -}}
{{- $own := .values -}}
{{- $selector := include "sangam.selector" (list $ .component) -}}
{{- $isJob := eq .component "job" -}}
{{- $hasSlots := ne .component "jobmanager" -}}
{{- $env := dict -}}
{{- if not $isJob -}}
  {{- $_ := set $env "SANGAM_JOBMANAGER" (printf "%s:6123" (include "sangam.host" $)) -}}
{{- end -}}
{{- if $.Values.tlsSecret -}}
  {{- $_ := set $env "SANGAM_TLS_CERT" "/etc/sangam/tls/tls.crt" -}}
  {{- $_ := set $env "SANGAM_TLS_KEY" "/etc/sangam/tls/tls.key" -}}
  {{- $_ := set $env "SANGAM_TLS_CA" "/etc/sangam/tls/ca.crt" -}}
{{- end -}}
{{- range list $.Values.env $own.env -}}
  {{- range $name, $value := . }}{{ $_ := set $env $name $value }}{{ end -}}
{{- end -}}
selector:
  matchLabels:
    {{- $selector | nindent 4 }}
template:
  metadata:
    labels:
      {{- merge (fromYaml $selector) (default dict $own.podLabels) | toYaml | nindent 6 }}
    {{- $annotations := deepCopy (default dict $own.podAnnotations) }}
    {{- with $own.source }}{{ $_ := set $annotations "checksum/source" (sha256sum .) }}{{ end }}
    {{- with $annotations }}
    annotations:
      {{- toYaml . | nindent 6 }}
    {{- end }}
  spec:
    serviceAccountName: {{ $.Values.serviceAccount.name | default (include "sangam.name" $) | quote }}
    # Jobs run any code that they like, so they get no access to the Kubernetes API.
    automountServiceAccountToken: false
    # Every flag has a SANGAM_ variable, which those of a Service could overwrite.
    enableServiceLinks: false
    terminationGracePeriodSeconds: {{ add $own.shutdownGraceSeconds 10 }}
    securityContext:
      runAsNonRoot: true
      runAsUser: 1000
      runAsGroup: 1000
      fsGroup: 1000
      fsGroupChangePolicy: OnRootMismatch
      seccompProfile: { type: RuntimeDefault }
    {{- with $.Values.image.pullSecrets }}
    imagePullSecrets:
      {{- range . }}
      - name: {{ quote . }}
      {{- end }}
    {{- end }}
    {{- range $key := list "nodeSelector" "affinity" "priorityClassName" }}
    {{- with get $own $key }}
    {{ $key }}: {{ toJson . }}
    {{- end }}
    {{- end }}
    tolerations:
      {{- range list "not-ready" "unreachable" }}
      - { key: node.kubernetes.io/{{ . }}, operator: Exists, effect: NoExecute, tolerationSeconds: {{ int $.Values.deadNodeSeconds }} }
      {{- end }}
      {{- range $own.tolerations }}
      - {{ toJson . }}
      {{- end }}
    {{- if not $isJob }}
    topologySpreadConstraints:
      - maxSkew: 1
        topologyKey: kubernetes.io/hostname
        whenUnsatisfiable: ScheduleAnyway
        labelSelector:
          matchLabels:
            {{- $selector | nindent 12 }}
    {{- end }}
    containers:
      - name: sangam
        image: {{ printf "%s:%s" $.Values.image.repository ($.Values.image.tag | default $.Chart.AppVersion) | quote }}
        imagePullPolicy: {{ $.Values.image.pullPolicy }}
        args:
          {{- range concat .args (list "--host=0.0.0.0" "--http-port=8081") (default list $own.args) }}
          - {{ include "sangam.literal" . | toJson }}
          {{- end }}
        env:
          {{- range ternary (list "SANGAM_READ_TOKEN") (list "SANGAM_TOKEN" "SANGAM_READ_TOKEN") $isJob }}
          - name: {{ . }}
            valueFrom:
              secretKeyRef: { name: {{ include "sangam.tokenSecret" $ }}, key: {{ . }} }
          {{- end }}
          {{- if eq .component "worker" }}
          - name: SANGAM_ADVERTISE_HOST
            valueFrom:
              fieldRef: { fieldPath: status.podIP }
          {{- end }}
          {{- range $name, $value := $env }}
          - { name: {{ toJson $name }}, value: {{ include "sangam.literal" $value | toJson }} }
          {{- end }}
        {{- with concat (default list $.Values.envFrom) (default list $own.envFrom) }}
        envFrom: {{ toJson . }}
        {{- end }}
        ports:
          {{- if eq .component "jobmanager" }}
          - { name: grpc, containerPort: 6123 }
          {{- end }}
          - { name: http, containerPort: 8081 }
        resources: {{ toJson (default dict $own.resources) }}
        securityContext:
          allowPrivilegeEscalation: false
          readOnlyRootFilesystem: true
          capabilities: { drop: [ALL] }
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
        volumeMounts:
          - { name: tmp, mountPath: /tmp }
          {{- if $hasSlots }}
          - { name: data, mountPath: /var/lib/sangam/data }
          {{- end }}
          {{- if $.Values.storage.claim }}
          - { name: storage, mountPath: /var/lib/sangam/storage }
          {{- end }}
          {{- if $.Values.tlsSecret }}
          - { name: tls, mountPath: /etc/sangam/tls, readOnly: true }
          {{- end }}
          {{- if $own.source }}
          - { name: job, mountPath: /etc/sangam/job, readOnly: true }
          {{- end }}
          {{- range $own.volumeMounts }}
          - {{ toJson . }}
          {{- end }}
    volumes:
      - { name: tmp, emptyDir: {} }
      {{- if $hasSlots }}
      - {{ merge (dict "name" "data") ($own.dataVolume | default (dict "emptyDir" dict)) | toJson }}
      {{- end }}
      {{- with $.Values.storage.claim }}
      - { name: storage, persistentVolumeClaim: { claimName: {{ quote . }} } }
      {{- end }}
      {{- with $.Values.tlsSecret }}
      - { name: tls, secret: { secretName: {{ quote . }} } }
      {{- end }}
      {{- if $own.source }}
      - { name: job, configMap: { name: {{ include "sangam.name" $ }}-job } }
      {{- end }}
      {{- range $own.volumes }}
      - {{ toJson . }}
      {{- end }}
{{- end }}

{{/* Takes the same dict. */}}
{{- define "sangam.disruptionBudget" -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "sangam.metadata" (list .root .component) | nindent 2 }}
spec:
  maxUnavailable: {{ toJson .values.maxUnavailable }}
  # A pod that is not ready, as in an outage of the storage, must not hold up a drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "sangam.selector" (list .root .component) | nindent 6 }}
{{- end }}
