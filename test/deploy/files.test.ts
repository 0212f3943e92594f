import { describe, expect, test } from 'vitest';
import { SERVER_VERSION } from '../support/fetch-server.ts';
import { readCompose } from './compose.ts';
import { readText } from './container.ts';
import { inContext } from './image.ts';
import { kustomization, ofKind, selects } from './manifests.ts';

const workloads = ofKind('Deployment', 'StatefulSet');
const labelsOf = (workload) => workload.spec.template.metadata.labels;
const containersOf = (workload) => workload.spec.template.spec.containers;

test("the images have the package's version, and one version of NATS", () => {
  expect(kustomization.images[0].newTag).toBe(JSON.parse(readText('package.json')).version);
  const images = [readCompose().services.nats, ...ofKind('StatefulSet').flatMap(containersOf)].map(
    ({ image }) => image,
  );
  expect(images).toEqual(Array(2).fill(`nats:${SERVER_VERSION}-alpine`));
});

// What Kubernetes itself can judge is left to `npm run check:kubernetes`.
describe('the Kubernetes manifests', () => {
  test('limit each container, and hold no password', () => {
    for (const { resources, env } of workloads.flatMap(containersOf)) {
      expect(resources).toMatchObject({
        requests: { cpu: expect.any(String) },
        limits: { memory: expect.any(String) },
      });
      const passwords = env.filter(({ name }) => name.endsWith('PASSWORD'));
      expect(new Set(passwords.map(({ valueFrom }) => valueFrom?.secretKeyRef.name))).toEqual(
        new Set(['nats-passwords']),
      );
    }
  });

  test('let pods reach each other only where they need to', () => {
    const allows = (direction, side, own, other, port) => {
      const policies = ofKind('NetworkPolicy').filter(({ spec }) => selects(spec.podSelector, labelsOf(own)));
      const matches = (rule) =>
        (rule.ports?.some((each) => each.port === port) ?? true) &&
        (rule[side]?.some(({ podSelector }) => podSelector && selects(podSelector, labelsOf(other))) ?? true);
      expect(policies.flatMap(({ spec }) => spec.policyTypes)).toEqual(['Ingress', 'Egress']);
      return policies.some(({ spec }) => spec[direction].some(matches));
    };
    const open = workloads.flatMap((from) =>
      workloads.flatMap((to) =>
        to.spec.template.spec.containers[0].ports
          .map(({ containerPort }) => containerPort)
          .filter((port) => allows('egress', 'to', from, to, port) && allows('ingress', 'from', to, from, port))
          .map((port) => `${from.metadata.name} > ${to.metadata.name}:${port}`),
      ),
    );
    expect(open.sort()).toEqual([
      'agent > nats:4222',
      'barrier > nats:4222',
      'gateway > nats:4222',
      'nats > nats:6222',
    ]);
  });
});

test('the compose file can scale its agents, and publishes only the broker and the gateway, on loopback', () => {
  const { services } = readCompose();
  expect(services.agent).not.toHaveProperty('container_name');
  expect(Object.values(services).flatMap(({ ports = [] }) => ports)).toEqual([
    '127.0.0.1:4222:4222',
    '127.0.0.1:8080:8080',
  ]);
});

test('the builder gets the source, and no credentials, games or installed packages', () => {
  const paths = [
    '.env',
    'tokens.csv',
    'agent.creds',
    'big.f64',
    '.git/config',
    'node_modules/a',
    'shared/game/src/game.ts',
  ];
  expect(paths.filter(inContext)).toEqual(['shared/game/src/game.ts']);
});
