import { hash } from 'node:crypto';
import { cp, mkdir, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Process } from '../support/processes.ts';
import { checkout, copySource, runIn, shareBuilds } from './testing/shell.ts';

/** An install from an empty npm cache waits on the registry. */
const INSTALL_TIMEOUT = 480_000;
/** `size-only` pays 10 million to a coalition of 7, and otherwise a million a member: 18 = 7 + 7 + 4. */
const SIZE_ONLY_18 = 24e6;

let folder, download, firstStart;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'ddpstar package '));
  shareBuilds(join(folder, 'builds'));
  download = join(folder, 'download');
  await copySource(download);
  firstStart = await runIn(download, 'npm', 'start');
}, INSTALL_TIMEOUT);

afterAll(() => rm(folder, { recursive: true, force: true }));

describe('in a fresh copy without .git', () => {
  test('npm start installs, builds and solves the example', async () => {
    const example = await runIn(download, process.execPath, 'dist/cli.js', 'solve', 'examples/carriers/game.js');
    expect(example).toMatch(/cost/i);
    expect(firstStart).toContain(example);
  });

  test('npm start -- ARGS takes paths from where it was typed, and prints only the result', async () => {
    const output = await runIn(
      join(download, 'test/package'),
      'npm',
      ...'start -s -- solve fixtures/pairs.mjs --json'.split(' '),
    );
    expect(JSON.parse(output).value).toBe(15);
  });

  test('npm start -- ARGS keeps the exit code', async () => {
    await expect(runIn(download, 'npm', 'start', '--', 'solve', 'absent.csv')).rejects.toMatchObject({ code: 2 });
  });
});

async function tarball() {
  await runIn(download, 'npm', 'pack', '--pack-destination', folder);
  return join(
    folder,
    (await readdir(folder)).find((name) => name.endsWith('.tgz')),
  );
}

async function gitUrl() {
  const repository = join(folder, 'repository');
  await copySource(repository);
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  await runIn(repository, 'git', 'init');
  await runIn(repository, 'git', 'add', '.');
  await runIn(repository, 'git', ...identity, 'commit', '--quiet', '--no-verify', '--message', 'Source');
  return `git+${pathToFileURL(repository)}`;
}

/** A new project that has installed the package. */
async function userOf(name, source) {
  const project = join(folder, `user of ${name}`);
  await mkdir(project);
  await writeFile(join(project, 'package.json'), '{ "private": true }');
  await cp(new URL('fixtures', import.meta.url), project, { recursive: true });
  await runIn(project, 'npm', 'install', source);
  return project;
}

describe('installed from a tarball', () => {
  let project;
  const ddpstar = (...args) => runIn(project, join(project, 'node_modules/.bin/ddpstar'), ...args);

  beforeAll(async () => {
    project = await userOf('a tarball', await tarball());
    await ddpstar('generate', 'size-only', '18', '--seed', '1', '--out', 'game.f64');
  }, INSTALL_TIMEOUT);

  test('the command solves a table and the shipped example', async () => {
    const { version } = JSON.parse(await readFile(join(checkout, 'package.json'), 'utf8'));
    expect(await ddpstar('--version')).toBe(`${version}\n`);
    expect(JSON.parse(await ddpstar('solve', 'game.f64', '--json')).value).toBe(SIZE_ONLY_18);
    expect(firstStart).toContain(await ddpstar('solve', 'node_modules/ddpstar/examples/carriers/game.js'));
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
    expect(await runIn(join(project, 'node_modules/ddpstar/dist'), process.execPath, '-p', check)).toBe(
      'false,false\n',
    );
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

  test('the declarations pass strict tsc, with no other types installed', async () => {
    const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
    const flags = '--strict --noEmit --module nodenext --target es2022 --skipDefaultLibCheck'.split(' ');
    expect(await runIn(project, process.execPath, tsc, ...flags, 'use-types.mts')).toBe('');
  });

  test('the declarations keep the comments on fields and options', async () => {
    const declarations = await readFile(join(project, 'node_modules/ddpstar/dist/index.d.ts'), 'utf8');
    expect(declarations).toMatch(/They add up to `value`, .*\. \*\/\s+payoffs: number\[\];/);
    expect(declarations).toMatch(/Default: 600\. \*\/\s+valueTimeout\?: number;/);
  });

  test('it holds no tests and no source', async () => {
    const files = await readdir(join(project, 'node_modules/ddpstar'), { recursive: true });
    expect(files.filter((file) => /(?<!\.d)\.ts$/.test(file))).toEqual([]);
    expect(files).toContain(join('dist', 'THIRD-PARTY-LICENSES.txt'));
  });

  test('a git URL installs the same files, and a command that runs', { timeout: INSTALL_TIMEOUT }, async () => {
    const other = await userOf('a git URL', await gitUrl());
    expect(await digestsOf(other)).toEqual(await digestsOf(project));
    const example = 'node_modules/ddpstar/examples/carriers/game.js';
    expect(firstStart).toContain(await runIn(other, join(other, 'node_modules/.bin/ddpstar'), 'solve', example));
  });
});

async function digestsOf(project) {
  const installed = join(project, 'node_modules/ddpstar');
  const digests = {};
  for (const file of await readdir(installed, { recursive: true })) {
    const path = join(installed, file);
    // V8 need not write the same bytecode twice.
    const isComparable = (await stat(path)).isFile() && !file.endsWith('.bytecode');
    digests[file] = isComparable && hash('sha256', await readFile(path));
  }
  return digests;
}
