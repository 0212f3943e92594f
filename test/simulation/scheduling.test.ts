import { cancel } from '@ddpstar/library/jobs/submit';
import { InputError } from '@ddpstar/game/errors';
import { encode } from '@ddpstar/protocol/codec';
import { makeGame } from '@ddpstar/solver/testing/games';
import { plainCover } from '@ddpstar/solver/testing/reference';
import { expect, test } from 'vitest';
import { Cluster, withoutStats } from './cluster.ts';

const table = { kind: 'ties', agentCount: 5, seed: 1 };
const slow = { kind: 'heavyTail', agentCount: 8, seed: 1, millisecondsPerValue: 200 };
const bestOf = ({ kind, agentCount, seed }) => plainCover(makeGame(kind, agentCount, seed).values).cover.at(-1);
const workers = (cluster, job) =>
  new Set(
    cluster
      .eventsOf('part-done')
      .filter((event) => event.job === job)
      .map(({ process }) => process),
  );
const waits = (progress) => progress.filter(({ phase }) => phase === 'waiting').map(({ detail }) => detail);

test('actors move to new replicas and off stopping ones, and each coalition is evaluated once', async () => {
  const cluster = new Cluster(1).start();
  const { job, result } = cluster.submit(slow);
  for (const at of [3000, 6000, 6010]) cluster.after(at, () => cluster.addReplica());
  cluster.after(9000, () => cluster.replicas[0].service.stop());
  cluster.after(10_000, () => cluster.addBarrier());
  cluster.after(13_000, () => cluster.barriers[0].service.stop());
  expect(withoutStats(await cluster.settle(result))).toEqual(withoutStats(await new Cluster(1).start().solve(slow)));
  expect(workers(cluster, job).size).toBe(4);
  expect(cluster.evaluated.toSorted((a, b) => a - b)).toEqual(Array.from({ length: 255 }, (_, index) => index + 1));
});

test.each([
  ['killed', (replica) => replica.kill(), 10_000, 5],
  ['stopped', (replica) => replica.service.stop(), 500, 0],
])("a %s replica's actors run again soon, and little is evaluated twice", async (_how, end, within, repeats) => {
  const cluster = new Cluster(2).start({ replicas: 2 });
  const { result } = cluster.submit(slow);
  await cluster.runFor(8000);
  const endedAt = cluster.now;
  end(cluster.replicas[0]);
  await cluster.settle(result);
  expect(cluster.eventsOf('lease-moved').map(({ at }) => at - endedAt < within)).toEqual([true, true, true, true]);
  expect(cluster.evaluated.length).toBeLessThanOrEqual(255 + repeats);
});

test.each(['barriers', 'replicas'])('nothing is stored twice for %s that only lag', async (role) => {
  const cluster = new Cluster(11).start({ replicas: 2 });
  const { result } = cluster.submit({ ...slow, millisecondsPerValue: 20 });
  for (let at = 1500; at < 60_000; at += 4130) cluster.after(at, () => cluster[role][0].lag(3800));
  await cluster.settle(result);
  expect(cluster.eventsOf('repaired').map(({ subject }) => subject)).toEqual([]);
});

test("replicas beyond a job's agents take other jobs", async () => {
  const cluster = new Cluster(3).start({ replicas: 3 });
  const runs = [1, 2].map((seed) => cluster.submit({ ...slow, agentCount: 3, seed, millisecondsPerValue: 5000 }));
  cluster.after(3000, () => [1, 2, 3].forEach(() => cluster.addReplica()));
  await cluster.settle(Promise.all(runs.map(({ result }) => result)));
  const lastHosts = cluster.eventsOf('part-done').filter(({ round }) => round === 'grand.split');
  expect(new Set(lastHosts.map(({ process }) => process)).size).toBe(6);
});

test('50 jobs at once all come back right, and the logs are empty once their results expire', async () => {
  const cluster = new Cluster(4);
  cluster.addBarrier({ keepResultsSeconds: 60 });
  cluster.addReplica();
  cluster.addReplica();
  const games = Array.from({ length: 50 }, (_, seed) => ({ ...table, agentCount: 3, seed }));
  const results = await cluster.settle(Promise.all(games.map((game) => cluster.submit(game).result)));
  expect(results.map(({ value }) => value)).toEqual(games.map(bestOf));
  await cluster.runFor(2000);
  expect([cluster.work.length, cluster.bus.stored.length]).toEqual([0, 100]);
  expect(
    cluster
      .eventsOf('hosting')
      .slice(-2)
      .map(({ jobs }) => jobs),
  ).toEqual([0, 0]);
  await cluster.runFor(61_000);
  expect(cluster.bus.stored).toEqual([]);
});

test('a job waits for memory that is in use, and is refused memory that no replica has', async () => {
  const cluster = new Cluster(5);
  cluster.addBarrier();
  cluster.addReplica({ memory: 4000 });
  const first = cluster.submit(slow);
  await cluster.runFor(3000);
  const second = cluster.submit({ ...table, agentCount: 8 });
  await expect(cluster.solve({ ...table, agentCount: 9 })).rejects.toThrow(
    new InputError('the job would need 6.031 KiB of memory on a replica, and the largest offers 3.906 KiB'),
  );
  await cluster.settle(Promise.all([first.result, second.result]));
  expect(waits(second.progress)).toEqual(['for room on a replica: a free slot and 3.016 KiB of memory']);
});

test('the client says what it waits for', async () => {
  const cluster = new Cluster(6);
  const { result, progress } = cluster.submit(table);
  cluster.after(5000, () => cluster.addBarrier());
  cluster.after(10_000, () => cluster.addReplica());
  expect((await cluster.settle(result)).value).toBe(bestOf(table));
  expect(waits(progress)).toEqual(['for a barrier', 'for a replica']);
});

test('a client submits its job again if the broker loses it before a barrier has seen it', async () => {
  const cluster = new Cluster(1);
  const { result } = cluster.submit(table);
  await cluster.runFor(1000);
  const submissions = () => cluster.bus.stored.filter(({ subject }) => subject.endsWith('.submit'));
  const [lost] = submissions();
  cluster.bus.remove((entry) => entry === lost);
  expect([lost.subject, submissions()]).toEqual([expect.any(String), []]);
  expect((await cluster.start().settle(result, 60_000)).value).toBeCloseTo(bestOf(table), 10);
});

test('a client that has lost the broker does not blame the barrier', async () => {
  const cluster = new Cluster(12).start();
  await cluster.runFor(3000);
  const { result, progress } = cluster.submit(slow);
  cluster.after(2000, () => cluster.outage(40_000));
  await cluster.settle(result);
  expect(waits(progress)).toEqual([]);
});

test.each([
  ['its agents', 500],
  ['its end', 5000],
])('a job says that a full job log cannot take %s, and goes on once there is room', async (what, fullAt) => {
  const cluster = new Cluster(13).start();
  const { result, progress } = cluster.submit(slow);
  cluster.after(fullAt, () => (cluster.jobLogIsFull = true));
  await cluster.runFor(90_000);
  expect(waits(progress)).toEqual([`to store ${what}: the job log is full`]);
  await expect(cluster.solve(slow)).rejects.toThrow('the job log is full');
  cluster.jobLogIsFull = false;
  expect((await cluster.settle(result)).value).toBeCloseTo(bestOf(slow), 10);
  expect(cluster.evaluated).toHaveLength(255);
});

test('a failing function, an unknown one and a cancelled job each end alone', async () => {
  const cluster = new Cluster(7).start({ replicas: 2 });
  const runs = [{ ...slow, failsAt: 6 }, { ...slow, name: 'other' }, slow, table].map((game) => cluster.submit(game));
  cluster.after(4000, () => cancel(cluster.bus, runs[2].job));
  const ends = await cluster.settle(Promise.allSettled(runs.map(({ result }) => result)));
  expect(ends.map(({ reason, value }) => reason?.message ?? value.value)).toEqual([
    'the job failed: no value for coalition 6',
    'no replica has a function named "other"; installed under --functions are: game',
    'the job was cancelled',
    bestOf(table),
  ]);
  await cluster.runFor(3000);
  expect(cluster.work).toEqual([]);
});

test('a job of another protocol version is refused, and an upload without a job is cleared', async () => {
  const cluster = new Cluster(8).start();
  await cluster.bus.append('ddp.future.submit', Uint8Array.of(0x81, 0xa7, ...Buffer.from('version'), 2));
  await cluster.bus.append('ddp.table.orphan.1', encode({}));
  await cluster.runFor(3000);
  expect(cluster.eventsOf('job-ended')).toMatchObject([
    { outcome: 'refused', reason: expect.stringContaining('version 2') },
  ]);
  expect(cluster.work).toHaveLength(1);
  await cluster.runFor(601_000);
  expect(cluster.work).toEqual([]);
});

test('time that runs out among the value rounds gives a structure, and no bound', async () => {
  const result = await new Cluster(9).start({ replicas: 2 }).solve(slow, { timeLimit: 12 });
  const { values } = makeGame(slow.kind, slow.agentCount, slow.seed);
  expect(result).toMatchObject({ optimal: false, bound: null, gap: null });
  expect(result.structure.flatMap(({ members }) => members).sort()).toEqual(result.agents);
  for (const { members, value } of result.structure) {
    expect(value).toBe(values[members.reduce((mask, name) => mask | (1 << (name - 1)), 0)]);
  }
  expect(result.value).toBeGreaterThan(result.standAlone.reduce((sum, value) => sum + value));
});

test.each(['pruned', 'ddp-star'])('whenever time runs out under %s, the bound holds', async (algorithm) => {
  const game = { kind: 'decimalTies', agentCount: 9, seed: 3 };
  const bounds = new Set();
  for (let timeLimit = 0.02, optimal = false; !optimal; timeLimit += 0.02) {
    const cluster = new Cluster(10).start();
    await cluster.runFor(3000);
    const result = await cluster.solve(game, { algorithm, timeLimit });
    expect(result.value).toBeLessThanOrEqual(bestOf(game) + 1e-12);
    expect(result.payoffs.reduce((sum, payoff) => sum + payoff)).toBeCloseTo(result.value, 10);
    optimal = result.optimal;
    if (optimal || result.bound === null) continue;
    expect(result.bound).toBeGreaterThanOrEqual(bestOf(game) - 1e-12);
    expect(result.gap).toBe(result.bound - result.value);
    bounds.add(result.bound);
  }
  expect(bounds.size).toBeGreaterThan(0);
});

test.each([
  [1, 0b1010],
  [2, 'all'],
  [3, 0b111000],
  [4, 'all'],
  [7, 'all'],
])('on %i replicas, a function that kills them at %s fails after 8 deaths, alone', async (replicas, killsAt) => {
  const cluster = new Cluster(replicas).start({ replicas });
  const before = cluster.submit({ ...slow, millisecondsPerValue: 700 });
  const killer = cluster.submit({ ...slow, millisecondsPerValue: 20, killsAt });
  await cluster.runFor(20_000);
  const others = [before, cluster.submit(slow), cluster.submit(table)].map(({ result }) => result);
  await expect(cluster.settle(killer.result)).rejects.toThrow(/8 replicas died.*function "game" may end its process/);
  const values = (await cluster.settle(Promise.all(others))).map(({ value }) => value);
  expect(values).toEqual([slow, slow, table].map((game) => expect.closeTo(bestOf(game), 9)));
  expect(cluster.replicas.filter(({ isAlive }) => !isAlive)).toHaveLength(8);
});

test('a job outlives an outage that takes more than 8 of its replicas at once', async () => {
  const game = { ...slow, agentCount: 9, millisecondsPerValue: 500 };
  const cluster = new Cluster(1).start({ replicas: 9 });
  const { result } = cluster.submit(game);
  await cluster.runFor(12_000);
  for (const replica of cluster.replicas.splice(0)) replica.kill();
  for (let count = 0; count < 9; count++) cluster.addReplica();
  expect((await cluster.settle(result)).value).toBeCloseTo(bestOf(game), 9);
  const lastRound = cluster.eventsOf('part-done').filter(({ round }) => round === 'grand.split');
  expect(new Set(lastRound.map(({ process }) => process)).size).toBe(9);
});

test('a job that lost a machine in a long round spreads out again before the round ends', async () => {
  const cluster = new Cluster(1).start({ replicas: 4 });
  cluster.submit({ ...slow, millisecondsPerValue: 240_000 });
  const lastHosting = (replica) => cluster.events.findLast((at) => at.type === 'hosting' && at.process === replica);
  const hosts = () => cluster.replicas.filter((replica) => lastHosting(replica).actors > 0).length;
  await cluster.runFor(10_000);
  for (const replica of cluster.replicas.splice(0)) replica.kill();
  for (let count = 0; count < 4; count++) cluster.addReplica();
  await cluster.runFor(30_000);
  expect(hosts()).toBe(1);
  while (hosts() === 1) await cluster.runFor(60_000);
  expect(hosts()).toBeGreaterThan(1);
  expect(cluster.now).toBeGreaterThan(15 * 60_000);
  expect(cluster.evaluated.length).toBeLessThan(slow.agentCount);
});
