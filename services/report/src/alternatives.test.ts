import { expect, test } from 'vitest';
import { describeRanking } from './alternatives.ts';
import { resultCsv } from './result-csv.ts';
import { formatSummary } from './summary.ts';
import { GAMES, solved } from './testing/results.ts';
import { describeStability } from './wording.ts';

const LEVEL = { values: [0, 1, 1, 2, 1, 2, 2, 2] };
const ruled = () => solved(GAMES.neighbours, { apart: [['North', 'South']], maxSize: 2, best: 5 });

test('the summary has the rules, and each alternative by what it changes and loses', async () => {
  const summary = formatSummary(await ruled());
  expect(summary).toContain('Cost game of 3 agents.\nRules: max-size 2; apart North,South.\n');
  expect(summary).toContain(`Stable: no group that the rules permit could pay less by leaving.

Alternatives, by the coalitions in which they differ from the best:
Rank  Costs  Loses  In place of  Forms
2        30      0  1, 2         {North, East} {South}
3        36      6  2            {East} {South}
The best is one of 2 structures that tie. Only 3 structures are possible, not 5.
`);
});

test('the CSV has the rules of each agent, and new numbers for the coalitions that an alternative changes', async () => {
  const rows = resultCsv(await ruled()).split('\n');
  expect(rows.map((row) => row.replace(/^.*,(optimal|true),/, ''))).toEqual([
    'rules,coalition_2,loss_2,coalition_3,loss_3',
    '"max-size 2; apart North,South",3,0,1,6',
    'max-size 2,3,0,3,6',
    '"max-size 2; apart North,South",4,0,4,6',
    '',
  ]);
});

test.each([
  [LEVEL, { best: 3 }, 'The best is one of at least 3 structures that tie.'],
  [LEVEL, { best: 5 }, 'The best is one of 4 structures that tie.'],
  [LEVEL, { best: 1 }, undefined],
  [LEVEL, { best: 2, groups: 1 }, 'No other structure is possible.'],
  [GAMES.rivals, { best: 2 }, 'No other structure is as good as the best.'],
])('ties are told as far as they are known: %#', async (game, options, sentence) => {
  expect(describeRanking(await solved(game, options))).toBe(sentence);
});

test('a ranking that time cut short claims nothing of other structures', async () => {
  expect(describeRanking({ ...(await ruled()), optimal: false })).toBe(
    'These are the alternatives found in time, and there may be better ones. The first 2 structures tie.',
  );
});

test('where only the count empties the core, the count is named', async () => {
  expect(describeStability(await solved(GAMES.neighbours, { groups: 3 }))).toMatch(
    /However the total is shared.*the count may be the only cause\. All agents as one would pay 24/,
  );
});
