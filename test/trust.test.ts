import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ringGame } from '@ddpstar/verify/testing/games';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runCli, startCli } from './support/processes.ts';

const cwd = mkdtempSync(join(tmpdir(), 'ddpstar-trust-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const write = (name, content) => writeFileSync(join(cwd, name), content);
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const run = (line, input?) => runCli(line.split(' '), { cwd, input });

async function solveInto(name, line) {
  const { code, stdout, stderr } = await run(`solve ${line} --json --threads 1`);
  expect(code, stderr).toBe(0);
  write(name, stdout);
}

beforeAll(async () => {
  const table = 'coalition,value\nA,10\nB,12\nC,14\n"A,B",16\n"A,C",18\n"B,C",21\n"A,B,C",24\n';
  write('game.csv', table);
  write('other.csv', table.replace('21', '22'));
  write('game.f64', Float64Array.of(-0, 10, 12, 16, 14, 18, 21, NaN));
  write('params.json', '{"fee": 4}');
  write(
    'game.mjs',
    `export default ({ fee = 1 }) => ({
      agents: ['A', 'B', 'C'],
      sense: 'cost',
      value(members) {
        if (members.length > 2) throw new Error('evaluated past the size limit');
        return fee + members.length;
      },
    });`,
  );
  await solveInto('result.json', 'game.csv --cost --max-size 2');
});

describe('ddpstar verify', () => {
  it('takes the sense and the size limit from the result, and says so', async () => {
    const { code, stdout } = await run('verify game.csv -', read('result.json'));
    expect(stdout).toMatch(/^proved +Game .*read as costs in coalitions of at most 2\./);
    expect(stdout).toMatch(/proved +Optimality +No structure costs less than 30/);
    expect(stdout).toMatch(/not proved +Stats.*\n\nVerified\.\n$/);
    expect(code).toBe(0);
  });

  it('refutes a result that takes for costs what the file calls profits', async () => {
    const game = { agents: ['A', 'B'], values: [0, 1, 2, 4] };
    write('costs.json', JSON.stringify({ ...game, sense: 'cost' }));
    write('profits.json', JSON.stringify({ ...game, sense: 'profit' }));
    await solveInto('as-costs.json', 'costs.json');
    expect((await run('verify profits.json as-costs.json')).code).toBe(1);
    expect(await run('solve profits.json --cost')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('drop --cost'),
    });
  });

  it('knows the game in another layout, and a result as PowerShell saves it', async () => {
    write('utf16.json', Buffer.from(`\ufeff${read('result.json')}`, 'utf16le'));
    expect(await run('verify game.f64 utf16.json --agents A,B,C')).toMatchObject({ code: 0 });
  });

  it('checks a value function under its parameters', async () => {
    await solveInto('function.json', 'game.mjs --params params.json --max-size 2');
    expect(await run('verify game.mjs function.json --params params.json')).toMatchObject({ code: 0 });
    expect(await run('verify game.mjs function.json')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('fingerprints differ'),
    });
  });

  it.each([
    ['other.csv', {}, /FAILED +Game .*fingerprints differ/],
    ['game.csv --max-size 3', {}, /FAILED +Game .*not solved with --max-size 3/],
    ['game.csv', { value: 29 }, /FAILED +Partition +value is given as 29, but is 30/],
    ['game.csv', { formatVersion: 2 }, /FAILED +Shape .*formatVersion is not 1/],
    ['game.csv', { agents: ['\u001b[2J'] }, /FAILED +Game .*agents \\u001b\[2J/],
  ])('exits with 1 for %s and the change %j', async (game, change, message) => {
    const { code, stdout } = await run(
      `verify ${game} -`,
      JSON.stringify({ ...JSON.parse(read('result.json')), ...change }),
    );
    expect(stdout).toMatch(message);
    expect(stdout).toContain('REJECTED');
    expect(code).toBe(1);
  });

  it('exits with 1 for a forgery even if nobody reads its output', async () => {
    const verify = startCli(['verify', 'other.csv', 'result.json'], { cwd });
    verify['child'].stdout.destroy();
    expect(await verify.exited).toMatchObject({ code: 1 });
  });

  it.each([
    ['result.json game.csv', 'game.csv is not JSON. Give the game first'],
    ['game.csv nothing.json', 'cannot read nothing.json'],
    ['- -', 'only one of'],
  ])('exits with 2 for %s', async (line, message) => {
    expect(await run(`verify ${line}`)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

describe('with a list', () => {
  const csvOf = (coalitions) =>
    `coalition,value\n${coalitions.map(({ members, value }) => `"${members.join()}",${value}\n`).join('')}`;

  it.each(['weak-least-core', 'nucleolus'])('verify proves what version 0.1 wrote under %s', async (rule) => {
    const files = ['short-list.csv', `short-list.${rule}.json`].map((name) =>
      fileURLToPath(new URL(`fixtures/${name}`, import.meta.url)),
    );
    const { code, stdout } = await runCli(['verify', ...files, '--missing', 'forbidden']);
    expect(stdout).toMatch(/^(proved .*\n){10}not proved +Stats.*\n\nVerified\.\n$/);
    expect(code).toBe(0);
  });

  it('verify says what a short budget leaves open, and does not call that verified', async () => {
    write('ring.csv', csvOf(ringGame(100, 1).coalitions));
    await solveInto('ring.json', 'ring.csv --missing forbidden --cost --payoff none');
    const { code, stdout } = await run('verify ring.csv ring.json --missing forbidden --effort 1e-9');
    expect(stdout).toMatch(/not proved +Optimality +No structure costs less than \d+, a gap of \d+\..*FILE\.mps/);
    expect(stdout).toMatch(/NOT PROVEN OPTIMAL\.\n$/);
    expect(code).toBe(0);
  });

  it('verify checks the claim that no structure exists, and explain refuses it', async () => {
    write('none.json', '{ "status": "infeasible", "reason": "A, B and C can only form pairs" }');
    write('pairs.csv', 'coalition,value\n"A,B",1\n"A,C",1\n"B,C",1\n');
    expect(await run('verify pairs.csv none.json --missing forbidden')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^proved +No structure/),
    });
    expect(await run('verify game.csv none.json')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('there is one'),
    });
    expect(await run('explain pairs.csv none.json --coalition A')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('says that no structure is possible'),
    });
  });
});

describe('under rules', () => {
  beforeAll(async () => {
    write('rules.csv', 'apart,B,A\ngroups,2\n');
    write(
      'shy.mjs',
      `export default () => ({
        agents: ['A', 'B', 'C'],
        value(members) {
          if (members.includes('A') && members.includes('B')) throw new Error('evaluated against a rule');
          return 1;
        },
      });`,
    );
    await solveInto('shy.json', 'shy.mjs --rules rules.csv --best 5');
  });

  it('both take them from the result, and never ask a function for what they forbid', async () => {
    const { stdout } = await run('verify shy.mjs shy.json');
    expect(stdout).toMatch(/^proved +Game .*under these rules: groups 2; apart B,A\./);
    expect(stdout).toMatch(/proved +Ranking +The 2 .*there is no other structure[^]*\nVerified\.\n$/);
    expect((await run('explain shy.mjs shy.json --coalition A,B')).stdout).toContain('the rule apart B,A forbids it');
  });

  it.each([
    ['shy.mjs shy.json --rules rules.csv', 0, /Verified/],
    ['shy.mjs shy.json --apart A,B --apart B,C', 1, /FAILED +Game .*not solved with --apart B,C/],
    ['shy.mjs shy.json --apart A,Bb', 2, /names "Bb"/],
    ['game.f64 shy.json --max-size 2', 1, /FAILED +Game .*is for the agents A, B, C/],
    ['game.csv impossible.json --min-size 2 --groups 2', 0, /^proved +No structure .*groups 2; min-size 2/],
    ['game.csv impossible.json --groups 2', 1, /there is one/],
  ])('verify %s exits with %i', async (line, expected, message) => {
    write('impossible.json', '{ "status": "infeasible" }');
    const { code, stdout, stderr } = await run(`verify ${line}`);
    expect(stdout + stderr).toMatch(message);
    expect(code).toBe(expected);
  });
});

it.each([
  ['verify', 'SIGINT'],
  ['explain --coalition A', 'SIGTERM'],
])('%s ends on %s, though a function never returns', async (command, signal) => {
  const stuck = "fs.writeSync(2, 'stuck'); for (;;);";
  write(
    'stuck.mjs',
    `import fs from 'node:fs'; export default () => ({ agents: ['A', 'B', 'C'], value() { ${stuck} } });`,
  );
  const running = startCli(`${command} stuck.mjs result.json --threads 1`.split(' '), { cwd });
  await running.waitFor(/stuck/);
  expect(await running.kill(signal)).toMatchObject({ signal, stdout: '' });
});

describe('ddpstar explain', () => {
  it('answers in JSON', async () => {
    const { stdout } = await run('explain game.csv result.json --coalition B,C --json');
    expect(JSON.parse(stdout)).toMatchObject({
      members: ['B', 'C'],
      together: { value: 21 },
      forced: { value: 31, gain: -1 },
    });
  });

  it('refuses the result of another game', async () => {
    const stderr = expect.stringMatching(/result\.json is not a result of other\.csv.*fingerprints differ/);
    expect(await run('explain other.csv result.json --coalition A')).toMatchObject({ code: 2, stdout: '', stderr });
  });
});
