import { expect, test } from 'vitest';
import { parseJson } from './parse-json.ts';

const listOf = (entry: unknown) => JSON.stringify(Array(300_000).fill(entry));

test('the densest game is parsed, and so are brackets in names', () => {
  for (const entry of [{ members: [1], value: 1 }, '"[[', '\\'])
    expect(parseJson(listOf(entry), 'it')).toHaveLength(300_000);
});

test('what would only fill the memory is refused unparsed', () => {
  for (const text of [listOf({}), '['.repeat(300_000)])
    expect(() => parseJson(text, 'it')).toThrow('more lists and objects');
});
