import fc from 'fast-check';
import { expect, it } from 'vitest';
import { spanTest } from './span.ts';
import { rankOf } from './testing/references.ts';

it('agrees with the rank on every coalition of a few agents', () => {
  const property = fc.property(fc.array(fc.nat(63), { maxLength: 7 }), (settled) => {
    const isSettled = spanTest(settled, 6);
    const rank = rankOf(settled, 6);
    for (let mask = 0; mask < 64; mask++) expect(isSettled(mask)).toBe(rankOf([...settled, mask], 6) === rank);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('stays exact for 30 agents, where the elimination meets its largest numbers', () => {
  const everyone = 2 ** 30 - 1;
  const dense = fc.noBias(fc.array(fc.nat(everyone), { minLength: 15, maxLength: 28, size: 'max' }));
  const property = fc.property(dense, fc.nat(29), (masks, agent) => {
    const settled = [everyone, ...masks];
    const isSettled = spanTest(settled, 30);
    for (const mask of masks) expect([isSettled(mask), isSettled(everyone ^ mask)]).toEqual([true, true]);
    const nearMiss = masks[0] ^ (1 << agent);
    expect(isSettled(nearMiss)).toBe(rankOf([...settled, nearMiss], 30) === rankOf(settled, 30));
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});
