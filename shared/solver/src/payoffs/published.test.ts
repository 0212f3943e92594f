import { membersOf, sizeOf } from '@ddpstar/game/coalition';
import { describe, expect, it } from 'vitest';
import published from './testing/published-games.json' with { type: 'json' };
import { settleTable } from './testing/table-oracle.ts';

const RULES = {
  shapley: 'shapley',
  nucleolus: 'nucleolus',
  prenucleolus: 'prenucleolus',
  perCapitaNucleolus: 'per-capita-nucleolus',
  leastCoreEpsilon: 'least-core',
};

describe.each(published.games)('$name', ({ sense, order, values, expected, decimals }) => {
  const sign = sense === 'cost' ? -1 : 1;
  const masks = values.map((_, index) => index + 1);
  const spelling = (mask) => membersOf(mask).join('');
  if (order === 'lexicographic') masks.sort((a, b) => sizeOf(a) - sizeOf(b) || spelling(a).localeCompare(spelling(b)));
  const table = new Float64Array(values.length + 1);
  masks.forEach((mask, index) => (table[mask] = sign * values[index]));

  it.each(Object.entries(expected))('has the published %s', async (name, answer) => {
    const { payoffs, epsilon } = await settleTable(table, RULES[name], { grandCoalition: true });
    const errors = Array.isArray(answer)
      ? answer.map((payoff, agent) => sign * payoffs[agent] - payoff)
      : [epsilon - answer];
    expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(10 ** -decimals);
  });
});
