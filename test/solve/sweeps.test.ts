// The rounds that large tables take, on tables small enough for the plain recurrence.
import { solve } from '@ddpstar/library/solve';
import { games, makeGame, SMOOTH_KINDS } from '@ddpstar/solver/testing/games';
import { plainCover, popcount } from '@ddpstar/solver/testing/reference';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Cluster, withoutStats } from '../simulation/cluster.ts';
import { expectOptimal } from './optimal.ts';

vi.mock(import('@ddpstar/library/jobs/submit'), async (original) => {
  const { submissionOf, ...rest } = await original();
  const sweepsFrom = ({ algorithm }) => (algorithm === 'pruned' ? 1 : undefined);
  return { ...rest, submissionOf: (...given) => ({ ...submissionOf(...given), sweepsFrom: sweepsFrom(given[1]) }) };
});
// Short lists and narrow sweeps make a small game as hard as a large one.
vi.mock(import('@ddpstar/solver/search/limits'), async (original) => ({
  ...(await original()),
  sweepLimits: (count) => ({ lengths: [2, 24, 2 ** (count - 5)], trialWork: 2e4, budget: 1e6, mostBytes: 2 ** 24 }),
}));

const RUNS = Number(process.env.DDPSTAR_SEEDS ?? 1);
const anyGames = (least, most) =>
  fc.oneof(games(least, most), games(least, most, SMOOTH_KINDS), games(least, most, ['dearAloneWhole', 'dearAlone']));

test('the structure is the best, on each of the paths', async () => {
  const paths = new Set();
  const rules = fc.constantFrom({}, {}, { maxSize: 4 }, { minSize: 2 }, { apart: [['1', '2']] }, { best: 2 });
  const property = fc.asyncProperty(anyGames(6, 12), rules, async (game, rule) => {
    const { minSize = 1, maxSize = 30, apart } = rule;
    const permitted = game.values.map((value, mask) =>
      popcount(mask) < minSize || popcount(mask) > maxSize || (apart && (mask & 3) === 3) ? -Infinity : value,
    );
    const best = plainCover(permitted).cover.at(-1);
    const solving = solve({ values: game.values }, { ...rule, audit: game.seed % 4 === 0 });
    if (best === -Infinity) return void (await expect(solving).rejects.toMatchObject({ name: 'InfeasibleError' }));
    const result = await solving;
    expectOptimal({ ...game, slack: game.slack && result.tolerance * 2 }, result, best);
    const searches = result.stats.rounds.filter(({ name }) => /^search\.\d/.test(name));
    const byOne = searches.filter(({ work }) => work.filter(Boolean).length === 1).map(({ work }) => Math.max(...work));
    if (byOne.includes(game.values.length / 2)) paths.add('sides');
    paths.add(
      result.stats.fellBack ? 'fall-back' : searches.length === 0 ? 'prices' : byOne.length > 2 ? 'sweeps' : 'short',
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 200 * RUNS });
  expect([...paths].sort()).toEqual(['fall-back', 'prices', 'short', 'sides', 'sweeps']);
});

test('rules on the cover give the same payoffs from unions as from the whole cover', async () => {
  const paths = new Set();
  const options = fc.record({
    payoff: fc.constantFrom('least-core', 'nucleolus', 'prenucleolus', 'per-capita-nucleolus'),
    sidePayments: fc.constantFrom(true, true, false),
  });
  const property = fc.asyncProperty(anyGames(4, 10), options, async ({ values }, asked) => {
    const [quick, whole] = [
      await solve({ values }, asked),
      await solve({ values }, { ...asked, algorithm: 'ddp-star' }),
    ];
    // Without side payments, a tie between structures changes the payoffs.
    if (!asked.sidePayments && JSON.stringify(quick.structure) !== JSON.stringify(whole.structure)) return;
    const slack = 100 * Math.max(quick.tolerance, whole.tolerance);
    const amounts = ({ payoffs, epsilon }) => [...payoffs, epsilon];
    amounts(quick).forEach((amount, at) => expect(Math.abs(amount - amounts(whole)[at])).toBeLessThanOrEqual(slack));
    if (!quick.coreNonEmpty) paths.add(quick.stats.synergyCoalitions === null ? 'unions' : 'whole');
  });
  await fc.assert(property, { seed: 2, numRuns: 120 * RUNS });
  expect([...paths].sort()).toEqual(['unions', 'whole']);
});

test.each(SMOOTH_KINDS)('replicas give the embedded result for %s, also if one takes over', async (kind) => {
  const [game, options] = [{ kind, agentCount: 11, seed: 3 }, { payoff: 'prenucleolus' }];
  const embedded = await solve({ values: makeGame(kind, 11, 3).values }, options);
  const cluster = new Cluster(1).start({ replicas: 3 });
  const { result } = cluster.submit(game, options);
  await cluster.runUntil(() => cluster.bus.stored.some(({ subject }) => subject.includes('.price.2.')));
  cluster.crash(cluster.replicas[0]);
  await cluster.runUntil(() => cluster.bus.stored.some(({ subject }) => subject.endsWith('.end')));
  await cluster.runFor(2000);
  expect(withoutStats(await result)).toEqual(withoutStats(embedded));
});
