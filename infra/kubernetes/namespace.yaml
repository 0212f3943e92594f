apiVersion: v1
kind: Namespace
metadata:
  name: ddpstar
  labels:
    pod-security.kubernetes.io/enforce: restricted
