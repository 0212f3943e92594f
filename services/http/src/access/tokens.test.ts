import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { isLoopback } from './callers.ts';
import { readTokens } from './tokens.ts';

const folder = mkdtempSync(join(tmpdir(), 'ddpstar-tokens-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(text: string) {
  writeFileSync(join(folder, 'tokens.csv'), text);
  return readTokens(join(folder, 'tokens.csv'));
}

test('a name may have several tokens, so that one can be replaced', () => {
  const tokens = read('ann, old\nann,new\r\nbob,other');
  expect(['old', 'new', 'other', 'ne', 'ann', ''].map(tokens)).toEqual(['ann', 'ann', 'bob', ...Array(3)]);
});

test.each([
  ['# nobody\n', 'has no tokens'],
  ['ann,\n', 'line 1: write a name, a comma and a token'],
  ['\n,secret\n', 'line 2: write a name'],
  ['ann,secret,more\n', 'line 1: write a name'],
  ['ann,"secret"\n', 'without spaces or quotes'],
  ['ann,secret\nbob,secret\n', 'line 2: line 1 has the same token'],
])('the file %j is refused, and no token is repeated', (text, error) => {
  expect(() => read(text)).toThrow(error);
  expect(() => read(text)).not.toThrow('secret');
});

test('a token in the place of the path is not repeated', () => {
  expect(() => readTokens(join(folder, 'secret'))).toThrow(/^(?!.*secret).*cannot be read \(ENOENT\)/);
});

test('only loopback counts as loopback', () => {
  const hosts = [
    'localhost',
    '127.0.0.1',
    '127.1.2.3',
    '::1',
    '',
    '0.0.0.0',
    '::',
    '0',
    '192.0.2.1',
    'localhost.example',
  ];
  expect(hosts.filter(isLoopback)).toEqual(hosts.slice(0, 4));
});
