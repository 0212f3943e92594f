// Version 0.1 wrote the fixtures that are named after it. Never write them anew.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { encode } from '@ddpstar/protocol/codec';
import { subjects } from '@ddpstar/protocol/subjects';
import { test } from '../support/rig.ts';
import { runCli } from '../support/processes.ts';

const cwd = fileURLToPath(new URL('fixtures', import.meta.url));
const run = (...args) => runCli(args, { cwd });
const read = (name) => readFileSync(`${cwd}/${name}`, 'utf8');

test('verify and explain read results that have no status', async ({ expect }) => {
  expect(read('rivals-0.1.json') + read('slow-0.1.json')).not.toContain('status');
  const [verified, provisional, explained] = await Promise.all([
    run('verify', 'rivals.csv', 'rivals-0.1.json'),
    run('verify', 'slow.mjs', 'slow-0.1.json', '--params', 'quick.json'),
    run('explain', 'rivals.csv', 'rivals-0.1.json', '--coalition', 'A,C'),
  ]);
  expect(verified).toMatchObject({ code: 0, stdout: expect.stringMatching(/\nVerified\.\n$/) });
  expect(provisional).toMatchObject({ code: 0, stdout: expect.stringContaining('NOT PROVEN OPTIMAL') });
  expect(explained).toMatchObject({ code: 0, stdout: expect.stringContaining('{A, C} could gain 2') });
});

test('result prints a job that version 0.1 finished, and adds its status', async ({ rig, expect }) => {
  const server = await rig.server();
  const bus = await rig.bus(server);
  const result = read('rivals-0.1.json');
  const options = { algorithm: 'pruned', exhaustive: false, cover: false, payoff: 'weak-least-core', audit: false };
  const submission = {
    ...{
      game: { agents: [...'ABC'], sense: 'profit' },
      label: 'rivals.csv',
      submittedAt: 0,
      deadline: null,
      attempt: 0,
    },
    options: { ...options, grandCoalition: false, sidePayments: true, maxSize: null },
  };
  await bus.append(subjects.event('old', 'submit'), encode(submission));
  await bus.append(subjects.event('old', 'end'), encode({ outcome: 'done', endedAt: 1, result }));
  const [json, summary] = await Promise.all(
    [['--json'], []].map((flags) => run('result', 'old', '--nats', server.url, ...flags)),
  );
  expect(JSON.parse(json.stdout)).toEqual({ ...JSON.parse(result), status: 'optimal' });
  // The sentences on stability, which end it, have been reworded since.
  const tables = (text) => text.split('Payoffs are set')[0];
  expect(tables(summary.stdout)).toBe(tables(read('rivals-0.1.txt')).replace(/, read as .*/, '.'));
});
