import { mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Process } from '../support/processes.ts';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const node = (...args) => new Process(process.execPath, args).exited;

let games;
const bench = (...args) =>
  node(
    here('dist/main.js'),
    ...args,
    ...'--families ndcs --max-agents 8 --runs 1 --verify-cap 100'.split(' '),
    '--games',
    games,
  );

beforeAll(async () => {
  games = await mkdtemp(join(tmpdir(), "ddpstar's $games "));
  expect(await node(here('../../scripts/bundle-bench.js'))).toMatchObject({ code: 0 });
});
afterAll(() => rm(games, { recursive: true, force: true }));

test('right answers pass beside each baseline, a peer and a broker', async () => {
  const peer = `"${process.execPath}" "${here('dist/baselines/recurrence.js')}" {}`;
  const { code, stdout } = await bench('floor', 'ties', 'highs', 'broker', '--peer', peer);
  expect(stdout).not.toMatch(/WRONG|failed|unknown|NaN/);
  expect(code).toBe(0);
  for (const cell of ['optimal: verify', 'optimal: recurrence', 'optimal: integer-program', 'the same']) {
    expect(stdout).toContain(`| ${cell} |`);
  }
  const crossings = [...stdout.matchAll(/\| ([\d.]+) tables \| not judged/g)].map((match) => Number(match[1]));
  expect(crossings.map((tables) => tables >= 1)).toEqual([true, true]);
  expect((await readdir(games)).filter((name) => !name.endsWith('.f64'))).toEqual([]);
});

test.each([
  ['ties', /WRONG\*\*: the value is \d+, but recurrence gives \d+/],
  ['floor', /WRONG\*\*: verify /],
])('the %s suite catches a structure that is not the best', async (suite, message) => {
  const { code, stdout } = await bench(suite, '--ddpstar', here('fixtures/wrong-ddpstar.mjs'));
  expect(stdout).toMatch(message);
  expect(stdout).toContain('| **failed** |');
  expect(code).toBe(1);
});

test('an earlier version must give the same structure', async () => {
  const same = await bench('empty-core', '--earlier', here('../../dist/cli.js'));
  expect(same.stdout).toMatch(/\| the same structure \|[^]*nucleolus, times as long/);
  expect(same.code).toBe(0);
  const other = await bench('earlier', '--earlier', here('fixtures/wrong-ddpstar.mjs'));
  expect(other.stdout).toContain('the earlier version gives another structure');
  expect(other.code).toBe(1);
});

test('the answers under each rule are checked', async () => {
  const { code, stdout } = await bench('rules');
  expect(stdout.match(/\| optimal: verify \|/g)).toHaveLength(7);
  expect(code).toBe(0);
});

test('a peer that outlasts its cap gives a bound', async () => {
  const peer = `"${process.execPath}" -e "setInterval(() => 0, 1000)" {}`;
  const { code, stdout } = await bench('peer', '--peer', peer, '--peer-cap', '0.1');
  expect(stdout).toMatch(/faster than the peer \| > [\d.]+ \|/);
  expect(code).toBe(0);
});

test('the listed suites check their answers on a file', async () => {
  const file = join(games, 'pairs.csv');
  await writeFile(
    file,
    `coalition,cost\n${Array.from({ length: 40 }, (_, at) => `"${at + 1},${((at + 1) % 40) + 1}",${at}\n`).join('')}`,
  );
  const { code, stdout } = await bench(
    'listed',
    'listed-best',
    'listed-growth',
    '--listed',
    file,
    '--groups',
    `${file}=20`,
  );
  await rm(file);
  expect(stdout).not.toMatch(/WRONG|failed|unknown|NaN/);
  expect(stdout).toMatch(/\| pairs\.csv \| 40 \| 40 \|.*\| optimal: verify \| optimal: verify \|/);
  expect(stdout).toMatch(/10 best[^]*\| pairs\.csv \| 40 \| 40 \|.*\| 2 \| optimal: verify \|/);
  expect(stdout).toMatch(/\| pairs\.csv \| 40 \| 40 \| 20 \| 380 \|/);
  expect(code).toBe(0);
});

test('the pairwise suites check their answers, and annealing finds the optimum of a small game', async () => {
  const { code, stdout } = await bench('pairs', 'pairs-limited', '--pairs', 'friends:8=4', '--peer-cap', '0.5');
  expect(stdout).not.toMatch(/WRONG|failed|unknown|NaN/);
  expect(stdout).toMatch(/\| friends:8 in groups of 4 \| 8 \|.*\| optimal: verify \| optimal: verify \|/);
  expect(stdout).toMatch(/no worse than annealing \| (\d+) beside \1 \|/);
  expect(code).toBe(0);
});

test('the listed suite holds the value to that of a solver', async () => {
  const folder = await mkdtemp(join(games, 'bin-'));
  await writeFile(join(folder, 'cbc'), '#!/bin/sh\necho "Optimal solution found. Objective value: 1"\n', {
    mode: 0o755,
  });
  const args = ['listed', '--listed', 'rides:8', '--solvers', 'cbc', '--runs', '1', '--games', games];
  const { code, stdout } = await new Process(process.execPath, [here('dist/main.js'), ...args], {
    env: { PATH: folder },
  }).exited;
  await rm(folder, { recursive: true });
  expect(stdout).toMatch(/WRONG\*\*: the value is \d+, but cbc gives 1 /);
  expect(code).toBe(1);
});
