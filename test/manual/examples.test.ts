// Runs each page's blocks in order, in a scratch folder that has the examples and the package.
//   ```sh and ```js     must succeed
//   ```console          each `$ command` must print what follows it, where a line `...` stands for any lines
//   file=NAME           saves the block instead
//   exit=N              the exit code to expect
//   untested=WHY        cannot run here, and must be listed in UNTESTED
import { cp, mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { needPython } from '../../services/agent/src/functions/testing/python.ts';
import { CLI, Process } from '../support/processes.ts';
import { type Block, blocksOf, PAGES, ROOT } from './pages.ts';

/** Pages whose commands are not run here, and what they need. */
const NOT_RUN: Record<string, string> = {
  'docs/audit.md': 'a cluster',
  'docs/deployment.md': 'a cluster',
  'docs/operations.md': 'a cluster',
  'docs/security.md': 'a cluster',
  'docs/contributing.md': 'the whole test suite',
  'docs/performance.md': 'hours of benchmarks',
  'docs/http.md': 'a running server, so test/http runs its requests',
  'docs/python.md': 'pip and pandas, so test/python runs them',
};
const UNTESTED = ['README.md: install', 'examples/carriers/README.md: download'];
/** Terms of the method, which a user should not meet. `Epsilon` is the released name of a line of `verify`. */
const JARGON = /ε|epsilon|\b(bal|f[12]|survivors?|the cover)\b|\bv\([A-Z]\)|core is empty/;
const DATA = ['csv', 'json', 'text'];

let scratch: string;
beforeAll(async () => {
  await needPython();
  scratch = await mkdtemp(join(tmpdir(), 'ddpstar-manual-'));
  await Promise.all(['bin', 'node_modules'].map((name) => mkdir(join(scratch, name))));
  await symlink(ROOT, join(scratch, 'node_modules', 'ddpstar'));
  await writeFile(join(scratch, 'bin', 'ddpstar'), '#!/bin/sh\nexec "$NODE" "$CLI" "$@"\n', { mode: 0o755 });
  await writeFile(join(scratch, 'package.json'), '{ "type": "module" }');
});
afterAll(() => rm(scratch, { recursive: true, force: true }));

async function run(script: string, cwd: string, code = 0, input?: string): Promise<string> {
  const PATH = join(scratch, 'bin') + delimiter + process.env.PATH;
  const env = { PATH, NODE: process.execPath, CLI };
  const exit = await new Process('sh', ['-ec', `exec 2>&1\n${script}`], { cwd, env, input }).exited;
  expect(exit.code, `${script}\n${exit.stdout}`).toBe(code);
  if (/^ddpstar (solve|verify|explain) /.test(script)) expect(exit.stdout).not.toMatch(JARGON);
  return exit.stdout;
}

function patternOf(shown: string): RegExp {
  const literal = shown.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return new RegExp(`^${literal.replace(/^\\\.\\\.\\\.\n/gm, '(?:.*\n)*')}$`);
}

async function play({ language, marks, text }: Block, cwd: string): Promise<unknown> {
  const code = Number(marks.exit ?? 0);
  if (marks.file) return writeFile(join(cwd, marks.file), text);
  if (language === 'sh') return run(text, cwd, code);
  if (language === 'js') return run('"$NODE" --input-type=module', cwd, code, text);
  expect(language, `a block that this test cannot run:\n${text}`).toBe('console');
  expect(text).toMatch(/^\$ /);
  for (const step of text.split(/^\$ /m).slice(1)) {
    const [command] = step.split('\n');
    expect(await run(command, cwd, code), command).toMatch(patternOf(step.slice(command.length + 1)));
  }
}

const toPlay = (page: string): Block[] =>
  blocksOf(page).filter(({ language, marks }) => !marks.untested && (marks.file ?? !DATA.includes(language)));
const played = PAGES.filter((page) => !(page in NOT_RUN));

test.concurrent.each(played.filter((page) => toPlay(page).length > 0))('%s does what it shows', async (page) => {
  const cwd = await mkdtemp(join(scratch, 'page-'));
  await cp(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  for (const block of toPlay(page)) await play(block, cwd);
});

test('all that is left out is listed', () => {
  const marked = played.flatMap((page) =>
    blocksOf(page).flatMap(({ marks }) => (marks.untested ? [`${page}: ${marks.untested}`] : [])),
  );
  expect([...new Set(marked)]).toEqual(UNTESTED);
  expect(PAGES).toEqual(expect.arrayContaining(Object.keys(NOT_RUN)));
});

test('shown output matches whole lines, in order, and leaves out only what it marks', () => {
  const shown = ['a\n1.5\nc\n', '...\n1.5\n...\n', 'a\n1.5\n', '...\n.5\n...\n', '...\nc\n...\na\n', 'a\n1..\nc\n', ''];
  expect(shown.filter((each) => patternOf(each).test('a\n1.5\nc\n'))).toEqual(shown.slice(0, 2));
});
