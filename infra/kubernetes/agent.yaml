apiVersion: apps/v1
kind: Deployment
metadata:
  name: agent
spec:
  # No replica count here: each apply would undo the autoscaler's.
  selector:
    matchLabels: { app.kubernetes.io/name: agent }
  strategy:
    rollingUpdate: { maxSurge: 25%, maxUnavailable: 0 }
  template:
    metadata:
      labels: { app.kubernetes.io/name: agent }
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
        - name: agent
          image: ddpstar
          args: [agent]
          env:
            - { name: DDPSTAR_NATS, value: 'nats://nats:4222' }
            - { name: DDPSTAR_NATS_USER, value: agent }
            - name: DDPSTAR_NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: nats-passwords, key: agent }
            - { name: DDPSTAR_HTTP_PORT, value: '9464' }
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
          # A replica takes its threads and its room for jobs from the limits.
          resources:
            requests: { cpu: '1', memory: 2Gi }
            limits: { cpu: '2', memory: 2Gi }
          volumeMounts:
            - { name: scratch, mountPath: /tmp }
      volumes:
        - name: scratch
          emptyDir: { sizeLimit: 1Gi }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: agent
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: agent }
  minReplicas: 2
  # One job has at most 30 actors. Raise this if many large jobs run at once.
  maxReplicas: 30
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 60 }
  behavior:
    # Slowly, since replicas idle between rounds and one that takes over must read the job again.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - { type: Percent, value: 25, periodSeconds: 60 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: agent
spec:
  maxUnavailable: 25%
  selector:
    matchLabels: { app.kubernetes.io/name: agent }
