import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { solve } from '@ddpstar/library/solve';
import { generateGame } from '@ddpstar/formats/generate';
import { InfeasibleError } from '@ddpstar/game/errors';
import { encode } from '@ddpstar/protocol/codec';
import { encode as pack } from '@msgpack/msgpack';
import { vi } from 'vitest';
import { makeList } from '../support/lists.ts';
import { runCli } from '../support/processes.ts';
import { test } from '../support/rig.ts';
import { PASSWORDS, SHIPPED_USERS } from '../support/shipped-users.ts';
import { until } from '../support/wait.ts';
import { AGENTS, answerOf, Site } from './site.ts';

// Each starts several processes, which takes long on a busy machine.
vi.setConfig({ testTimeout: 300_000 });

/** More than two replicas host, so that some wait. Each client hears of all jobs, so the work grows with the square. */
const JOBS = Number(process.env.DDPSTAR_JOBS ?? 48);
const EACH_AGENT = Array.from({ length: AGENTS }, (_, agent) => agent + 1);

test('the client starts first and says what it waits for, step by step', async ({ rig }) => {
  const site = await Site.create(rig, { started: false });
  const client = await site.solve('table', 'pruned');
  await client.waitFor(/Waiting for the NATS server at 127\.0\.0\.1:\d+/);
  await site.servers[0].start();
  await client.waitFor(/Waiting for a barrier/);
  await site.barrier();
  await client.waitFor(/Waiting for a replica/);
  await site.replica();
  await site.expectCleanAnswer(client, 'table', 'pruned');
});

test('the services start before the server, and a job waits for a barrier that has gone', async ({ rig, expect }) => {
  const site = await Site.create(rig, { started: false });
  const services = [await site.replica(), await site.barrier()];
  await Promise.all(services.map((service) => service.waitFor(/waiting for the NATS server/)));
  await site.servers[0].start();
  await site.expectCleanAnswer(await site.solve('function', 'ddp'), 'function', 'ddp');

  expect(await site.barriers[0].kill('SIGTERM')).toMatchObject({ code: 0 });
  const client = await site.solve('table', 'ddp');
  await client.waitFor(/Waiting for a barrier\.\.\./);
  await site.barrier();
  await site.expectCleanAnswer(client, 'table', 'ddp');
});

test.for(['agent', 'barrier', 'jobs'])(
  '%s ends on a wrong password, and never shows it',
  async (name, { rig, expect }) => {
    const site = await Site.create(rig);
    const { code, stdout, stderr } = await runCli([name, '--nats', site.url.replace('//', '//agent:hush@')]);
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining('refused the credentials') });
    expect(stdout + stderr).not.toContain('hush');
  },
);

test('clients that wait for a job end when their password is revoked', async ({ rig, expect }) => {
  const site = await (await Site.create(rig)).start(0);
  const solver = await site.solve('table', 'pruned');
  const [, job] = await solver.waitFor(/Submitted as job (\w+)/);
  const clients = [solver, site.client('result', job)];
  await Promise.all(clients.map((client) => client.waitFor(/Waiting for a replica/)));
  const users = SHIPPED_USERS.files['users.conf'].toString().replace('$DDPSTAR_CLIENT_PASSWORD', 'another');
  await writeFile(join(site.servers[0].folder, 'users.conf'), users);
  await site.servers[0].restart();
  for (const { exited } of clients) {
    expect(await exited).toMatchObject({ code: 1, stderr: expect.stringContaining('refused the credentials') });
  }
});

test("each agent's messages travel on their documented subjects", async ({ rig, expect }) => {
  const site = await (await Site.create(rig, { open: true })).start(2);
  const spy = await rig.raw(site);
  const seen: string[] = [];
  spy.subscribe('ddp.>', { callback: (_, { subject }) => seen.push(subject) });
  await spy.flush();
  const sizes = EACH_AGENT.slice(1, -1).map((size) => `size.${size}`);
  for (const [algorithm, rounds] of [
    ['ddp-star', [...sizes, 'grand.split']],
    ['pruned', ['size.1', ...sizes, 'price.1', 'grand.split']],
  ] as const) {
    const client = await site.solve('function', algorithm);
    await site.expectCleanAnswer(client, 'function', algorithm);
    const [, job] = await client.waitFor(/Submitted as job (\w+)/);
    await spy.flush();
    const expected = [
      ...[...rounds, 'decided'].flatMap((round) => EACH_AGENT.map((agent) => `${round}.${agent}`)),
      ...rounds.map((round) => `barrier.${round}`),
      'grand.value',
    ];
    expect(seen).toEqual(expect.arrayContaining(expected.map((subject) => `ddp.${job}.${subject}`)));
  }
});

test('replicas that join a running job take part, and each coalition is evaluated once', async ({ rig, expect }) => {
  const site = await (await Site.create(rig)).start(1, '--lease', '600');
  const [calls, slow] = ['calls', 'slow'].map((name) => join(site.folder, name));
  await writeFile(slow, '');
  const client = await site.solve('function', 'pruned', { calls, slow, slowSize: 4 });
  await until(async () => (await site.calls()).some(({ mask }) => mask.toString(2).split('1').length > 4), 'size 4');
  await Promise.all([site.replica(), site.replica()]);
  await until(async () => new Set((await site.calls()).map(({ pid }) => pid)).size === 3, 'all three to evaluate');
  await rm(slow);
  await site.expectCleanAnswer(client, 'function', 'pruned');
  const masks = (await site.calls()).map(({ mask }) => mask).sort((a, b) => a - b);
  expect(masks).toEqual(Array.from({ length: 2 ** AGENTS - 1 }, (_, index) => index + 1));
});

test('a job outlives its client, and can be listed, fetched and cancelled', async ({ rig, expect }) => {
  const site = await (await Site.create(rig)).start(0);
  const detach = async () =>
    JSON.parse((await (await site.solve('table', 'ddp-star', {}, '--detach')).exited).stdout).job;
  const states = async () => {
    const jobs = JSON.parse((await site.client('jobs', '--json').exited).stdout);
    return Object.fromEntries(jobs.map(({ job, state }) => [job, state]));
  };
  const [detached, unwanted] = await Promise.all([detach(), detach()]);
  const killed = await site.solve('function', 'pruned');
  const [, orphan] = await killed.waitFor(/Submitted as job (\w+)/);
  await killed.kill();
  expect(await states()).toEqual({ [detached]: 'waiting', [unwanted]: 'waiting', [orphan]: 'waiting' });
  expect(await site.client('cancel', unwanted).exited).toMatchObject({
    code: 0,
    stdout: `Job ${unwanted} is cancelled.\n`,
  });

  await site.replica();
  await site.expectCleanAnswer(site.client('result', detached, '--json'), 'table', 'ddp-star');
  await site.expectCleanAnswer(site.client('result', orphan, '--json'), 'function', 'pruned');
  const [cancelled, unknown] = await Promise.all([unwanted, 'nothing'].map((id) => site.client('result', id).exited));
  expect(cancelled).toMatchObject({ code: 1, stderr: expect.stringContaining('was cancelled') });
  expect(unknown).toMatchObject({ code: 2, stderr: expect.stringContaining('there is no job "nothing"') });
  expect(await states()).toEqual({ [detached]: 'done', [unwanted]: 'cancelled', [orphan]: 'done' });
});

test('SIGTERM cancels a running job, and its work is cleared', async ({ rig, expect }) => {
  const site = await (await Site.create(rig, { open: true })).start(1, '--keep-results', '1');
  const { client } = await site.solveUntil('size.3', 'table', 'ddp');
  expect(await client.kill('SIGTERM')).toMatchObject({ code: 130, stdout: '' });
  await site.barriers[0].waitFor(/"outcome":"cancelled"/);
  site.carryOn();
  const { streams } = await (await rig.raw(site)).jetstreamManager({ timeout: 60_000 });
  for (const log of ['DDP_WORK', 'DDP_JOBS']) {
    await until(async () => (await streams.info(log)).state.messages === 0, `${log} to empty`);
  }
});

test('a value function that fails ends its own job alone, and names the coalition', async ({ rig, expect }) => {
  const site = await (await Site.create(rig)).start(0);
  const replica = await site.replica('--value-timeout', '3');
  const causes = { throws: /no such route/, 'returns NaN': /NaN/, hangs: /3 s/, 'ends its thread': /exit|ended/ };
  const failing = Object.entries(causes).map(async ([fault, cause]) => {
    const { code, stderr } = await (await site.solve('function', 'pruned', { fault })).exited;
    expect(code).toBe(1);
    expect(stderr).toMatch(/failed 3 times on coalition \{a2, ?a4\}/);
    expect(stderr).toMatch(cause);
  });
  await Promise.all([
    ...failing,
    site.expectCleanAnswer(await site.solve('function', 'ddp-star'), 'function', 'ddp-star'),
  ]);
  for (const name of ['../functions/sample', 'missing']) {
    const { code, stderr } = await site.client('solve', '--function', name).exited;
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/function/) });
  }
  expect(replica.alive).toBe(true);
});

test('malformed messages and unknown versions stop no service and no job', async ({ rig, expect }) => {
  const site = await (await Site.create(rig, { open: true })).start(2);
  const { client } = await site.solveUntil('barrier.size.2', 'table', 'ddp-star');
  const [, job] = await client.waitFor(/Submitted as job (\w+)/);
  const raw = await rig.raw(site);
  const payloads = [new Uint8Array(0), Buffer.from('junk'), pack({ version: 99 }), encode({ first: 'x' })];
  const own = [
    'submit',
    'game',
    'fail',
    'end',
    'size.3.1',
    'size.4.99',
    'barrier.size.3',
    'grand.value',
    'grand.split.2',
  ];
  const subjects = [
    ...[...own, 'decided.1', 'provisional.1', 'unheard.of'].map((subject) => `ddp.${job}.${subject}`),
    ...['ddp.leases', 'ddp.replicas', `ddp.table.${job}.1`, 'ddp.stranger.submit', 'ddp.é!.submit'],
  ];
  for (const subject of subjects) for (const payload of payloads) raw.publish(subject, payload);
  await raw.flush();
  site.carryOn();
  await site.expectCleanAnswer(client, 'table', 'ddp-star');
  for (const service of [...site.barriers, ...site.replicas]) {
    await service.waitFor(/protocol version 99/);
    expect(service.alive).toBe(true);
  }
});

test('a full store fails the job that fills it, and the next job runs', async ({ rig, expect }) => {
  const site = await (await Site.create(rig)).start(1, '--work-store', '1MiB');
  await writeFile(join(site.folder, 'large.f64'), generateGame('uniform', 18, 1));
  const full = { code: 1, stderr: expect.stringMatching(/work log in NATS is full/) };
  expect(await site.client('solve', 'large.f64').exited).toMatchObject(full);
  expect(await (await site.solve('function', 'pruned', { agentCount: 17 })).exited).toMatchObject(full);
  await site.expectCleanAnswer(await site.solve('table', 'pruned'), 'table', 'pruned');
});

test('a table of many chunks, solved on worker threads, gives the embedded answer', async ({ rig, expect }) => {
  const site = await (await Site.create(rig)).start(2);
  const path = join(site.folder, 'large.f64');
  await writeFile(path, generateGame('agent-uniform', 21, 1));
  const runs = await Promise.all([site.client('solve', path, '--json').exited, runCli(['solve', path, '--json'])]);
  const [remote, embedded] = runs.map(({ stdout }) => answerOf(JSON.parse(stdout)));
  expect(remote).toEqual(embedded);

  const [, job] = /Submitted as job (\w+)/.exec(runs[0].stderr);
  await site.client('result', job, '--report', 'report.html').exited;
  const report = await readFile(join(site.folder, 'report.html'), 'utf8');
  expect([report.includes('large.f64'), report.includes(site.folder)]).toEqual([true, false]);
});

test('a list whose names and result pass 1 MiB is solved and fetched, and one with no structure says so', async ({
  rig,
  expect,
}) => {
  const site = await (await Site.create(rig)).start(1);
  await (await site.replica('--threads', '2')).waitFor(/"msg":"ready"/);
  const { given } = makeList({ agentCount: 1000, seed: 1, coalitions: 100, canStandAlone: true, longNames: true });
  const nats = { url: site.url, user: 'client', password: PASSWORDS.client };
  const [remote, embedded] = await Promise.all([solve(given, { nats }), solve(given, { threads: 3 })]);
  expect(JSON.stringify(remote.agents).length).toBeGreaterThan(2 ** 20);
  expect(answerOf(remote)).toEqual(answerOf(embedded));

  const pairs = Array.from({ length: 201 }, (_, agent) => ({
    members: [`a${agent}`, `a${(agent + 1) % 201}`],
    value: 1,
  }));
  const infeasible = await solve({ coalitions: pairs }, { nats }).catch((error) => error);
  expect(infeasible).toBeInstanceOf(InfeasibleError);

  const jobs = JSON.parse((await site.client('jobs', '--json').exited).stdout);
  expect(jobs).toMatchObject([
    { agents: 1000, state: 'done', detail: `value ${embedded.value}` },
    { agents: 201, state: 'infeasible', detail: infeasible.message },
  ]);
  const [done, none] = await Promise.all(jobs.map(({ job }) => site.client('result', job, '--json').exited));
  expect(JSON.parse(done.stdout)).toEqual(remote);
  expect([none.code, JSON.parse(none.stdout)]).toEqual([3, { status: 'infeasible', reason: infeasible.message }]);
});

test(`${JOBS} jobs sent at once all come back right, and leave the work log empty`, async ({ rig, expect }) => {
  const site = await (await Site.create(rig, { open: true })).start(2);
  const runs = Array.from({ length: JOBS }, (_, seed) => ({
    game: { values: generateGame('normal', 3 + (seed % 3), seed) },
    algorithm: (['pruned', 'ddp-star', 'pruned', 'ddp'] as const)[seed % 4],
  }));
  const results = await Promise.all(runs.map(({ game, algorithm }) => solve(game, { algorithm, nats: site.url })));
  for (const [index, { game, algorithm }] of runs.entries()) {
    expect(answerOf(results[index])).toEqual(answerOf(await solve(game, { algorithm })));
  }
  const { streams } = await (await rig.raw(site)).jetstreamManager({ timeout: 60_000 });
  const isEmpty = ({ bytes, consumer_count }) => bytes === 0 && consumer_count <= 3;
  await until(async () => isEmpty((await streams.info('DDP_WORK')).state), "only the barrier's consumers to remain");
});
