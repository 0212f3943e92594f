import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinLists } from '../lists.ts';
import { games, makeGame, seededRandom } from '../testing/games.ts';
import { popcount, priceOf, valuesOf } from '../testing/reference.ts';
import { blockLength, blockShare } from './blocks.ts';
import { leastSlackBySize } from './by-size.ts';
import { scanShare } from './scan.ts';
import { surveyShare } from './survey.ts';

// Whole values and prices in eighths have exact sums, so ties are ties.
const wholeGames = games(1, 10, ['ties', 'bySize', 'threshold', 'zero']);

function plainScan(values, maxSize, agent, { prices, floor, limit, varied, alone }) {
  const { first, end } = blockShare(prices.length, agent);
  const blockOf = (mask) => Math.floor(mask / blockLength(prices.length));
  const excess = (mask) => values[mask] - priceOf(mask, prices);
  const isBeaten = (mask) =>
    alone?.some(
      (own, member) =>
        1 << member < blockLength(prices.length) &&
        mask & (1 << member) &&
        mask > 1 << member &&
        values[mask] <= values[mask ^ (1 << member)] + own,
    );
  const wanted = [...values.keys()]
    .slice(Math.max(1, first), Math.min(values.length - 1, end))
    .filter((mask) => popcount(mask) <= maxSize && excess(mask) > floor && !isBeaten(mask))
    .sort((a, b) => excess(b) - excess(a) || a - b);
  const blocks = new Set();
  const kept = wanted.filter((mask) => !varied || blocks.size < blocks.add(blockOf(mask)).size).slice(0, limit);
  return { masks: kept.sort((a, b) => a - b), leftOut: wanted.slice(limit).map(excess) };
}

test('block shares tile the table', () => {
  for (let n = 1; n <= 30; n++) {
    const shares = Array.from({ length: n }, (_, agent) => blockShare(n, agent)).sort(
      (a, b) => a.end - b.end || a.first - b.first,
    );
    expect(shares.map(({ first }) => first)).toEqual([0, ...shares.slice(0, -1).map(({ end }) => end)]);
    expect(shares.at(-1).end).toBe(2 ** n);
  }
});

test('a run of scans equals the plain scan, whatever the ceilings let it skip', () => {
  let skipped = 0;
  const property = fc.property(
    wholeGames,
    fc.constantFrom(1, -1),
    fc.oneof(fc.integer({ min: 1, max: 10 }), fc.constant(Infinity)),
    (game, sign, maxSize) => {
      const random = seededRandom(game.seed);
      const source = valuesOf(
        game.values.map((value) => sign * value),
        maxSize < Infinity ? { sign, maxSize } : { sign },
      );
      const agent = game.seed % game.agentCount;
      let prices = new Float64Array(game.agentCount).fill(1);
      let { ceilings } = surveyShare(source, agent);
      for (let round = 0; round < 24; round++) {
        prices = prices.map((price) => price + Math.floor(3 * random() - 1) / 8);
        const floor = [-Infinity, 0, 1][round % 3];
        const varied = random() < 0.5;
        const alone = varied || random() < 0.5 ? undefined : prices.map((_, member) => game.values[1 << member]);
        const query = { prices, floor, settled: [], limit: Math.ceil(6 * random()), varied, alone };
        const scan = scanShare(source, agent, query, ceilings);
        const plain = plainScan(game.values, maxSize, agent, query);
        expect([...scan.answer.masks]).toEqual(plain.masks);
        expect([...scan.answer.values].map((value) => value + 0)).toEqual(plain.masks.map((mask) => game.values[mask]));
        if (!query.varied) expect(Math.max(...plain.leftOut)).toBeLessThanOrEqual(scan.answer.cutoff);
        const fresh = scanShare(source, agent, query);
        expect(scan.answer).toEqual(fresh.answer);
        skipped += fresh.coalitionsRead - scan.coalitionsRead;
        ceilings = scan.ceilings;
      }
    },
  );
  fc.assert(property, { seed: 2, numRuns: 80 });
  expect(skipped).toBeGreaterThan(0);
});

test('settled coalitions and their span are left out', () => {
  const source = valuesOf(Float64Array.of(0, 1, 1, 9, 8, 2, 3, 9));
  const query = { prices: new Float64Array(3), floor: 0, settled: [3, 7], limit: 9, varied: false };
  expect([0, 1, 2].flatMap((agent) => [...scanShare(source, agent, query).answer.masks]).sort()).toEqual([1, 2, 5, 6]);
});

test('a sample has true values, and about as many coalitions of each size', () => {
  const { values } = makeGame('spread', 18, 1);
  const samples = Array.from({ length: 18 }, (_, agent) => surveyShare(valuesOf(values), agent, true).survey.sample);
  const { masks, values: drawn } = joinLists(samples);
  expect(drawn).toEqual(Float64Array.from(masks, (mask) => values[mask]));
  const counts = Array.from({ length: 19 }, (_, size) => masks.filter((mask) => popcount(mask) === size).length);
  expect([counts[0], counts[18]]).toEqual([0, 0]);
  // 512 draws for 19 sizes.
  expect(Math.min(...counts.slice(1, 18))).toBeGreaterThan(12);
  expect(Math.max(...counts)).toBeLessThan(45);
});

test('the least slack by size equals the plain loop', () => {
  const property = fc.property(wholeGames, ({ values, agentCount }) => {
    const prices = Float64Array.from({ length: agentCount }, (_, agent) => 1 + agent / 8);
    const expected = Array(agentCount + 1).fill(Infinity);
    for (let mask = 1; mask < values.length - 1; mask++) {
      expected[popcount(mask)] = Math.min(expected[popcount(mask)], priceOf(mask, prices) - values[mask]);
    }
    const shares = Array.from(prices, (_, agent) => leastSlackBySize(valuesOf(values), agent, prices));
    expect(expected.map((_, size) => Math.min(...shares.map((share) => share[size])))).toEqual(expected);
  });
  fc.assert(property, { seed: 3 });
});
