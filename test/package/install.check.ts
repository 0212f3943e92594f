// Each way to get ddpstar from the bare source. They install and build everything, which is too slow for `npm test`.
import { hash } from 'node:crypto';
import { mkdtemp, readdir, readFile, rm, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { copySource, INSTALL_TIMEOUT, runIn, shareBuilds, tarballOf, userOf } from './testing/shell.ts';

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

async function gitUrl() {
  const repository = join(folder, 'repository');
  await copySource(repository);
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  await runIn(repository, 'git', 'init');
  await runIn(repository, 'git', 'add', '.');
  await runIn(repository, 'git', ...identity, 'commit', '--quiet', '--no-verify', '--message', 'Source');
  return `git+${pathToFileURL(repository)}`;
}

describe('installed from a tarball', () => {
  let project;

  beforeAll(async () => {
    project = await userOf(join(folder, 'user of a tarball'), await tarballOf(download));
  }, INSTALL_TIMEOUT);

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

  test('a git URL installs the same files, and a command that runs', { timeout: INSTALL_TIMEOUT }, async () => {
    const other = await userOf(join(folder, 'user of a git URL'), await gitUrl());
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
