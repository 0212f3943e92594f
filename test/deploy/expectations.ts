import { join } from 'node:path';
import { expect } from 'vitest';
import { runCli } from '../support/processes.ts';
import { until } from '../support/wait.ts';
import { type Container, ROOT } from './container.ts';
import type { Loopback } from './loopback.ts';

const METRICS = 'http://127.0.0.1:9464/metrics';

/** What an embedded run makes of the example that the compose file's client solves. */
export async function carriersResult() {
  const { stdout } = await runCli(['solve', join(ROOT, 'examples', 'carriers', 'game.js'), '--json']);
  return { ...JSON.parse(stdout), stats: expect.anything() };
}

export async function jsonFrom(loopback: Loopback, client: Container, command = client.command) {
  const { code, stdout, stderr } = await (await loopback.start({ ...client, command: [...command, '--json'] })).exited;
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The deployment's first job, in which every replica must take part. */
export async function expectAJobToRun(loopback: Loopback, { barrier, agents, client }) {
  const barrierShows = (line) => until(async () => (await loopback.get(barrier, METRICS)).includes(line), line);
  await barrierShows(`ddpstar_replicas ${agents.length}\n`);
  expect(await jsonFrom(loopback, client)).toEqual(await carriersResult());
  await barrierShows('ddpstar_jobs_ended_total{outcome="done"} 1\n');
  for (const agent of agents) expect(await loopback.get(agent, METRICS)).toMatch(/^ddpstar_work_total\{.*\} [1-9]/m);
}

/** A job that one gateway takes, and another gives the result of. */
export async function expectGatewaysToServe(loopback: Loopback, gateways: Container[], token: string) {
  const [first, last] = [gateways[0], gateways.at(-1)];
  const jobs = 'http://127.0.0.1:8080/v1/jobs';
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  expect(await loopback.get(first, jobs)).toBeUndefined();
  const body = JSON.stringify({ game: { function: 'carriers' } });
  const { id } = JSON.parse(await loopback.get(first, jobs, { method: 'POST', headers, body }));
  const job = JSON.parse(await loopback.get(last, `${jobs}/${id}?wait=60`, { headers }));
  expect(job.result).toEqual(await carriersResult());
  expect(await loopback.get(first, METRICS)).toContain('ddpstar_http_jobs_submitted_total 1\n');
}

export async function expectCleanStops(loopback: Loopback, services: Container[]) {
  for (const service of services) {
    const exit = await loopback.processes.get(service.name).kill('SIGTERM');
    expect(exit).toMatchObject({ code: 0, stdout: expect.stringMatching(/^(ddpstar is listening on .*\n)?$/) });
    expect(exit.stderr).not.toContain(service.env.DDPSTAR_NATS_PASSWORD);
  }
}
