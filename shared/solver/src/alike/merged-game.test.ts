import fc from 'fast-check';
import { expect, test } from 'vitest';
import { games, seededRandom } from '../testing/games.ts';
import { plainCover, popcount, valuesOf } from '../testing/reference.ts';
import { guessKinds, isWorthMerging, kindsByStandAlone } from './kinds.ts';
import { mergeAlike, solveMerged } from './merged-game.ts';

const bestProperPartition = (values) => plainCover(values.with(values.length - 1, -Infinity)).cover.at(-1);

function someKinds(agentCount, most, seed) {
  const random = seededRandom(seed);
  const kinds = Array(most).fill(0);
  for (let agent = 0; agent < agentCount; agent++) kinds[Math.floor(most * random())] |= 1 << agent;
  return kinds.filter(Boolean);
}

/** The game in which each coalition is worth what the first of its mix is. */
function makeAlike(values, kinds) {
  const byMix = new Map();
  return values.map((value, mask) => {
    const mix = kinds.map((kind) => popcount(mask & kind)).join();
    if (!byMix.has(mix)) byMix.set(mix, value);
    return byMix.get(mix);
  });
}

function expectPartition({ masks, values }, table) {
  expect(masks.length).toBeGreaterThan(1);
  expect(masks.reduce((sum, mask) => sum + mask, 0)).toBe(table.length - 1);
  expect(masks.reduce((union, mask) => union | mask, 0)).toBe(table.length - 1);
  expect(Array.from(values, (value) => value + 0)).toEqual(Array.from(masks, (mask) => table[mask] + 0));
}

test('any kinds bound the game', () => {
  const property = fc.property(games(2, 9), fc.integer({ min: 1, max: 9 }), (game, most) => {
    const answer = solveMerged(valuesOf(game.values), someKinds(game.agentCount, most, game.seed));
    expectPartition(answer, game.values);
    expect(answer.bound).toBeGreaterThanOrEqual(bestProperPartition(game.values) - game.slack);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('interchangeable agents reach the bound, also as costs and under a size limit', () => {
  const sizes = fc.integer({ min: 1, max: 12 });
  const property = fc.property(games(2, 9), sizes, sizes, fc.constantFrom(1, -1), (game, most, maxSize, sign) => {
    const kinds = someKinds(game.agentCount, most, game.seed);
    const table = makeAlike(game.values, kinds);
    const permitted = table.map((value, mask) => (popcount(mask) > maxSize ? -Infinity : value));
    const stated = table.map((value) => sign * value);
    const answer = solveMerged(valuesOf(stated, { sign, maxSize }), kinds);
    expectPartition(answer, permitted);
    const best = bestProperPartition(permitted);
    expect(Math.abs(answer.bound - best)).toBeLessThanOrEqual(game.slack);
    expect(Math.abs(answer.values.reduce((sum, value) => sum + value) - best)).toBeLessThanOrEqual(game.slack);
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test('two kinds with mirrored roles are told apart, though they earn the same alone', () => {
  const [left, right] = [0b0101010101, 0b1010101010];
  const gloves = new Float64Array(2 ** 10).map((_, mask) => Math.min(popcount(mask & left), popcount(mask & right)));
  expect(kindsByStandAlone(new Float64Array(10), 0)).toEqual([left | right]);
  expect(guessKinds(valuesOf(gloves), 0)).toEqual([left, right]);
  expect(mergeAlike(valuesOf(gloves), 0).bound).toBe(5);
});

test('agents that all differ are not merged', () => {
  const standAlone = new Float64Array(12).map((_, agent) => agent);
  expect(isWorthMerging(kindsByStandAlone(standAlone, 0))).toBe(false);
  const distinct = new Float64Array(2 ** 12).map((_, mask) => (popcount(mask) > 1 ? mask : 0));
  expect(mergeAlike(valuesOf(distinct), 0)).toMatchObject({ masks: new Uint32Array(), bound: Infinity });
});
