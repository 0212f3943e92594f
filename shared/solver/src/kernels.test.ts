import fc from 'fast-check';
import { expect, test } from 'vitest';
import { kernels, scratch } from './kernels.ts';
import { bestOfEachRun, largestExcessIn } from './list-pricer.ts';
import { Shortlist } from './scan/shortlist.ts';
import { SubsetSums } from './subset-sums.ts';
import { seededRandom } from './testing/games.ts';

const [first, second, third] = [scratch(256), scratch(256), scratch(256)];
const lows = new Uint32Array(third.buffer, scratch(16).byteOffset, 32);
const finite = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ min: -1e15, max: 1e15, noNaN: true }));
const value = fc.oneof({ weight: 9, arbitrary: finite }, fc.constant(-Infinity));
const array = (item, length = 40) => fc.array(item, { minLength: length, maxLength: length });
const check = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 300 });

test('largestExcess and nextAbove equal their loops', () => {
  check(array(value), array(finite), finite, finite, fc.nat(40), (values, prices, base, floor, start) => {
    first.set(values);
    second.set(prices);
    const excesses = values.map((each, index) => each - prices[index]);
    expect(kernels.largestExcess(first.byteOffset, second.byteOffset, 40) + 0).toBe(Math.max(...excesses) + 0);
    const next = excesses.findIndex((excess, index) => index >= start && excess - base > floor);
    expect(kernels.nextAbove(first.byteOffset, second.byteOffset, start, 40, base, floor)).toBe(next < 0 ? 40 : next);
  });
});

test('inspect gives the maximum, or NaN wherever one stands, and leaves no negative zero', () => {
  check(array(value), array(finite), fc.nat(80), (values, prices, place) => {
    const given = values.map((each, index) => (index === place ? NaN : index === 3 ? -0 : each));
    first.set(given);
    second.set(prices);
    kernels.inspect(first.byteOffset, second.byteOffset, 40, third.byteOffset);
    expect([...first.subarray(0, 40)]).toEqual(given.map((each) => each + 0));
    expect(third[0]).toBe(Math.max(...given) + 0);
    if (place >= 40) expect(third[1] + 0).toBe(Math.max(...given.map((each, index) => each - prices[index])) + 0);
  });
});

test('largestSum equals its loop', () => {
  check(array(value), array(value), (parts, rests) => {
    first.set(parts);
    second.set(rests);
    const sums = parts.map((part, index) => part + rests[39 - index]);
    expect(kernels.largestSum(first.byteOffset, second.byteOffset, 40) + 0).toBe(Math.max(...sums) + 0);
  });
});

test('a shortlist keeps the largest, and of equals the earliest', () => {
  check(
    fc.array(value, { maxLength: 200, size: 'max' }),
    fc.integer({ min: 1, max: 40 }),
    finite,
    (excesses, limit, floor) => {
      const shortlist = new Shortlist(limit, floor);
      excesses.forEach((excess, mask) => shortlist.offer(mask, -mask, excess));
      const ranked = [...excesses.keys()]
        .filter((at) => excesses[at] > floor)
        .sort((a, b) => excesses[b] - excesses[a]);
      const kept = ranked.slice(0, limit).sort((a, b) => a - b);
      expect(shortlist.finish()).toEqual({
        masks: Uint32Array.from(kept),
        values: Float64Array.from(kept, (at) => -at),
      });
      expect(shortlist.floor + 0).toBe((ranked.length < limit ? floor : excesses[ranked[limit - 1]]) + 0);
    },
  );
});

test('a list is priced in the kernel just as by SubsetSums, across its pieces', () => {
  const random = seededRandom(5);
  for (const [agentCount, length, run] of [
    [1, 3, 1],
    [13, 1000, 7],
    [30, 40_000, 313],
    [22, 0, 0],
  ]) {
    const prices = Float64Array.from({ length: agentCount }, random);
    const masks = Uint32Array.from({ length }, () => 2 ** agentCount * random());
    const list = { masks, values: Float64Array.from(masks, () => agentCount * random()) };
    const sums = new SubsetSums(agentCount).load(prices);
    const excesses = Array.from(masks, (mask, at) => list.values[at] - sums.of(mask));
    const floor = 0.6 * agentCount;
    const best = [];
    for (let from = 0; from < length; from += run) {
      const top = Math.max(...excesses.slice(from, from + run));
      if (top > floor) best.push(excesses.indexOf(top, from));
    }
    expect(largestExcessIn(list, prices)).toBe(Math.max(...excesses));
    expect(bestOfEachRun(list, run, floor)).toEqual(best);
  }
});

test('applySign leaves no negative zero', () => {
  check(array(value), fc.constantFrom(1, -1), (values, sign) => {
    first.set(values);
    kernels.applySign(first.byteOffset, 40, sign);
    expect([...first.subarray(0, 40)]).toEqual(values.map((each) => (each === 0 ? 0 : sign * each)));
  });
});

test("commonDivisor equals Euclid's algorithm", () => {
  const euclid = (a, b) => (b === 0 ? a : euclid(b, a % b));
  const odd = fc.constantFrom(0, 1, 0.5, 1e-300, -Infinity, -1e18, 2 ** 53 - 1);
  check(array(fc.integer({ min: -999, max: 999 })), fc.nat(1e12), fc.nat(80), odd, (factors, unit, place, extra) => {
    const values = factors.map((factor, index) => (index === place ? extra : factor * unit));
    first.set(values);
    const counted = values.map(Math.abs).filter((each) => each < 2 ** 53);
    expect(kernels.commonDivisor(first.byteOffset, 40, 0)).toBe(
      counted.every(Number.isInteger) ? counted.reduce(euclid) : NaN,
    );
  });
});

test('countFrom equals its loop', () => {
  check(array(value), value, (values, floor) => {
    first.set(values);
    expect(kernels.countFrom(first.byteOffset, 40, floor)).toBe(values.filter((each) => each >= floor).length);
  });
});

test('addUpTile equals its loops', () => {
  check(array(value, 128), array(value, 128), array(fc.nat(15), 5), array(value, 5), (left, right, masks, before) => {
    first.set(left);
    second.set(right);
    third.set(before);
    lows.set(masks);
    kernels.addUpTile(first.byteOffset, second.byteOffset, lows.byteOffset, 5, third.byteOffset);
    masks.forEach((mask, index) => {
      const sums = left.map((each, at) =>
        (at >> 3) & ~mask ? -Infinity : each + right[8 * (mask ^ (at >> 3)) + (at & 7)],
      );
      expect(third[index] + 0).toBe(Math.max(before[index], ...sums) + 0);
    });
  });
});
