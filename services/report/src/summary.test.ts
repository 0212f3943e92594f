import { membersOf, sizeOf } from '@ddpstar/game/coalition';
import { signOf } from '@ddpstar/game/game';
import { SeededRandom } from '@ddpstar/game/seeded-random';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { alignColumns } from './columns.ts';
import { resultCsv } from './result-csv.ts';
import { formatSummary } from './summary.ts';
import { GAMES, HOSTILE_NAMES, provisional, solved } from './testing/results.ts';

const summaryOf = async (game, options?) => formatSummary(await solved(game, options));

describe('the summary', () => {
  it('tells a cost game in cost words', async () => {
    expect(formatSummary(await solved(GAMES.neighbours), { readAs: 'CSV' })).toBe(`Cost game of 3 agents, read as CSV.

The best structure has 1 coalition and a total cost of 24, which is 12 (33.3%) less than with every agent alone.

Coalition  Costs  Agent  Pays  Alone  Saves
1             24  North     6     10      4
                  East      8     12      4
                  South    10     14      4
Total         24           24     36     12

Costs are shared so that groups have the least reason to leave, per member (the weak least core).
Stable: no group could pay less by leaving.
`);
  });

  it('shows ordinary amounts beside a huge stand-alone cost', async () => {
    const summary = await summaryOf({ sense: 'cost', values: [0, 1e18, 5.5, 7.25, 4, 9, 8, 12] });
    expect(summary).toContain('a total cost of 11.25');
  });

  it('gives side payments, and what an empty core costs', async () => {
    const summary = await summaryOf(GAMES.rivals);
    expect(summary).toContain('coalition 1 pays 2 to coalition 2');
    expect(summary).toContain(`Not stable: {A, B} could gain 2 by not making its side payment.
However the total is shared, some group could earn more on its own.
Every agent still gets more than alone.

What you can do (one is enough):
  - Agree on a fee of 1 for each agent that leaves. No group then gains by leaving.
  - Find a subsidy of 3 (25% of the total), and give 1 to each agent that stays.
`);
  });

  it('says what ruling out side payments costs', async () => {
    expect(await summaryOf(GAMES.rivals, { sidePayments: false })).toMatch(
      /ruled out, which raises .* from 1 to 1.5\./,
    );
    expect(await summaryOf(GAMES.pair, { sidePayments: false })).toContain('at no cost in stability');
  });

  it('does not call payoffs stable just because the core has some that are', async () => {
    const gloves = { agents: ['left', 'right', 'spare'], values: [0, 0, 0, 6, 0, 6, 0, 6] };
    const summary = await summaryOf(gloves, { payoff: 'shapley' });
    expect(summary).toMatch(/Not stable: \{left, right\} could gain 1 by.*Use --payoff weak-least-core/s);
    expect(summary).not.toMatch(/subsidy|However/);
  });

  it('does not call the grand coalition the best when it was asked for', async () => {
    const summary = await summaryOf({ values: [0, 5, 5, 8] }, { grandCoalition: true });
    expect(summary).toContain('All agents together, as asked, have a total value of 8, which is 2 (20%) less');
  });

  it('marks a provisional result, with its bound and gap if it has them', async () => {
    const summary = formatSummary(await provisional());
    expect(summary).toContain(
      'NOT PROVEN OPTIMAL. The run was stopped early. No structure costs less than 21, a gap of 9 (30%).',
    );
    expect(formatSummary({ ...(await provisional()), bound: 30, gap: 0 })).toContain(
      'as good as any, but the run was stopped before its payoffs',
    );
    expect(summary).toContain('Whether a group would rather leave was not checked.');
    expect(formatSummary(await provisional(null))).toMatch(/NOT PROVEN OPTIMAL.*there is no bound/);
  });

  it.each([
    [1e-9, /North +6e-9 +1e-8 +4e-9/],
    [1e13, /North +60,000,000,000,000 +100,000,000,000,000 +40,000,000,000,000/],
  ])('is readable in units of %d', async (unit, row) => {
    const values = GAMES.neighbours.values.map((value) => value * unit);
    expect(await summaryOf({ ...GAMES.neighbours, values })).toMatch(row);
  });

  it('lets no control code through', async () => {
    const result = await solved({ ...GAMES.rivals, agents: HOSTILE_NAMES });
    const summary = formatSummary(result, { readAs: 'column \u0007' });
    expect(summary.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(summary).toContain('\\u001b[2J');
  });

  it('lines up accents and wide letters', () => {
    const rows = ['abcd', 'e\u0301', '東京'].map((name) => [name, '1']);
    expect(alignColumns(rows, ['left', 'right'])).toEqual(['abcd  1', 'e\u0301     1', '東京  1']);
  });
});

it.each(['weak-least-core', 'least-core', 'nucleolus', 'prenucleolus', 'per-capita-nucleolus', 'shapley'])(
  'under %s, the fee that is advised is the least that holds every group',
  async (payoff) => {
    const random = new SeededRandom(7);
    for (const [sense, sidePayments] of [
      ['profit', true],
      ['cost', true],
      ['profit', false],
    ] as const) {
      const values = Array.from({ length: 32 }, (_, mask) =>
        mask === 0 ? 0 : 500 + Math.floor(200 * random.uniform()),
      );
      const sized = values.map(
        (value, mask) => value * (sizeOf(mask) === 2 ? (sense === 'cost' ? 1 : 4) : sizeOf(mask)),
      );
      const result = await solved({ sense, values: sized }, { payoff, sidePayments });
      const [, fee, payer] = /a fee of ([\d,.]+) for each (agent|group)/.exec(formatSummary(result));
      const gains = sized.slice(1, -1).map((value, index) => {
        const members = membersOf(index + 1);
        const gain = signOf(sense) * members.reduce((rest, agent) => rest - result.payoffs[agent], value);
        return payer === 'agent' ? gain / members.length : gain;
      });
      expect(Number(fee.replaceAll(',', ''))).toBeCloseTo(Math.max(...gains), 1);
    }
  },
);

describe('the CSV', () => {
  it('has a row for each agent, and marks a provisional result', async () => {
    expect(resultCsv(await provisional()))
      .toBe(`agent,coalition,coalition_value,payoff,stand_alone,gain,sense,payoff_rule,optimal
North,1,16,7,10,3,cost,equal-surplus,false
East,1,16,9,12,3,cost,equal-surplus,false
South,2,14,14,14,0,cost,equal-surplus,false
`);
  });

  it('keeps names as text and amounts unrounded', async () => {
    const result = await solved({ agents: HOSTILE_NAMES, values: [0, 0, 0, 0, 0, 0, 0, 1] });
    const rows = parse(resultCsv(result), { columns: true });
    expect(rows.map(({ payoff }) => Number(payoff))).toEqual(result.payoffs);
    expect(rows[1].agent).toBe(`'=1+1,"&amp;"\\u001b[2J`);
  });
});

it.each([
  [{ payoff: 'shapley' }, /Shapley value.*\n.*its best split earns. --grand-coalition takes/],
  [{ payoff: 'banzhaf' }, /Banzhaf value.*\n.*its best split earns. --grand-coalition takes/],
  [{ payoff: 'shapley', maxSize: 2 }, /its best split earns\.\n/],
])('a value of the cover is called so, with %j', async (options, sentence) => {
  expect(formatSummary(await solved(GAMES.rivals, options))).toMatch(sentence);
});

it('a split that ties with all together is called so, unless a rule asks for it', async () => {
  const game = { values: [0, 1, 1, 2] };
  expect(formatSummary(await solved(game))).toMatch(/together would earn the same.*--grand-coalition/);
  expect(formatSummary(await solved(game, { groups: 2 }))).not.toContain('--grand-coalition');
});
