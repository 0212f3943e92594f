import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { runCli, startCli } from './support/processes.ts';
import { until } from './support/wait.ts';

const cwd = mkdtempSync(join(tmpdir(), 'ddpstar-convert-'));
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

test('convert reads gzipped standard input, and says how it read it', async () => {
  const run = await runCli(['convert', '-', '--order', 'binary', '--agents', 'A,B', '--cost'], {
    input: gzipSync('1,2,4'),
  });
  expect(run).toMatchObject({ code: 0, stdout: 'coalition,cost\nA,1\nB,2\n"A,B",4\n' });
  expect(run.stderr).toContain('bare list, 3 values in binary order, without the empty set; gzipped');
});

test('bad input exits with 2 and leaves the output as it was', async () => {
  writeFileSync(join(cwd, 'kept.csv'), 'as it was');
  const run = await runCli(['convert', '-', '--out', 'kept.csv'], { cwd, input: '0\n1\n\x1b[2J\n3\n' });
  expect(run).toMatchObject({
    code: 2,
    stderr: 'ddpstar: standard input, line 3: the value "\\u001b[2J" is not a number\n',
  });
  const onto = await runCli(['convert', 'kept.csv', '--out', './kept.csv'], { cwd });
  expect(onto).toMatchObject({ code: 2, stderr: expect.stringContaining('is the file being read') });
  expect(readFileSync(join(cwd, 'kept.csv'), 'utf8')).toBe('as it was');
});

test('convert evaluates a value function, but not past --max-size', async () => {
  const value =
    '(members) => { if (members.length > 2) throw new Error("too large"); return factor * members.length + members[0]; }';
  writeFileSync(
    join(cwd, 'game.mjs'),
    `export default ({ factor }) => ({ agents: ['a', 'b', 'c'], value: ${value} });`,
  );
  writeFileSync(join(cwd, 'params.json'), '{"factor": 10}');
  const run = await runCli(['convert', 'game.mjs', '--params', 'params.json', '--max-size', '2', '--to', 'json'], {
    cwd,
  });
  expect(JSON.parse(run.stdout)).toMatchObject({ agents: ['a', 'b', 'c'], values: [0, 10, 11, 20, 12, 20, 21, null] });
});

test('template lists the coalitions by size', async () => {
  const { stdout } = await runCli(['template', 'A', 'B', 'C', '--max-size', '2']);
  expect(stdout).toBe('coalition,value\nA,\nB,\nC,\n"A,B",\n"A,C",\n"B,C",\n');
});

test('Ctrl-C leaves no part of a generated table, which could pass for a smaller game', async () => {
  const folder = mkdtempSync(join(cwd, 'generated-'));
  const generating = startCli(['generate', 'graph', '28', '--out', join(folder, 'game.f64.gz')]);
  await until(
    () => readdirSync(folder).length > 0,
    () => 'a draft of the file',
  );
  expect(await generating.kill('SIGINT')).toMatchObject({ code: 130 });
  expect(readdirSync(folder)).toEqual([]);
});

test('template takes names between commas, and never replaces a sheet', async () => {
  expect(await runCli(['template', 'A,B', '--out', 'sheet.csv'], { cwd })).toMatchObject({ code: 0 });
  const again = await runCli(['template', 'C', 'D', '--out', 'sheet.csv'], { cwd });
  expect(again).toMatchObject({ code: 2, stderr: expect.stringContaining('may be filled in') });
  expect(readFileSync(join(cwd, 'sheet.csv'), 'utf8')).toBe('coalition,value\nA,\nB,\n"A,B",\n');
});

test.each(['template A B --out false.ods', 'generate uniform 3 --out false.csv', 'solve - --csv false.xlsx'])(
  'no file gets the name of another format: %s',
  async (command) => {
    const run = await runCli(command.split(' '), { cwd, input: '0,1,2,4' });
    expect(run).toMatchObject({ code: 2, stderr: expect.stringContaining('ddpstar: false.') });
  },
);

test('JSON results hold no control codes, and keep the names', async () => {
  const agents = ['\x9b2J', '\u202eB'];
  const { stdout } = await runCli(['solve', '-', '--json'], {
    input: JSON.stringify({ agents, values: [0, 1, 2, 4] }),
  });
  expect(stdout).toMatch(/^[ -~\n]*$/);
  expect(JSON.parse(stdout).agents).toEqual(agents);
});

test('convert does not advise --agents for a name that holds a comma', async () => {
  const { stderr } = await runCli(['convert', '-'], { input: '{"agents": ["Z, Inc", "A"], "values": [0, 1, 2, 4]}' });
  expect(stderr).toContain('--to json does');
});
