import { writeFileSync } from 'node:fs';
import { InputError } from '@ddpstar/game/errors';
import { expect, onTestFinished, test, vi } from 'vitest';
import { evaluateAll, folderWith, linesOf, masksUpTo, moduleWith, NEVER, open, PATIENTLY } from './testing/fixtures.ts';

test('a module gets its parameters, and its values come in large batches', async () => {
  const at = folderWith({
    'game.mjs': `export default async ({ agents }) =>
      ({ agents, sense: 'cost', value: (members) => members.reduce((total, member) => total + 2 ** member, 0) });`,
  });
  const agents = [...'abcdefghijklmnopq'];
  const evaluator = await open(at('game.mjs'), { params: { agents } });
  const calls = vi.spyOn(evaluator, 'evaluate');
  expect(evaluator).toMatchObject({ agents, sense: 'cost', lanes: 1 });
  expect((await evaluateAll(evaluator, masksUpTo(100_000))).join()).toBe(masksUpTo(100_000).join());
  expect(calls.mock.calls.length).toBeLessThan(100);
});

test('threads work side by side, each on one call at a time', async () => {
  const at = folderWith({
    'game.mjs': moduleWith(`
      if (globalThis.busy) throw new Error('entered twice');
      globalThis.busy = true;
      log(globalThis.id ??= Math.random());
      while (new Set(fs.readFileSync(beside('calls.log'), 'utf8').trim().split('\\n')).size < 2) await 0;
      globalThis.busy = false`),
  });
  const evaluator = await open(at('game.mjs'), { threads: 2 });
  const calls = [[1, 2], [3], [4, 5], [6], [7]];
  expect(await Promise.all(calls.map((masks) => evaluateAll(evaluator, masks)))).toEqual(calls);
  expect(linesOf(at('calls.log'))).toHaveLength(7);
  expect(new Set(linesOf(at('calls.log'))).size).toBe(2);
});

test.each([
  ['throws', "throw new RangeError('no route')", /it threw: RangeError: no route \(at game.mjs:6\)/],
  ['throws what is no error', 'throw { code: 7 }', /it threw: { code: 7 }/],
  ['exits', 'process.exit(3)', /ended its thread with exit code 3/],
  ['crashes', "await new Promise(() => setTimeout(() => { throw new Error('late') }))", /crashed its thread: late/],
])('a function that %s fails on the third try, and nothing is computed twice', async (_, fault, reason) => {
  const at = folderWith({ 'game.mjs': moduleWith(`log(mask); if (mask === 3) ${fault}`) });
  const failure = evaluateAll(await open(at('game.mjs')), [1, 2, 3, 4]);
  await expect(failure).rejects.toThrow('failed 3 times on coalition {a, b}');
  await expect(failure).rejects.toThrow(reason);
  await expect(failure).rejects.not.toBeInstanceOf(InputError);
  expect(linesOf(at('calls.log'))).toEqual(['1', '2', '3', '3', '3']);
});

test.each(['for (;;);', 'await new Promise(() => {})'])('a hang in %s is ended', async (hang) => {
  const at = folderWith({ 'game.mjs': moduleWith(hang) });
  const failure = evaluateAll(await open(at('game.mjs'), { timeoutSeconds: 0.1 }), [6]);
  await expect(failure).rejects.toThrow('{b, c}: it gave no answer in 0.1 s');
});

test('a thread that dies once is replaced', async () => {
  const fault = `if (mask === 3 && !fs.existsSync(beside('died'))) fs.writeFileSync(beside('died'), ''), process.exit()`;
  const at = folderWith({ 'game.mjs': moduleWith(`${fault}; log(mask)`) });
  expect(await evaluateAll(await open(at('game.mjs')), [1, 2, 3, 4])).toEqual([1, 2, 3, 4]);
  expect(linesOf(at('calls.log'))).toEqual(['1', '2', '3', '4']);
});

test('a replacement that describes another game is not used', async () => {
  const at = folderWith({ 'game.mjs': moduleWith('process.exit()') });
  const evaluator = await open(at('game.mjs'));
  writeFileSync(at('game.mjs'), moduleWith('', "sense: 'cost',"));
  await expect(evaluateAll(evaluator, [1])).rejects.toThrow('described another game');
});

test('closing ends a busy call, which hands back what it has', async () => {
  const at = folderWith({ 'game.mjs': moduleWith('if (mask === 2) { log(mask); for (;;); }') });
  const evaluator = await open(at('game.mjs'));
  const busy = evaluator.evaluate(Uint32Array.of(1, 2), NEVER);
  const waiting = evaluator.evaluate(Uint32Array.of(2), NEVER).catch((error) => error.message);
  await vi.waitUntil(() => linesOf(at('calls.log')).length > 0, PATIENTLY);
  await evaluator.close();
  expect(await busy).toEqual(Float64Array.of(1));
  expect(await waiting).toContain('closed');
});

test('opening can be given up', async () => {
  const at = folderWith({ 'game.mjs': 'for (;;);' });
  const stop = new AbortController();
  const opening = open(at('game.mjs'), { signal: stop.signal });
  stop.abort();
  await expect(opening).rejects.toMatchObject({ name: 'AbortError' });
});

test('what it prints goes to standard error, and it sees no credentials', async () => {
  vi.stubEnv('DDPSTAR_NATS_TOKEN', 'secret').stubEnv('NATS_PASSWORD', 'secret').stubEnv('REGION', 'north');
  const printed = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => void (vi.unstubAllEnvs(), printed.mockRestore()));
  const at = folderWith({
    'game.mjs': moduleWith(
      'console.log(process.env.DDPSTAR_NATS_TOKEN, process.env.NATS_PASSWORD, process.env.REGION)',
    ),
  });
  await evaluateAll(await open(at('game.mjs')), [1]);
  expect(printed.mock.calls.join('').replace(/[^ \w]\[\d+m/g, '')).toBe('undefined undefined north\n');
});

test.each([
  ['game.mjs', '\n\nexport default (;', /could not be loaded: SyntaxError.*\(line 3\)/],
  ['game.cjs', 'export default () => ({});', /give it the extension .mjs/],
  ['game.mjs', "import './gone.mjs';", /could not be loaded: Cannot find module/],
  ['game.mjs', 'export default {};', /default export must be a function/],
  ['game.mjs', "export default () => { throw new Error('no depot') };", /could not start: no depot/],
  ['game.mjs', 'export default () => {};', /needs "agents"/],
  ['game.mjs', 'process.exit(4);', /could not start: it ended its thread with exit code 4/],
  ['other.mjs', '', /no such file/],
])('%s with %j is bad input', async (name, source, message) => {
  const at = folderWith({ [name.replace('other', 'game')]: source });
  const opening = open(at(name));
  await expect(opening).rejects.toBeInstanceOf(InputError);
  await expect(opening).rejects.toThrow(message);
});
