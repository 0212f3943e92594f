apiVersion: apps/v1
kind: Deployment
metadata:
  name: barrier
spec:
  # It keeps nothing but what is in the log, and two may overlap during an update.
  replicas: 1
  selector:
    matchLabels: { app.kubernetes.io/name: barrier }
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    metadata:
      labels: { app.kubernetes.io/name: barrier }
      annotations: { prometheus.io/scrape: 'true', prometheus.io/port: '9464' }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # Longer than --stop-timeout, which is 5 seconds.
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: barrier
          image: ddpstar
          args: [barrier]
          env:
            - { name: DDPSTAR_NATS, value: 'nats://nats:4222' }
            - { name: DDPSTAR_NATS_USER, value: barrier }
            - name: DDPSTAR_NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: nats-passwords, key: barrier }
            - { name: DDPSTAR_HTTP_PORT, value: '9464' }
            - { name: DDPSTAR_STREAM_REPLICAS, value: '3' }
            - { name: DDPSTAR_WORK_STORE, value: 40GiB }
          ports:
            - { name: http, containerPort: 9464 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          resources:
            requests: { cpu: 250m, memory: 256Mi }
            limits: { memory: 1Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: barrier
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: barrier }
