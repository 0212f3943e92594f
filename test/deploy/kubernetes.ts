import { basename } from 'node:path';
import { parse, parseAllDocuments } from 'yaml';
import { type Container, readText } from './container.ts';

export const kustomization = parse(readText('infra', 'kustomization.yaml'));

/** What Kustomize would make, short of the namespace, the image's name and the hash in a ConfigMap's name. */
export function readManifests() {
  const resources = kustomization.resources.flatMap((file) =>
    parseAllDocuments(readText('infra', file)).map((document) => {
      if (document.errors.length > 0) throw document.errors[0];
      return document.toJS();
    }),
  );
  const configMaps = kustomization.configMapGenerator.map(({ name, files }) => ({
    apiVersion: 'v1',
    kind: 'ConfigMap',
    metadata: { name },
    data: Object.fromEntries(files.map((file) => [basename(file), readText('infra', file)])),
  }));
  return [...resources, ...configMaps];
}

export const manifests = readManifests();
export const ofKind = (...kinds: string[]) => manifests.filter(({ kind }) => kinds.includes(kind));
export const workloads = ofKind('Deployment', 'StatefulSet');
export const labelsOf = (workload) => workload.spec.template.metadata.labels;

export function selects({ matchLabels = {}, matchExpressions = [] }, labels) {
  return (
    Object.entries(matchLabels).every(([key, value]) => labels[key] === value) &&
    matchExpressions.every(({ key, operator, values }) => operator === 'In' && values.includes(labels[key]))
  );
}

/** The pods that the manifests start with, given the contents of the Secrets that they refer to. */
export function podContainers(secrets: Record<string, Record<string, string>>): Container[] {
  return workloads.flatMap((workload) => {
    const scaler = ofKind('HorizontalPodAutoscaler').find(
      ({ spec }) => spec.scaleTargetRef.kind === workload.kind && spec.scaleTargetRef.name === workload.metadata.name,
    );
    const length = workload.spec.replicas ?? scaler.spec.minReplicas;
    return Array.from({ length }, (_, index) => containerOf(workload, `${workload.metadata.name}-${index}`, secrets));
  });
}

function containerOf(workload, name: string, secrets): Container {
  const [container] = workload.spec.template.spec.containers;
  const portOf = (port) => container.ports.find((each) => [each.name, each.containerPort].includes(port)).containerPort;
  const services = ofKind('Service').filter(({ spec }) => selects({ matchLabels: spec.selector }, labelsOf(workload)));
  const addresses = services.flatMap(({ metadata, spec }) => {
    const perPod = spec.clusterIP === 'None' && workload.spec.serviceName === metadata.name;
    const host = perPod ? `${name}.${metadata.name}` : metadata.name;
    return spec.ports.map(({ port, targetPort }) => [`${host}:${port}`, portOf(targetPort)]);
  });
  return {
    name,
    program: container.image === kustomization.images[0].name ? 'ddpstar' : 'nats',
    command: [...(container.command ?? []), ...(container.args ?? [])],
    env: variablesOf(container, name, secrets),
    mounts: Object.fromEntries(
      (container.volumeMounts ?? []).map((mount) => [mount.mountPath, filesOf(workload, mount)]),
    ),
    addresses: Object.fromEntries(addresses),
    probes: [container.startupProbe, container.livenessProbe, container.readinessProbe].map(
      ({ httpGet }) => `http://127.0.0.1:${portOf(httpGet.port)}${httpGet.path}`,
    ),
  };
}

function variablesOf(container, podName: string, secrets) {
  const env = {};
  for (const { name, value, valueFrom: { secretKeyRef, fieldRef } = {} } of container.env) {
    if (secretKeyRef) env[name] = secrets[secretKeyRef.name][secretKeyRef.key];
    else if (fieldRef) env[name] = { 'metadata.name': podName }[fieldRef.fieldPath];
    // Only variables further up the list are filled in.
    else env[name] = value.replace(/\$\((\w+)\)/g, (whole, earlier) => env[earlier] ?? whole);
    if (env[name] === undefined) throw new Error(`${podName}: ${name} has no value`);
  }
  return env;
}

function filesOf({ spec }, { name }) {
  if (spec.volumeClaimTemplates?.some(({ metadata }) => metadata.name === name)) return {};
  const { configMap } = spec.template.spec.volumes.find((volume) => volume.name === name);
  return configMap ? ofKind('ConfigMap').find(({ metadata }) => metadata.name === configMap.name).data : {};
}
