import { maskOf, membersOf, sumOver } from '@ddpstar/game/coalition';
import { InfeasibleError } from '@ddpstar/game/errors';
import { listRules, permits, rulesOf } from '@ddpstar/game/rules';
import { gameFromValues } from '@ddpstar/game/from-values';
import { gameFromCoalitions } from '@ddpstar/formats/from-coalitions';
import { generateGame } from '@ddpstar/formats/generate';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { GAMES, provisional, solved } from '@ddpstar/report/testing/results';
import { plainGame } from '../verify/load-game.ts';
import { bestPartitionValue, drawnRules, gameOf, partitionsOf, ringGame, tables } from '@ddpstar/verify/testing/games';
import { explain, groupOf } from './explain.ts';
import { explanationText } from './explanation-text.ts';
import { withFewestChanges } from './fewest-changes.ts';

const explained = (game, result, group) =>
  explain(plainGame(gameFromValues(game), listRules(result.options, result.agents), 'game'), result, membersOf(group), {
    threads: 1,
  });

async function textOf(game, group, given?) {
  const result = given ?? (await solved(game));
  return explanationText(await explained(game, result, group), result);
}

it('agrees with trying every partition', async () => {
  const property = fc.asyncProperty(
    tables(6),
    fc.constantFrom('profit', 'cost'),
    fc.nat(),
    async (table, sense, draw) => {
      const [game, everyone, sign] = [gameOf(table, sense), table.length - 1, sense === 'cost' ? -1 : 1];
      const group = 1 + (draw % everyone);
      const result = await solved(game);
      const { payoff, together, bestSplit, forced } = await explained(game, result, group);
      const expectClose = (amount, expected) =>
        expect(Math.abs(amount - expected)).toBeLessThanOrEqual(100 * result.tolerance + 1e-14 * Math.abs(expected));

      expect(payoff).toBe(sumOver(group, result.payoffs));
      expectClose(sign * bestSplit.value, bestPartitionValue(table, group));
      expectClose(bestSplit.gain, bestPartitionValue(table, group) - sign * payoff);
      if (table[group] === -Infinity) return void expect([together, forced]).toEqual([null, null]);
      expectClose(together.gain, table[group] - sign * payoff);
      expectClose(forced.gain, table[group] + bestPartitionValue(table, everyone ^ group) - sign * result.value);
      const masks = forced.structure.map(({ members }) => maskOf(members.map((name) => game.agents.indexOf(name))));
      expect(masks[0]).toBe(group);
      expect(masks.reduce((all, mask) => all + mask)).toBe(everyone);
      expectClose(
        sign * forced.value,
        masks.reduce((total, mask) => total + table[mask], 0),
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

it('forces a group within the rules, as trying every partition does', async () => {
  const outcomes = new Set();
  for (let seed = 0; seed < 30; seed++) {
    const table = generateGame('uniform', 6, seed);
    const game = gameOf(table, 'profit');
    const stated = drawnRules(game.agents, seed);
    const result = await solved(game, stated).catch((error) => void expect(error).toBeInstanceOf(InfeasibleError));
    if (!result) continue;
    const rules = rulesOf(stated, game.agents);
    const permitted = table.map((value, mask) => (permits(rules, membersOf(mask)) ? value : -Infinity));
    for (const group of [63, 1 + ((seed * 11) % 62), 3 << (seed % 5)]) {
      const { forbiddenBy, forced } = await explained(game, result, group);
      const totals = partitionsOf(permitted, 63)
        .filter(
          (masks) => masks.includes(group) && masks.length >= rules.fewestGroups && masks.length <= rules.mostGroups,
        )
        .map((masks) => masks.reduce((total, mask) => total + table[mask], 0));
      expect(forbiddenBy !== null).toBe(permitted[group] === -Infinity);
      expect(forced?.value).toEqual(totals.length > 0 ? expect.closeTo(Math.max(...totals), 8) : undefined);
      outcomes.add(forbiddenBy ? 'forbidden' : forced ? 'forced' : 'no structure');
    }
  }
  expect(outcomes.size).toBe(3);
});

it.each([
  [{ apart: [['East', 'North']] }, 'as the rule apart East,North forbids it.'],
  [{ together: [['North', 'South']] }, 'as the rule together North,South forbids it.'],
  [{ minSize: 3 }, 'as the rule min-size 3 forbids it.'],
  [{ groups: 3 }, 'as no structure with it keeps the rules: groups 3.'],
])('says what keeps a group from forming under %j', async (rules, reason) => {
  expect(await textOf(GAMES.neighbours, 0b011, await solved(GAMES.neighbours, rules))).toContain(reason);
});

it('tells a group why it should stay', async () => {
  expect(await textOf(GAMES.neighbours, 0b011))
    .toBe(`{North, East} has no reason to go it alone: at best it would pay 2 more.

It pays now               14  North: 6, East: 8
Alone, as one coalition   16  2 more
Alone, at its best split  16  2 more, by staying as one

If it were forced to form, the lowest total cost would be 30: 6 more than the result's 24.
The structure would be {North, East} {South}.
`);
});

it('admits that a group would gain, that it is forbidden, or that the result is provisional', async () => {
  expect(await textOf(GAMES.rivals, 0b101)).toContain('{A, C} could gain 2 by going it alone.');
  expect(await textOf({ values: [0, 1, 2, null] }, 0b11)).toMatch(
    /forbidden\n.*the same, as \{1\} \{2\}\n\nIt cannot be forced/,
  );
  expect(await textOf(GAMES.neighbours, 0b001, await provisional())).toContain('NOT PROVEN OPTIMAL');
});

describe('in a list', () => {
  async function asked(game, names, options = {}) {
    const result = await solved(game, options);
    const plain = plainGame(await gameFromCoalitions(game), [], 'game');
    const explanation = await explain(plain, result, await groupOf([names], result.agents), { threads: 1 });
    return { ...explanation, result, text: explanationText(explanation, result) };
  }
  const listing = (groups) => groups.map(([names, value]) => ({ members: names.split(','), value }));
  const loners = listing(Array.from({ length: 40 }, (_, agent) => [`z${agent}`, 1]));

  it('forces a group as the game without its rivals does', async () => {
    const game = ringGame(45, 1);
    const { forced, bestSplit } = await asked(game, 'r3,r4,r5');
    const inside = ({ members }) => members.filter((name) => /^r[345]$/.test(name)).length;
    const without = { ...game, coalitions: game.coalitions.filter((coalition) => inside(coalition) % 3 === 0) };
    expect(forced.value).toBe((await solved(without, { payoff: 'none' })).value);
    expect(forced.structure.flatMap(({ members }) => members).sort()).toEqual(game.agents.toSorted());
    const valueOf = (names) => game.coalitions.find(({ members }) => members.join() === names).value;
    expect(bestSplit.value).toBe(Math.min(valueOf('r3,r4,r5'), valueOf('r3') + valueOf('r4,r5')));
  });

  it('says that a group has no split, or leaves the rest with no structure', async () => {
    const game = {
      coalitions: [
        ...listing([
          ['A,B', 5],
          ['C,D', 5],
          ['B,C', 9],
        ]),
        ...loners,
      ],
    };
    const apart = await asked(game, 'A,D');
    expect(apart).toMatchObject({ together: null, bestSplit: null, forced: null });
    expect(apart.text).toContain('{A, D} cannot go it alone');
    const stranding = await asked(game, 'B,C');
    expect(stranding).toMatchObject({ together: { value: 9 }, bestSplit: { value: 9 }, forced: null });
    expect(stranding.text).toContain('the other agents would be left with no structure');
  });

  it('shows only what would change, also for a result without payoffs', async () => {
    const game = {
      coalitions: [
        ...listing([
          ['A,B', 5],
          ['C,D', 5],
          ['B,C', 6],
          ['A,D', 1],
        ]),
        ...loners,
      ],
    };
    const { text, payoff, together } = await asked(game, 'B,C', { payoff: 'none' });
    expect([payoff, together]).toEqual([null, { value: 6, gain: null }]);
    expect(text).toBe(`On its own {B, C} would earn 6 at best. The result has no payoffs to compare that with.

Alone, as one coalition   6
Alone, at its best split  6  by staying as one

If it were forced to form, the best total would be 47: 3 less than the result's 50.
It would change 2 of the result's 42 coalitions.
Ended:  {A, B} {C, D}
Formed: {B, C} {A, D}
`);
  });

  it("keeps the result's coalitions where others only tie, unless that breaks the count", () => {
    const now = listing([
      ['A,B', 2],
      ['C,D', 2],
      ['E,F', 2],
    ]);
    const forced = listing([
      ['A', 0],
      ['B', 0],
      ['C', 1],
      ['D', 1],
      ['E', 1],
      ['F', 2],
    ]);
    const upFrom = (fewest) =>
      withFewestChanges(
        forced,
        now,
        (total, than) => total > than,
        (count) => count >= fewest,
      );
    expect([upFrom(5), upFrom(6)]).toEqual([forced.toSpliced(2, 2, now[1]), forced]);
  });
});

it('reads a group however it is spelled, and names a stranger', async () => {
  const agents = ['A', 'B b', 'Smith, Inc.', 'Juniper'];
  const spellings = [['A,B b'], ['{B b, A}'], ['A', 'Smith, Inc.'], ['A,A']];
  expect(await Promise.all(spellings.map((entries) => groupOf(entries, agents)))).toEqual([
    [0, 1],
    [0, 1],
    [0, 2],
    [0],
  ]);
  await expect(groupOf(['A,Smith, Inc.'], agents)).rejects.toThrow(
    /no agent is named "Smith".*a --coalition of its own/,
  );
  await expect(groupOf([''], agents)).rejects.toThrow('no agent is named "". The agents are "A"');
  await expect(groupOf(['A,junipr'], agents)).rejects.toThrow('Did you mean "Juniper"?');
});
