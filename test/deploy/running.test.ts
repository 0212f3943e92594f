import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { runCli } from '../support/processes.ts';
import { until } from '../support/wait.ts';
import { composeContainer } from './compose.ts';
import { ROOT } from './container.ts';
import { buildImage } from './image.ts';
import { podContainers } from './kubernetes.ts';
import { Loopback } from './loopback.ts';

const METRICS = 'http://127.0.0.1:9464/metrics';
const folder = mkdtempSync(join(tmpdir(), 'ddpstar-deploy-'));
let image;
let expected;

beforeAll(async () => {
  image = await buildImage(folder);
  const { stdout } = await runCli(['solve', join(ROOT, 'examples', 'carriers', 'game.js'), '--json']);
  expected = { ...JSON.parse(stdout), stats: expect.anything() };
}, 400_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('the image holds the command and its libraries, no build tool, and is not run by root', () => {
  const app = join(image.root, 'app');
  expect(readdirSync(app).sort()).toEqual(['LICENSE', 'dist', 'node_modules', 'package-lock.json', 'package.json']);
  expect(['nats', 'esbuild'].filter((name) => existsSync(join(app, 'node_modules', name)))).toEqual(['nats']);
  expect(image.user).toMatch(/^[1-9]\d*:[1-9]\d*$/);
  // Probes come from outside the container.
  expect(image.env.DDPSTAR_HTTP_HOST).toBe('0.0.0.0');
});

test('the services of the compose file, with four agents, pass their health checks and run a job', async () => {
  const agents = [1, 2, 3, 4].map((number) => composeContainer('agent', `agent-${number}`));
  const containers = [composeContainer('nats'), composeContainer('barrier'), ...agents];
  await runsAJob(join(folder, 'compose'), containers, composeContainer('client'));
});

test('the pods of the manifests, on three NATS servers, pass their probes and run a job', async () => {
  const passwords = { client: 'clientSecret', barrier: 'barrierSecret', agent: 'agentSecret', route: 'routeSecret' };
  const containers = podContainers({ 'nats-passwords': passwords });
  expect(containers.map(({ name }) => name).join()).toBe('nats-0,nats-1,nats-2,barrier-0,agent-0,agent-1');
  const client = composeContainer('client');
  client.env.DDPSTAR_NATS_PASSWORD = passwords.client;
  const loopback = await runsAJob(join(folder, 'kubernetes'), containers, client);

  const report = JSON.parse(await loopback.get(containers[2], 'http://127.0.0.1:8222/jsz?streams=true&config=true'));
  const streams = report.account_details.flatMap((account) => account.stream_detail ?? []);
  expect(streams.map(({ config }) => config.num_replicas)).toEqual([3, 3]);
});

async function runsAJob(scratch, containers, client) {
  const loopback = new Loopback(scratch, image, containers);
  onTestFinished(() => loopback.stop());
  for (const container of containers) await loopback.start(container);
  for (const container of containers) {
    const what = () => `the probes of ${container.name}\n${loopback.processes.get(container.name).stderr}`;
    await until(() => loopback.probesPass(container), what);
  }
  const [barrier, ...agents] = containers.filter(({ program }) => program === 'ddpstar');
  const barrierShows = (line) => until(async () => (await loopback.get(barrier, METRICS)).includes(line), line);
  await barrierShows(`ddpstar_replicas ${agents.length}\n`);

  const { code, stdout, stderr } = await (
    await loopback.start({ ...client, command: [...client.command, '--json'] })
  ).exited;
  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual(expected);
  await barrierShows('ddpstar_jobs_ended_total{outcome="done"} 1\n');

  for (const agent of agents) expect(await loopback.get(agent, METRICS)).toMatch(/^ddpstar_work_total\{.*\} [1-9]/m);
  for (const service of [...agents, barrier]) {
    const exit = await loopback.processes.get(service.name).kill('SIGTERM');
    expect(exit).toMatchObject({ code: 0, stdout: '' });
    expect(exit.stderr).not.toContain(service.env.DDPSTAR_NATS_PASSWORD);
  }
  return loopback;
}
