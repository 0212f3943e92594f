import fc from 'fast-check';
import { expect, test } from 'vitest';
import { totalOf } from '../lists.ts';
import { findPrices } from '../payoffs/prices.ts';
import { spanTest } from '../payoffs/span.ts';
import { ListOracle } from '../payoffs/testing/table-oracle.ts';
import { sweepLimits } from '../search/limits.ts';
import { ceilingOf, forAnyCount } from '../search/pricing.ts';
import { MOST_SURVIVORS } from '../search/survivors.ts';
import { games, makeGame, seededRandom, SMOOTH_KINDS } from '../testing/games.ts';
import { plainCover, priceOf, properList } from '../testing/reference.ts';
import { precisionOf } from '../tolerance.ts';
import { searchByCounts } from './count-tree.ts';
import { withCandidates } from './kernel.ts';
import { findUnions } from './unions.ts';

const anyGames = (least, most) =>
  fc
    .oneof(games(least, most), games(least, most, [...SMOOTH_KINDS, 'dearAloneWhole', 'neverAlone']))
    .map((game) => (game.scale < Infinity ? game : { ...game, scale: game.agentCount, slack: 1e-9 }));

/** At the least prices, or at any: those are raised until no slack is negative. */
async function candidatesOf({ values, agentCount, scale, seed }, isTight) {
  const list = properList(values);
  const oracle = new ListOracle(agentCount, [...list.masks], (mask) => values[mask]);
  const random = seededRandom(seed);
  const prices = isTight
    ? (await findPrices(oracle, values.at(-1))).prices
    : oracle.standAlone.map(() => (scale / agentCount) * (0.9 + 0.2 * random()));
  return { list, listedSlack: Infinity, pricing: forAnyCount(prices), standAlone: oracle.standAlone, margin: 0 };
}

function requestFor(game, candidates, more) {
  const precision = game.slack === 0 ? { tie: 0, step: 1 } : precisionOf(game.agentCount, game.scale, NaN);
  const goal = { precision, incumbent: -Infinity, incumbentMasks: new Uint32Array(), least: -1e302, budget: Infinity };
  return { ...candidates, ...goal, trialWork: 0, mostBytes: 2 ** 28, ...more };
}

const bestSplit = ({ values }) => plainCover(values.with(-1, -Infinity)).cover.at(-1);

test('the search by counts finds the best partition', async () => {
  const property = fc.asyncProperty(anyGames(2, 11), fc.boolean(), async (game, isTight) => {
    const found = searchByCounts(requestFor(game, await candidatesOf(game, isTight)));
    expect(found.complete).toBe(true);
    const best = bestSplit(game);
    if (best === -Infinity) return void expect(found.masks).toHaveLength(0);
    expect(found.masks.reduce((sum, mask) => sum + mask, 0)).toBe(game.values.length - 1);
    expect(found.masks.reduce((union, mask) => union | mask, 0)).toBe(game.values.length - 1);
    expect([...found.values]).toEqual([...found.masks].map((mask) => game.values[mask]));
    expect(Math.abs(totalOf(found.values) - best)).toBeLessThanOrEqual(game.slack);
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

test('it finds a partition that is better by the least step, and no other', async () => {
  const property = fc.asyncProperty(games(8, 12, ['smooth', 'steps', 'ties', 'hugeWhole']), async (game) => {
    const [candidates, best] = [await candidatesOf(game, true), bestSplit(game)];
    expect(totalOf(searchByCounts(requestFor(game, candidates, { incumbent: best - 1 })).values)).toBe(best);
    expect(searchByCounts(requestFor(game, candidates, { incumbent: best })).masks).toHaveLength(0);
  });
  await fc.assert(property, { seed: 2, numRuns: 80 });
});

test.each([{ budget: 5000 }, { mostBytes: 1000 }, { listedSlack: 0 }])(
  'it says so if %o cuts it short',
  async (limit) => {
    const game = makeGame('heavyTail', 12, 1);
    expect(searchByCounts(requestFor(game, await candidatesOf(game, false), limit)).complete).toBe(false);
  },
);

/** The best total of a partition into proper coalitions, by how many of them count. */
function bestByCount(values, counts) {
  const best = Array.from(values, (_, open) => (open === 0 ? [0] : []));
  for (let open = 1; open < values.length; open++) {
    for (let part = open; part > 0; part = (part - 1) & open) {
      if (!(part & open & -open) || part === values.length - 1) continue;
      best[open ^ part].forEach((total, count) => {
        const place = count + Number(counts(part));
        best[open][place] = Math.max(best[open][place] ?? -Infinity, total + values[part]);
      });
    }
  }
  return best.at(-1);
}

test('a limit on a count lowers the ceiling, but never below a partition that keeps it', async () => {
  let lowered = 0;
  const limits = fc.record({ side: fc.constantFrom(1, -1), share: fc.constantFrom(-Infinity, 0.21, 0.53) });
  const property = fc.asyncProperty(games(4, 8, SMOOTH_KINDS), limits, async (game, { side, share }) => {
    // No coalition is dropped, so that every partition counts.
    const candidates = { ...(await candidatesOf(game, true)), margin: -Infinity };
    const gainOf = (mask) => game.values[mask] - priceOf(mask, candidates.standAlone);
    const gain = share * Math.max(1e-3, ...Array.from(candidates.list.masks, gainOf));
    const totals = bestByCount(game.values, (mask) => gainOf(mask) >= gain);
    withCandidates(candidates, (kernel, all, raised) => {
      const plain = kernel.newProgram(game.agentCount, game.scale);
      kernel.solve(plain, kernel.copyOf(all));
      const rows = [...Array(game.agentCount).keys()].filter((row) => kernel.gainAt(plain, row) >= gain);
      const taken = rows.reduce((sum, row) => sum + kernel.shareAt(plain, row), 0);
      const count = side > 0 ? Math.floor(taken + 1e-6) + 1 : Math.ceil(taken - 1e-6) - 1;
      kernel.solve(kernel.withLimit(plain, gain, side, count), kernel.copyOf(all));
      const best = Math.max(...totals.filter((_, own) => side * own >= side * count));
      expect(ceilingOf(raised) - kernel.floor.value).toBeGreaterThanOrEqual(best);
      if (best > -Infinity && kernel.floor.value > 1e-3 * game.scale) lowered++;
    });
  });
  await fc.assert(property, { seed: 3, numRuns: 200 });
  expect(lowered).toBeGreaterThan(40);
});

const NO_LIMITS = { budget: Infinity, mostBytes: 2 ** 28 };

test('unions are the sets whose cover has an excess above the floor', async () => {
  const seen = new Set();
  const kinds = ['smooth', 'steps', 'ties', 'bySize', 'threshold'];
  const property = fc.asyncProperty(games(2, 9, kinds), fc.constantFrom(2, 1000), async (game, width) => {
    const { values, agentCount, scale, seed } = game;
    const random = seededRandom(seed);
    const tight = await candidatesOf(game, true);
    // Eighths have exact sums.
    const prices = tight.pricing.prices.map((price) => Math.round(8 * (price - 0.1 * scale * (random() - 0.2))) / 8);
    const floor = Math.round(0.02 * scale * agentCount * (2 * random() - 0.5));
    const settled = [values.length - 1, 1 + Math.floor(random() * (values.length - 2))];
    const pricing = forAnyCount(tight.pricing.prices.map((price, agent) => Math.max(price, prices[agent])));
    const found = findUnions({ ...tight, pricing, width, ...NO_LIMITS, query: { prices, floor, settled } });

    const { cover } = plainCover(values);
    const isSettled = spanTest(settled, agentCount);
    const wanted = [...cover.keys()].filter((mask) => !isSettled(mask) && cover[mask] - priceOf(mask, prices) > floor);
    expect(wanted).toEqual(expect.arrayContaining([...found.masks]));
    found.masks.forEach((mask, at) => expect(found.values[at]).toBeLessThanOrEqual(cover[mask]));
    seen.add(`${found.complete} ${wanted.length > 0}`);
    if (!found.complete) return;
    expect([...found.masks.toSorted()]).toEqual(wanted);
    expect([...found.values].map((value) => value + 0)).toEqual([...found.masks].map((mask) => cover[mask] + 0));
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
  expect([...seen]).toEqual(expect.arrayContaining(['true true', 'true false', 'false true']));
});

test.each([{ budget: 1000 }, { mostBytes: 50_000 }])('a search for unions ends at %o, and says so', async (limit) => {
  const candidates = await candidatesOf(makeGame('ties', 12, 1), true);
  const query = { prices: new Float64Array(12), floor: 0 };
  const request = { ...candidates, ...NO_LIMITS, query, width: Infinity };
  const [all, some] = [findUnions(request), findUnions({ ...request, ...limit })];
  expect([all.complete, some.complete]).toEqual([true, false]);
  expect(some.steps).toBeLessThan(all.steps / 2);
});

test.each([21, 23, 29, 30])('the longest lists of %i agents can still be ranked', (agentCount) => {
  const longest = Math.max(...sweepLimits(agentCount).lengths);
  expect(agentCount * (longest + 1)).toBeLessThanOrEqual(MOST_SURVIVORS);
});
