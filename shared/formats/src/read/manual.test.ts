import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { read } from '../testing/files.ts';

const page = readFileSync(new URL('../../../../docs/input.md', import.meta.url), 'utf8');

test("each of the manual's examples is the game that it seems to be", async () => {
  const examples = [...page.matchAll(/^```(?:csv|text|json)[^\n]*\n(.*?)^```/gms)].map(([, content]) => content);
  expect(examples.length).toBeGreaterThan(3);
  for (const example of examples) expect((await read(example)).values.slice(0, 4), example).toEqual([0, 10, 20, 45]);
});

test('each example of pairs is the game that it seems to be', async () => {
  const pairs = readFileSync(new URL('../../../../docs/pairs.md', import.meta.url), 'utf8');
  const [wishes, ...weighted] = [...pairs.matchAll(/^```(?:csv|text|json)\n(.*?)^```/gms)].map(
    ([, content]) => content,
  );
  expect((await read(wishes, { pairs: true })).wishes).toEqual([[1, 2], [0], []]);
  expect(weighted).toHaveLength(2);
  for (const example of weighted)
    expect((await read(example, { pairs: true })).values, example).toEqual([0, 0, 0, 5, 0, -2, 1, 4]);
});
