import { expect, test } from 'vitest';
import { markdownTable, verdict } from './report.ts';

test.each([
  [true, {}, true, 'met'],
  [false, {}, true, '**missed**'],
  [true, { capped: true }, true, '**missed**'],
  [true, { fault: 'wrong' }, true, '**failed**'],
  [true, {}, false, 'not judged: other games'],
])('a figure that holds (%s), from a run %j, on the stated games (%s) is %s', (holds, run, asStated, expected) => {
  expect(verdict({ holds, from: [{}, run] }, asStated)).toBe(expected);
});

test("a process's message stays inside its cell", () => {
  expect(markdownTable([{ n: 4, answer: 'a|b\nc' }])).toBe('| n | answer |\n| --- | --- |\n| 4 | a\\|b c |');
});
