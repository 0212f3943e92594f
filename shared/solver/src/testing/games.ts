import fc from 'fast-check';
import { popcount, priceOf } from './reference.ts';

/** Mulberry32. */
export function seededRandom(seed) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Each gives the value of a coalition. `whole` kinds have exact sums. `byName` kinds come only when asked for. */
const KINDS = {
  spread: { value: ({ size, random }) => size * random() },
  heavyTail: { value: ({ size, random }) => -size * Math.log(1 - random()) },
  negative: { value: ({ size, random }) => -size * (1 + random()) },
  mixedSigns: { value: ({ size, random }) => size * (random() - 0.5) },
  additive: { value: ({ mask, tenths }) => priceOf(mask, tenths) },
  decimalTies: { value: ({ size, random }) => 0.1 * Math.floor((size + 2) * random()) },
  tiny: { value: ({ size, random }) => 1e-9 * size * random() },
  huge: { value: ({ size, random }) => 1e15 * size * random() },
  penalties: { value: ({ size, random }) => (size > 1 && random() < 0.3 ? -1e18 : size * random()) },
  forbidden: { value: ({ size, random }) => (size > 1 && random() < 0.7 ? -Infinity : size * random()) },
  ties: { whole: true, value: ({ size, random }) => Math.floor((size + 2) * random()) },
  bySize: { whole: true, value: ({ size, bySize }) => 3 * bySize[size] },
  threshold: { whole: true, value: ({ mask, tenths }) => Number(priceOf(mask, tenths) >= 1) },
  zero: { whole: true, value: () => 0 },
  // The differences lie far below the tolerance, and still count.
  hugeWhole: { whole: true, value: ({ size, random }) => 7e14 * size + Math.floor(3 * size * random()) },
  dearAlone: { byName: true, value: ({ size, random }) => (size > 1 ? size * random() : -1e15) },
  dearAloneWhole: {
    byName: true,
    whole: true,
    value: ({ size, random }) => Math.floor(9 * size * random()) - (size > 1 ? 0 : 1e12),
  },
  smooth: {
    byName: true,
    whole: true,
    value: ({ mask, size, tenths }) => -Math.round(1e4 * Math.sqrt(priceOf(mask, tenths)) + 200 * size * size),
  },
  // Pay by steps of the members' summed skill, less wages. Rounding leaves near ties.
  steps: {
    byName: true,
    whole: true,
    value: ({ mask, tenths, wages }) =>
      Math.round(1e4 * ([1.3, 1.9, 2.6].filter((need) => priceOf(mask, tenths) >= need).length - priceOf(mask, wages))),
  },
  // Whole vehicles, each at the rate of the dearest member.
  loads: {
    byName: true,
    value: ({ mask, size, tenths, wages }) =>
      -Math.ceil(priceOf(mask, tenths) / 1.25) * (1 + Math.max(...wages.filter((_, agent) => (mask >> agent) & 1))) -
      0.01 * size * size,
  },
  neverAlone: {
    byName: true,
    value: ({ mask, size, random }) => (size > 1 || mask === 1 ? size * random() : -Infinity),
  },
};

export function makeGame(kind, agentCount, seed) {
  const random = seededRandom(seed);
  const tenths = Array.from({ length: agentCount }, () => Math.ceil(9 * random()) / 10);
  const bySize = Array.from({ length: agentCount + 1 }, (_, size) => size + Math.floor(3 * random()));
  const wages = tenths.map((_, agent) => (Math.sqrt(agent + 2 + (seed % 1000)) % 1) / 4);
  const values = Float64Array.from({ length: 2 ** agentCount }, (_, mask) =>
    mask === 0 ? 0 : KINDS[kind].value({ mask, size: popcount(mask), random, tenths, bySize, wages }),
  );
  const scale = values.reduce((most, value, mask) => Math.max(most, popcount(mask) === 1 ? Math.abs(value) : value));
  return { kind, agentCount, seed, values, scale, slack: KINDS[kind].whole ? 0 : 1e-11 * scale };
}

export const SMOOTH_KINDS = ['smooth', 'steps', 'loads'];

export function games(least, most, kinds = Object.keys(KINDS).filter((kind) => !KINDS[kind].byName)) {
  return fc
    .tuple(fc.constantFrom(...kinds), fc.noBias(fc.integer({ min: least, max: most })), fc.noBias(fc.nat()))
    .map(([kind, agentCount, seed]) => {
      const game = makeGame(kind, agentCount, seed);
      return { ...game, [fc.toStringMethod]: () => `makeGame('${kind}', ${agentCount}, ${seed})` };
    });
}
