apiVersion: v1
kind: Service
metadata:
  name: gateway
spec:
  selector: { app.kubernetes.io/name: gateway }
  ports:
    - { name: api, port: 8080, targetPort: api }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: gateway
spec:
  # Jobs live in NATS, so any gateway can answer any request.
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: gateway }
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    metadata:
      labels: { app.kubernetes.io/name: gateway }
      annotations: { prometheus.io/scrape: 'true', prometheus.io/port: '9464' }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # As process 1, Node would never reap what a value function's program leaves behind.
      shareProcessNamespace: true
      # Longer than --stop-timeout, which is 5 seconds.
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: gateway
          image: ddpstar
          args: [serve]
          env:
            - { name: DDPSTAR_NATS, value: 'nats://nats:4222' }
            - { name: DDPSTAR_NATS_USER, value: gateway }
            - name: DDPSTAR_NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: nats-passwords, key: gateway }
            - { name: DDPSTAR_HTTP_PORT, value: '9464' }
            - { name: DDPSTAR_HOST, value: 0.0.0.0 }
            - { name: DDPSTAR_PORT, value: '8080' }
            - { name: DDPSTAR_TOKENS, value: /etc/ddpstar/tokens.csv }
          ports:
            - { name: api, containerPort: 8080 }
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
          # It reads uploads, writes reports and explains results itself.
          resources:
            requests: { cpu: 250m, memory: 1Gi }
            limits: { cpu: '2', memory: 2Gi }
          volumeMounts:
            - { name: tokens, mountPath: /etc/ddpstar, readOnly: true }
            - { name: uploads, mountPath: /tmp }
      volumes:
        - name: tokens
          secret: { secretName: gateway-tokens }
        # Room for --max-open-jobs uploads of --max-upload each, on their way to NATS.
        - name: uploads
          emptyDir: { sizeLimit: 8Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: gateway }
