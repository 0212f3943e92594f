import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { composeContainer } from '../deploy/compose.ts';
import { readText } from '../deploy/container.ts';
import {
  carriersResult,
  expectAJobToRun,
  expectCleanStops,
  expectGatewaysToServe,
  jsonFrom,
} from '../deploy/expectations.ts';
import { buildImage } from '../deploy/image.ts';
import { until } from '../support/wait.ts';
import { ControlPlane } from './control-plane.ts';
import { Node } from './node.ts';

// The tests are the life of one deployment, and run in order.

const folder = mkdtempSync(join(tmpdir(), 'ddpstar-kubernetes-'));
const plane = new ControlPlane(join(folder, 'plane'));
let node: Node;

beforeAll(async () => {
  const [image] = await Promise.all([buildImage(folder), plane.start()]);
  node = new Node(plane, join(folder, 'pods'), image);
});

afterAll(async () => {
  await Promise.all([node?.loopback.stop(), plane.stop()]);
  await rm(folder, { recursive: true, force: true });
});

/** The block of commands in the deployment guide that holds this text. */
function documented(text: string) {
  const blocks = [...readText('docs', 'deployment.md').matchAll(/```sh\n([^]*?)```/g)].map(([, block]) => block);
  const found = blocks.filter((block) => block.includes(text));
  // Building and pushing the image need an engine and a registry.
  expect(found).toEqual([expect.not.stringContaining('docker')]);
  return found[0];
}

async function operate(script: string) {
  const shell = plane.shell(script);
  await node.runUntil(() => !shell.alive);
  const { code, stderr } = await shell.exited;
  expect(code, stderr).toBe(0);
}

const passwords = () => secret('nats-passwords');

async function secret(name: string) {
  const { data } = (await plane.list('secrets')).find(({ metadata }) => metadata.name === name);
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, atob(value)]));
}

async function client() {
  const container = composeContainer('client');
  container.env.DDPSTAR_NATS_PASSWORD = (await passwords()).client;
  return container;
}

test("the guide's commands are accepted without a warning, and the pods are admitted", async () => {
  expect(await plane.shell(documented('apply -k')).exited).toMatchObject({ code: 0, stderr: '' });
  // The second replica is the autoscaler's.
  await until(async () => (await plane.list('pods')).length === 8, 'eight pods');
  const names = (await plane.list('pods')).map(({ metadata }) => metadata.labels['app.kubernetes.io/name']);
  expect(names.join()).toBe('agent,agent,barrier,gateway,gateway,nats,nats,nats');
  expect(await plane.list('persistentvolumeclaims')).toHaveLength(3);
});

test.each([
  ['a misspelt field', (container) => (container.readinessProbe.periodSecond = 5), /unknown field.*periodSecond/],
  ['a privilege', (container) => delete container.securityContext.capabilities, /violates PodSecurity "restricted/],
])('a pod with %s is refused', async (_, spoil, message) => {
  const [{ spec }] = await plane.list('pods');
  spoil(spec.containers[0]);
  const pod = JSON.stringify({ apiVersion: 'v1', kind: 'Pod', metadata: { name: 'spoilt' }, spec });
  const exit = await plane.kubectl(['create', '--dry-run=server', '--filename', '-'], pod);
  expect(exit).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
});

test('the pods pass their probes and run a job, with both logs on all three servers', async () => {
  await node.runUntil();
  const [[barrier], agents, [server]] = ['barrier', 'agent', 'nats'].map((name) => node.containers(name));
  await expectAJobToRun(node.loopback, { barrier, agents, client: await client() });
  const report = JSON.parse(await node.loopback.get(server, 'http://127.0.0.1:8222/jsz?streams=true&config=true'));
  const streams = report.account_details.flatMap((account) => account.stream_detail ?? []);
  expect(streams.map(({ config }) => config.num_replicas)).toEqual([3, 3]);
});

test("the gateways take the guide's token, and each answers for the other's job", async () => {
  const [, token] = (await secret('gateway-tokens'))['tokens.csv'].trim().split(',');
  await expectGatewaysToServe(node.loopback, node.containers('gateway'), token);
});

test('each budget covers its own pods, and lets one of them be drained', async () => {
  const budgets = async () =>
    (await plane.list('poddisruptionbudgets')).map(
      ({ metadata, status }) => `${metadata.name}: ${status.disruptionsAllowed} of ${status.currentHealthy}`,
    );
  await expect
    .poll(budgets, { timeout: 60_000 })
    .toEqual(['agent: 1 of 2', 'barrier: 1 of 1', 'gateway: 1 of 2', 'nats: 1 of 3']);
});

test('a rolling restart of the servers ends, and jobs run after it', async () => {
  await operate(
    'kubectl -n ddpstar rollout restart statefulset/nats; kubectl -n ddpstar rollout status statefulset/nats',
  );
  expect(await jsonFrom(node.loopback, await client())).toEqual(await carriersResult());
});

test.each(['route', 'agent'])("the guide's steps change the %s password, and an open job finishes", async (key) => {
  const before = await passwords();
  // Frozen replicas keep the job open.
  const replicas = node.containers('agent').map(({ name }) => node.loopback.processes.get(name));
  for (const replica of replicas) replica.signal('SIGSTOP');
  const { job } = await jsonFrom(node.loopback, await client(), ['solve', '--function', 'carriers', '--detach']);
  await operate(documented('patch secret').replace(/^key=\w+/m, `key=${key}`));
  for (const replica of replicas) replica.signal('SIGCONT');

  const after = await passwords();
  expect(Object.keys(after).filter((each) => after[each] !== before[each])).toEqual([key]);
  for (const { env } of node.containers('nats')) expect(Object.values(env)).toContain(after[key]);
  await node.runUntil(() => node.containers('agent').every(({ env }) => env.DDPSTAR_NATS_PASSWORD === after.agent));
  expect(await jsonFrom(node.loopback, await client(), ['result', job])).toEqual(await carriersResult());
});

test("a rolling restart with a new route password is stuck, until the guide's last two commands", async () => {
  const steps = documented('patch secret').trim().split('\n');
  await operate(steps.slice(0, -2).join('\n'));
  await plane.kubectl(['rollout', 'restart', 'statefulset/nats']);
  const isRefused = () => /Authorization Violation/.test(node.loopback.processes.get('nats-2').stderr);
  await node.runUntil(isRefused, { allReady: false });
  expect(await node.loopback.probesPass(node.containers('nats-2')[0])).toBe(false);
  await operate(steps.slice(-2).join('\n'));
  expect(await jsonFrom(node.loopback, await client())).toEqual(await carriersResult());
});

test('the services stop on SIGTERM, and have logged no password', async () => {
  await expectCleanStops(
    node.loopback,
    ['gateway', 'agent', 'barrier'].flatMap((name) => node.containers(name)),
  );
});
