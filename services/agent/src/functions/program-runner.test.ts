import { writeFileSync } from 'node:fs';
import { InputError } from '@ddpstar/game/errors';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import {
  evaluateAll,
  folderWith,
  isRunning,
  linesOf,
  masksUpTo,
  NEVER,
  open,
  PATIENTLY,
  pythonWith,
} from './testing/fixtures.ts';
import { needPython } from './testing/python.ts';

beforeAll(needPython);

test('one process answers everything, in requests that grow', async () => {
  const at = folderWith({ 'game.py': pythonWith('if members is request[0]: log(os.getpid())') });
  const evaluator = await open(at('game.py'));
  const masks = Array.from({ length: 20 }, () => masksUpTo(255)).flat();
  expect(await evaluateAll(evaluator, masks)).toEqual(masks);
  const requests = linesOf(at('calls.log'));
  expect(new Set(requests).size).toBe(1);
  expect(requests.length).toBeLessThan(masks.length / 4);
  await evaluator.close();
  expect(isRunning(Number(requests[0]))).toBe(false);
});

test('a script runs by its #! line, whatever its name, and may write CRLF and blank lines', async () => {
  const name = 'a game; $(echo x) "1"';
  const script = `#!/usr/bin/env python3\nimport sys; sys.stdout.reconfigure(newline="\\r\\n")\n`;
  const at = folderWith(
    { [name]: script + pythonWith('print(); value = len(params["é"]) if mask < 3 else None') },
    0o755,
  );
  expect(await evaluateAll(await open(at(name), { params: { é: 'ü\n' } }), [1, 3])).toEqual([2, -Infinity]);
});

test('it sees no credentials', async () => {
  vi.stubEnv('DDPSTAR_NATS_TOKEN', 'hush').stubEnv('REGION', 'hush');
  onTestFinished(() => void vi.unstubAllEnvs());
  const at = folderWith({ 'game.py': pythonWith('value = list(os.environ.values()).count("hush")') });
  expect(await evaluateAll(await open(at('game.py')), [1])).toEqual([1]);
});

test.each([
  ['1 / 0', /exited with code 1 before it answered\nIts error output ended with:\n[^]*ZeroDivisionError/],
  ['os.kill(os.getpid(), 9)', /ended by SIGKILL/],
  ['value = float("nan")', /NaN.*a value is a finite number/],
  ['value = "3"', /it returned '3'/],
  ['print(12.5)', /it wrote '12.5', which is no JSON object/],
  ['members = [1]', /must have "members": \[0,1\]/],
  ['print(json.dumps({"error": "no licence"}))', /it reported 'no licence'/],
  ['print("x" * 2 ** 21)', /a line of more than/],
])('after %s it fails on the third try, and nothing is computed twice', async (fault, reason) => {
  const at = folderWith({ 'game.py': pythonWith(`log(mask)\n        if mask == 3: ${fault}`) });
  const failure = evaluateAll(await open(at('game.py')), [1, 2, 3]);
  await expect(failure).rejects.toThrow('failed 3 times on coalition {a, b}');
  await expect(failure).rejects.toThrow(reason);
  expect(linesOf(at('calls.log'))).toEqual(['1', '2', '3', '3', '3']);
});

test('a hang is ended', async () => {
  const at = folderWith({ 'game.py': pythonWith('time.sleep(600)') });
  const failure = evaluateAll(await open(at('game.py'), { timeoutSeconds: 0.1 }), [4]);
  await expect(failure).rejects.toThrow('{c}: it gave no answer in 0.1 s');
});

test('closing ends a busy program and what it started', async () => {
  const body = 'log(os.getpid()); log(subprocess.Popen(["sleep", "600"]).pid); time.sleep(600)';
  const at = folderWith({ 'game.py': pythonWith(body) });
  const evaluator = await open(at('game.py'));
  const call = evaluator.evaluate(Uint32Array.of(1), NEVER).catch((error) => error.message);
  await vi.waitUntil(() => linesOf(at('calls.log')).length === 2, PATIENTLY);
  const pids = linesOf(at('calls.log')).map(Number);
  expect(pids.filter(isRunning)).toEqual(pids);
  await evaluator.close();
  expect(await call).toContain('closed');
  await expect.poll(() => pids.filter(isRunning), PATIENTLY).toEqual([]);
});

test('a call stopped within a request returns, and the next call gets the rest of that request', async () => {
  const wait = (mask) => `while mask == ${mask} and not os.path.exists(beside("go${mask}")): time.sleep(0.01)`;
  const at = folderWith({ 'game.py': pythonWith(['log(mask)', wait(252), wait(253)].join('\n        ')) });
  const evaluator = await open(at('game.py'));
  await evaluateAll(evaluator, masksUpTo(250));
  const stop = new AbortController();
  const call = evaluator.evaluate(Uint32Array.of(252, 253, 254), stop.signal);
  await vi.waitUntil(() => linesOf(at('calls.log')).includes('252'), PATIENTLY);
  stop.abort();
  writeFileSync(at('go252'), '');
  expect(await call).toEqual(Float64Array.of(252));
  writeFileSync(at('go253'), '');
  expect(await evaluateAll(evaluator, [253, 254, 255])).toEqual([253, 254, 255]);
  expect(linesOf(at('calls.log')).slice(250)).toEqual(['252', '253', '254', '255']);
});

test.each([
  ['game.py', 'import no_such_module', 0o644, /could not start: it exited with code 1[^]*no_such_module/],
  ['game.py', `print('{"protocol": 2, "agents": ["a"]}')`, 0o644, /must have "protocol": 1/],
  ['game.py', `print('{"protocol": 1, "agents": ["a", "a"]}')`, 0o644, /two agents are named/],
  ['game.py', `print('{"error": "give a depot"}')`, 0o644, /give a depot/],
  ['game', '#!/no/such/interpreter\n', 0o755, /its interpreter was not found/],
  ['game', '#!/bin/sh\n', 0o644, /chmod \+x/],
  ['game', 'echo 1\n', 0o755, /is no value function/],
])('%s with %j is bad input', async (name, source, mode, message) => {
  const opening = open(folderWith({ [name]: source }, mode)(name));
  await expect(opening).rejects.toBeInstanceOf(InputError);
  await expect(opening).rejects.toThrow(message);
});

test('a missing Python is named', async () => {
  const at = folderWith({ 'game.py': '' });
  vi.stubEnv('PATH', at());
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(open(at('game.py'))).rejects.toThrow('python3 was not found on the PATH');
});
