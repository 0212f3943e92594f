import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { until } from '../support/wait.ts';
import { COMPOSE_TOKEN, composeContainer } from './compose.ts';
import { expectAJobToRun, expectCleanStops, expectGatewaysToServe } from './expectations.ts';
import { buildImage } from './image.ts';
import { Loopback } from './loopback.ts';

const folder = mkdtempSync(join(tmpdir(), 'ddpstar-deploy-'));
let image;

beforeAll(async () => {
  image = await buildImage(folder, { borrowsTools: true });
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
  const barrier = composeContainer('barrier');
  const gateway = composeContainer('gateway');
  const containers = [composeContainer('nats'), barrier, gateway, ...agents];
  const loopback = new Loopback(join(folder, 'compose'), image, containers);
  onTestFinished(() => loopback.stop());
  for (const container of containers) await loopback.start(container);
  for (const container of containers) {
    const what = () => `the probes of ${container.name}\n${loopback.processes.get(container.name).stderr}`;
    await until(() => loopback.probesPass(container), what);
  }
  await expectAJobToRun(loopback, { barrier, agents, client: composeContainer('client') });
  await expectGatewaysToServe(loopback, [gateway], COMPOSE_TOKEN);
  await expectCleanStops(loopback, [gateway, ...agents, barrier]);
});
