import { gameFromPairs } from '@ddpstar/formats/from-pairs';
import { describe, expect, it } from 'vitest';
import { pairGrid } from './page/pair-grid.ts';
import { renderReport } from './page/report.ts';
import { formatSummary } from './summary.ts';
import { riders, solved } from './testing/results.ts';

const agents = ['Ash', 'Bay', 'Cob', 'Dew'];
const given = { agents, pairs: [[], [2], [1, 0], [0, 0, 0]] };
const pairs = { ...(await gameFromPairs(given)), wishes: [[1], [0], [0], []] };
const summaryOf = async (options, game = given) =>
  formatSummary(await solved(game, options), { pairs: game === given ? pairs : await gameFromPairs(game) });

it('tells whose wishes were met, and who got none', async () => {
  expect(await summaryOf({ minSize: 2, maxSize: 2 })).toContain(`
Coalition  Agent  Wishes met  Not met
1          Ash    Bay
           Bay    Ash
2          Cob    (none)      Ash
           Dew
Wishes met: 2 of 3. 2 agents got all of theirs. 1 agent got none: Cob.
`);
  expect(await summaryOf({ maxSize: 3 })).toContain('Everyone who made a wish got at least one.');
});

it('names the rules that part agents where nothing else does', async () => {
  const advice = 'add --max-size K or --groups K';
  const friends = { pairs: [[], [2], [1, 3]] };
  expect(await summaryOf({}, friends)).toMatch(new RegExp(`so everyone ends up together.*${advice}`));
  expect(await summaryOf({}, { pairs: [[], [-2], [-1, -3]], sense: 'cost' })).toContain('No pair has a cost above 0');
  expect(await summaryOf({ minSize: 2 })).toContain(advice);
  expect(formatSummary(await solved(friends))).toContain(advice);
  for (const options of [{ maxSize: 2 }, { groups: 2 }, { grandCoalition: true }, { apart: [agents.slice(2)] }])
    expect(await summaryOf(options)).not.toContain(advice);
  expect(await summaryOf({}, { pairs: [[], [2], [-1, 3]] })).not.toContain(advice);
});

describe('above 30 agents', () => {
  const exact = riders(40);
  exact.options.pairs = true;
  const open = { ...exact, epsilonBounds: [-1, 3], coreNonEmpty: null, tempted: [] };

  it.each([
    [
      exact,
      'Unstable',
      /one choice of many that are as stable\.\nNot stable.*\nHowever.*--payoff none.* subsidy of 120/s,
    ],
    [
      open,
      'Not proven',
      /between -1.00 and 3.00\.\nWhether these shares are stable is not proven\.\nNo group could save more than 3.00 per member by leaving\.\nIt is not known/,
    ],
    [
      { ...open, tempted: exact.tempted },
      'Unstable',
      /Not stable: \{rider 2\} could save 3.00 by leaving\.\n.*\nIt is not known whether any/,
    ],
    [
      { ...open, epsilonBounds: [1, 3], coreNonEmpty: false },
      'Unstable',
      /However the total is shared.* a subsidy of 120/s,
    ],
    [{ ...open, epsilonBounds: [-2, -1], epsilon: -1, coreNonEmpty: true }, 'Stable', /\nStable: no group/],
    [
      { ...exact, payoffRule: 'shapley', coreNonEmpty: true, tempted: [] },
      'Not proven',
      /is not proven\.\n\nWhat you can do.*Use --payoff weak-least-core[^\n]*\n$/s,
    ],
  ])('says of stability only what is proven: case %#', (result, word, sentence) => {
    expect(formatSummary(result)).toMatch(sentence);
    const page = renderReport(result, { title: 'Test' });
    expect(page).toContain(`<dt>Shares</dt><dd>${word}</dd>`);
    expect(page.includes('Why no shares are stable')).toBe(result.coreNonEmpty === false);
  });
});

it('draws many agents as the means of squares of pairs, in the order given', async () => {
  const all = Array.from({ length: 251 }, (_, agent) => agent);
  const game = await gameFromPairs({ pairs: all.map((one) => all.map((other) => ((one - other) % 2 ? -4 : 8))) });
  const { side, agentsPerCell, shades, darkest } = pairGrid(
    game,
    all.toSorted((one, other) => (one % 2) - (other % 2)),
  );
  expect([side, agentsPerCell, darkest]).toEqual([84, 3, 8]);
  expect([...shades]).toEqual(Array.from(shades, (_, at) => (at < 42 * 84 === at % 84 < 42 ? 4 : -2)));
});
