import fc from 'fast-check';
import { expect, test } from 'vitest';
import { games, makeGame } from '../testing/games.ts';
import { plainCover, popcount, valuesOf } from '../testing/reference.ts';
import { coverStretch } from './cover-stretch.ts';
import { allocateCover, CoverTable, SYNERGY_FLAG } from './cover-table.ts';
import { searchGrandRanges } from './grand-range.ts';
import { stretchesOf } from './groups.ts';

function computeCover(game, { agentCount = game.agentCount, exhaustive = false } = {}) {
  const table = new CoverTable(allocateCover(agentCount));
  const splits = new Map();
  const tally = { splitOperations: 0, splitsEvaluated: 0 };
  for (let size = 1; size <= agentCount; size++) {
    for (const stretch of stretchesOf(agentCount, size)) {
      const request = {
        memory: table.memory,
        size,
        stretch,
        agents: 1,
        tie: game.slack / 10,
        exhaustive,
        withSplits: true,
      };
      const [results] = coverStretch(valuesOf(game.values), request);
      table.store(results);
      results.masks.forEach((mask, index) => splits.set(mask & ~SYNERGY_FLAG, results.splits[index]));
      tally.splitOperations += results.splitOperations;
      tally.splitsEvaluated += results.splitsEvaluated;
    }
  }
  return { table, splits, ...tally };
}

test('both split kernels equal the plain recurrence', () => {
  let skipped = 0;
  const property = fc.property(games(1, 12), fc.boolean(), (game, exhaustive) => {
    const { table, splits, splitOperations, splitsEvaluated } = computeCover(game, { exhaustive });
    const plain = plainCover(game.values);
    const isRight = (mask) => {
      const part = splits.get(mask);
      const reached = part === 0 ? game.values[mask] : table.cover[part] + table.cover[mask ^ part];
      const sameW = game.slack > 0 || table.isSynergy(mask) === (plain.synergy[mask] === 1);
      return sameW && [reached, table.cover[mask]].every((value) => Math.abs(value - plain.cover[mask]) <= game.slack);
    };
    expect([...game.values.keys()].slice(1).filter((mask) => !isRight(mask))).toEqual([]);
    expect(splitOperations).toBe((3 ** game.agentCount - 2 ** (game.agentCount + 1) + 1) / 2);
    if (exhaustive) expect(splitsEvaluated).toBe(splitOperations);
    skipped += splitOperations - splitsEvaluated;
  });
  fc.assert(property, { seed: 5, numRuns: 150 });
  expect(skipped).toBeGreaterThan(0);
});

test('in an additive game with decimals, only single agents are synergies', () => {
  const { table } = computeCover(makeGame('additive', 10, 1));
  expect([...table.cover.keys()].filter((mask) => table.isSynergy(mask)).map(popcount)).toEqual(Array(10).fill(1));
});

test('a cover without the last agent still gives the best split of N', () => {
  const property = fc.property(games(2, 9), (game) => {
    const { table } = computeCover(game, { agentCount: game.agentCount - 1 });
    const best = searchGrandRanges(valuesOf(game.values), table.memory, [
      { after: 0, last: game.values.length / 2 - 1 },
    ]);
    const expected = plainCover(game.values.with(-1, -Infinity)).cover.at(-1);
    expect(Math.abs(best.value - expected)).toBeLessThanOrEqual(game.slack);
  });
  fc.assert(property, { seed: 6, numRuns: 150 });
});
