import { expect, test } from 'vitest';
import { asSentence, inPageWords } from './page-words.ts';

test.each([
  ['Ignore this or add --payoff none.', 'Ignore this or choose “No shares, only groups”.'],
  ["Use `payoff: 'weak-least-core'`, or not.", 'Choose “As stable as can be”, or not.'],
  ['Add --max-size K or --groups K.', 'Choose “Largest group” or “Fewest groups”.'],
  ['It cannot honour `sidePayments: false`', 'It cannot honour “No payments between groups”'],
  ['The time ran out at 1.5 s. Raise --time-limit.', 'The time ran out at 1.5 s.'],
  ['It is cut off; name it with `encoding`.', 'It is cut off.'],
  ['past the limit of 4 jobs (--max-caller-jobs): wait', 'past the limit of 4 jobs: wait'],
  ['`where`: the row has nothing; fill that in', 'the row has nothing; fill that in'],
  ['under `sumSubsets` it is too large; make it smaller', 'make it smaller'],
  ['if it is a matrix of pairs, add --pairs', ''],
  ['An agent is in no coalition. Structures tie.', 'A participant is in no group. Plans tie.'],
  ['these rules: min-size 4; groups 3', 'these rules: at least 4 to a group; exactly 3 groups'],
  ['It is NOT PROVEN OPTIMAL. NOT PROVEN: time ran out', 'It is not proven best. Not proven: time ran out'],
  ['the column "agent --cost" is empty', 'the column "agent --cost" is empty'],
])('%s', (message, words) => {
  expect(inPageWords(message)).toBe(words);
});

test("the user's names stay as they are", () => {
  const text = '{agent 1, --cost } could leave its coalition.';
  expect(inPageWords(text, ['agent 1', '--cost'])).toBe('{agent 1, --cost } could leave its group.');
  expect(asSentence('ash is in no group', '', ['ash'])).toBe('ash is in no group.');
});

test('a message loses the name of its file', () => {
  expect(asSentence('a.csv, line 3: it is cut off\na.csv: too short', 'a.csv')).toBe(
    'Line 3: it is cut off.\nToo short.',
  );
});
