# kubectl apply -k infra
# The pods wait for the Secrets `nats-passwords` and `gateway-tokens`, which you create: see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: ddpstar

resources:
  - kubernetes/namespace.yaml
  - kubernetes/nats.yaml
  - kubernetes/barrier.yaml
  - kubernetes/agent.yaml
  - kubernetes/gateway.yaml
  - kubernetes/network-policy.yaml

configMapGenerator:
  - name: nats-config
    files:
      - nats/kubernetes.conf
      - nats/users.conf

# Set newName to the image that you built from infra/Dockerfile and pushed.
images:
  - name: ddpstar
    newName: ddpstar
    newTag: 0.1.0
