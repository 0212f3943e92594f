// The checkout's own build, packed and installed. install.check.ts starts from the bare source instead.
import { cp, mkdtemp, readdir, readFile, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Process } from '../support/processes.ts';
import { checkout, copySource, INSTALL_TIMEOUT, runIn, tarballOf, userOf } from './testing/shell.ts';

/** `size-only` pays 10 million to a coalition of 7, and otherwise a million a member: 18 = 7 + 7 + 4. */
const SIZE_ONLY_18 = 24e6;

let folder, project;
const ddpstar = (...args) => runIn(project, join(project, 'node_modules/.bin/ddpstar'), ...args);

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'ddpstar package '));
  const built = join(folder, 'built');
  await copySource(built);
  await cp(join(checkout, 'dist'), join(built, 'dist'), { recursive: true });
  // Packing would build again, and some versions of npm do so in spite of --ignore-scripts.
  await runIn(built, 'npm', 'pkg', 'delete', 'scripts.prepare');
  project = await userOf(join(folder, 'user'), await tarballOf(built));
  await ddpstar('generate', 'size-only', '18', '--seed', '1', '--out', 'game.f64');
}, INSTALL_TIMEOUT);

afterAll(() => rm(folder, { recursive: true, force: true }));

test('the command solves a table and the shipped example', async () => {
  const { version } = JSON.parse(await readFile(join(checkout, 'package.json'), 'utf8'));
  expect(await ddpstar('--version')).toBe(`${version}\n`);
  expect(JSON.parse(await ddpstar('solve', 'game.f64', '--json')).value).toBe(SIZE_ONLY_18);
  expect(await ddpstar('solve', 'node_modules/ddpstar/examples/carriers/game.js')).toContain('total cost of 382.00');
});

test('serve has its page and examples, and solves on a thread', async () => {
  const server = new Process(join(project, 'node_modules/.bin/ddpstar'), ['serve', '--port', '0']);
  onTestFinished(() => server.kill('SIGTERM'));
  const [url] = await server.waitFor(/http:\S+/);
  const get = async (path) => (await fetch(url + path)).text();
  const files = [...(await get('/')).matchAll(/(?:src|href)="\.?\/?([\w.]+)"/g)].map(([, file]) => file);
  expect(files).toContain('page.js');
  for (const file of files) expect((await fetch(`${url}/${file}`)).status, file).toBe(200);
  const body = new FormData();
  body.set('file', new Blob([await get('/v1/examples/carriers')]), 'costs.csv');
  body.set('options', '{ "missing": "forbidden" }');
  const { id } = await (await fetch(`${url}/v1/jobs`, { method: 'POST', body })).json();
  expect(JSON.parse(await get(`/v1/jobs/${id}?wait=60`)).result).toMatchObject({ sense: 'cost', optimal: true });
});

test('V8 accepts the bytecode of the command and of the threads', async () => {
  const check = `const { compileScript } = require('./load-script.cjs');
      ['command.cjs', 'threads/list-tasks.cjs'].map((script) => compileScript(script).cachedDataRejected).join()`;
  expect(await runIn(join(project, 'node_modules/ddpstar/dist'), process.execPath, '-p', check)).toBe('false,false\n');
});

test('the library solves on worker threads, and lets the process end', async () => {
  expect(JSON.parse(await runIn(project, process.execPath, 'use-library.mjs'))).toMatchObject({
    table: { value: 5, payoffs: [2.5, 2.5].map((payoff) => expect.closeTo(payoff)) },
    file: { value: SIZE_ONLY_18 },
    module: { value: 15, structure: [{ members: ['a', 'b'] }, { members: ['c', 'd'] }, { members: ['e', 'f'] }] },
    refused: true,
  });
});

test('HiGHS is installed beside it, and only games that need it load it', async () => {
  const useHighs = () => runIn(project, process.execPath, 'use-highs.mjs');
  expect(JSON.parse(await useHighs())).toEqual({ value: 220, epsilon: expect.closeTo(0.5) });
  const highs = join(project, 'node_modules/highs');
  await rename(highs, `${highs}-absent`);
  try {
    await expect(useHighs()).rejects.toThrow(/Cannot find module 'highs'[^]*threads/);
    expect(JSON.parse(await ddpstar('solve', 'game.f64', '--json')).value).toBe(SIZE_ONLY_18);
  } finally {
    await rename(`${highs}-absent`, highs);
  }
});

test('it holds no tests and no source', async () => {
  const files = await readdir(join(project, 'node_modules/ddpstar'), { recursive: true });
  expect(files.filter((file) => /(?<!\.d)\.ts$/.test(file))).toEqual([]);
  expect(files).toContain(join('dist', 'THIRD-PARTY-LICENSES.txt'));
});
