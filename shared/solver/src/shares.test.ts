import { expect, test } from 'vitest';
import { bestOf, decide, grandRanges, NO_SPLIT, planWork } from './grand-split.ts';
import { balAgent, dealCoalitions, shareLength, shareOf } from './shares.ts';

const upTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

/** The scheme word for word: all increment arrays, filtered to the least of their rotations. */
function plainDeal(n) {
  const arrays = (length, sum) =>
    length === 1
      ? [[sum]]
      : [0, ...upTo(sum)].flatMap((first) => arrays(length - 1, sum - first).map((rest) => [first, ...rest]));
  const text = (array) => array.map((increment) => increment.toString(36)).join('');
  const dealt = [];
  let bal = 0;
  for (const size of upTo(n - 1)) {
    for (const increments of arrays(size, n - size)) {
      const rotations = upTo(size).map((by) => text([...increments.slice(by), ...increments.slice(0, by)]));
      if (rotations.some((rotation) => rotation < text(increments))) continue;
      const period = rotations.indexOf(text(increments)) + 1;
      for (let left = (n * period) / size; left > 0; left--, bal = (bal + 1) % n) {
        let member = bal;
        const mask = increments.reduce((bits, increment) => bits | (1 << ((member += increment + 1) % n)), 0);
        dealt.push([mask, bal]);
      }
    }
  }
  return { dealt, bal };
}

test.each(upTo(11))('%i agents are dealt what the scheme spells', (n) => {
  const dealt = [];
  for (const size of upTo(n - 1)) dealCoalitions(n, size, (mask, agent) => dealt.push([mask, agent]));
  expect({ dealt, bal: balAgent(n) }).toEqual(plainDeal(n));
});

test.each(upTo(16))('the shares of %i agents hold each proper coalition once, with its agent as a member', (n) => {
  const seen = new Uint8Array(2 ** n);
  for (const size of upTo(n - 1)) {
    for (let agent = 0; agent < n; agent++) {
      for (const mask of shareOf(n, size, agent)) seen[mask] += (mask >> agent) & 1 ? 1 : 9;
    }
  }
  expect(seen.slice(1, -1).every((count) => count === 1)).toBe(true);
  expect([seen[0], seen.at(-1)]).toEqual([0, 0]);
});

test('30 agents fit the 32-bit rotation', () => {
  const share = shareOf(30, 28, 29);
  expect(new Set(share).size).toBe(shareLength(30, 28, 29));
  expect(share.every((mask) => mask >> 29 === 1)).toBe(true);
});

test.each(upTo(30))('the splits of %i agents add up to S(n+1, 3)', (n) => {
  const stirling = (3 ** n - 2 ** (n + 1) + 1) / 2;
  const work = planWork(n);
  expect(work.reduce((sum, { ddp }) => sum + ddp, 0)).toBe(stirling);
  expect(work.reduce((sum, { ddpStar }) => sum + ddpStar, 0)).toBe(stirling);
});

test('for 2 agents, the one that is not the bal agent has no split', () => {
  expect(grandRanges(2, 1, true)).toEqual([{ after: 0, last: 0 }]);
  expect(grandRanges(2, 0, true).at(-1)).toEqual({ after: 0, last: 1 });
});

test('ties go to the lowest split, and N stays whole only if it earns more', () => {
  const partials = [{ split: 5, value: 9 }, NO_SPLIT, { split: 2, value: 9 }, { split: 1, value: 8 }];
  expect(bestOf(partials)).toEqual({ split: 2, value: 9 });
  expect(decide(partials, 9, 0)).toEqual({ split: 2, value: 9 });
  expect(decide(partials, 9.5, 0)).toEqual({ split: 0, value: 9.5 });
});
