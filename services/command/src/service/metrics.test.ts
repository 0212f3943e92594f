import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Metrics } from './metrics.ts';

async function linesAfter(role, events) {
  const metrics = new Metrics(role, () => true);
  for (const event of events) metrics.record(event);
  return (await metrics.registry.metrics()).split('\n');
}

test('a barrier counts jobs, round times, lease moves and the backlog', async () => {
  const lines = await linesAfter('barrier', [
    { type: 'job-started', job: 'a', agents: 4 },
    { type: 'round-released', job: 'a', round: 'size.1', milliseconds: 500 },
    { type: 'round-released', job: 'a', round: 'size.2', milliseconds: 1500 },
    { type: 'lease-moved', job: 'a', agent: 2, from: 'x', to: 'y' },
    { type: 'job-ended', job: 'a', outcome: 'done', milliseconds: 3000 },
    { type: 'load', waitingJobs: 5, runningJobs: 6, actors: 7, replicas: 8 },
    { type: 'message-dropped', subject: 'ddp.a.submit', reason: 'unknown version' },
  ]);
  expect(lines).toEqual(
    expect.arrayContaining([
      'ddpstar_jobs_started_total 1',
      'ddpstar_jobs_ended_total{outcome="done"} 1',
      'ddpstar_jobs_ended_total{outcome="failed"} 0',
      'ddpstar_job_seconds_sum 3',
      'ddpstar_round_seconds_sum{round="size"} 2',
      'ddpstar_round_seconds_count{round="size"} 2',
      'ddpstar_lease_moves_total 1',
      'ddpstar_jobs_waiting 5',
      'ddpstar_jobs_running 6',
      'ddpstar_actors 7',
      'ddpstar_replicas 8',
      'ddpstar_messages_dropped_total 1',
      'ddpstar_bus_connected 1',
    ]),
  );
});

test('a replica adds up work per agent in series that do not grow with jobs or rounds', async () => {
  const part = { type: 'part-done', agent: 3, work: 10, milliseconds: 250 };
  const lines = await linesAfter('agent', [
    ...Array.from({ length: 100 }, (_, index) => ({ ...part, job: `job${index}`, round: `price.${index}` })),
    { ...part, job: 'clock-set-back', round: 'price.1', milliseconds: -5 },
    { type: 'hosting', jobs: 2, actors: 9 },
  ]);
  expect(lines.filter((line) => /^ddpstar_(work|hosted)/.test(line))).toEqual([
    'ddpstar_hosted_jobs 2',
    'ddpstar_hosted_actors 9',
    'ddpstar_work_total{agent="3",round="price"} 1010',
    'ddpstar_work_seconds_total{agent="3",round="price"} 25',
  ]);
});

test.each(['barrier', 'agent'] as const)('the manual names every metric of the %s', (role) => {
  const page = readFileSync(new URL('../../../../docs/operations.md', import.meta.url), 'utf8');
  const names = new Metrics(role, () => true).registry.getMetricsAsArray().map(({ name }) => name);
  const own = names.filter((name) => name.startsWith('ddpstar_')).map((name) => name.slice('ddpstar_'.length));
  expect(own).toContain('bus_connected');
  expect(own.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
