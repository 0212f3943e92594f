import type { Container } from '../deploy/container.ts';
import { selects } from '../deploy/manifests.ts';

/** What a node would start for this pod, given the Services, Secrets and ConfigMaps among `objects`. */
export function containerOf(pod, objects): Container {
  const [container] = pod.spec.containers;
  const find = (kind: string, name: string) =>
    objects.find((object) => object.kind === kind && object.metadata.name === name);
  const portOf = (port) => container.ports.find((each) => [each.name, each.containerPort].includes(port)).containerPort;
  const addresses = objects
    .filter(({ kind, spec }) => kind === 'Service' && selects({ matchLabels: spec.selector }, pod.metadata.labels))
    .flatMap(({ metadata: { name }, spec }) => {
      const host = spec.clusterIP === 'None' && pod.spec.subdomain === name ? `${pod.spec.hostname}.${name}` : name;
      return spec.ports.map(({ port, targetPort }) => [`${host}:${port}`, portOf(targetPort)]);
    });
  const mounts = (container.volumeMounts ?? []).map(({ name, mountPath }) => {
    const { configMap, secret } = pod.spec.volumes.find((volume) => volume.name === name);
    if (secret) {
      const files = Object.entries(find('Secret', secret.secretName).data);
      return [mountPath, Object.fromEntries(files.map(([file, text]) => [file, atob(text)]))];
    }
    return [mountPath, configMap ? find('ConfigMap', configMap.name).data : {}];
  });

  const env = {};
  for (const { name, value, valueFrom: { secretKeyRef: secret, fieldRef } = {} } of container.env) {
    if (secret) env[name] = atob(find('Secret', secret.name).data[secret.key]);
    else if (fieldRef) env[name] = fieldRef.fieldPath.split('.').reduce((object, key) => object[key], pod);
    // Only variables further up the list are filled in.
    else env[name] = value.replace(/\$\((\w+)\)/g, (whole, earlier) => env[earlier] ?? whole);
  }
  return {
    name: pod.metadata.name,
    program: container.image.startsWith('nats:') ? 'nats' : 'ddpstar',
    command: [...(container.command ?? []), ...(container.args ?? [])],
    env,
    mounts: Object.fromEntries(mounts),
    addresses: Object.fromEntries(addresses),
    probes: [container.startupProbe, container.livenessProbe, container.readinessProbe].map(
      ({ httpGet }) => `http://127.0.0.1:${portOf(httpGet.port)}${httpGet.path}`,
    ),
  };
}
