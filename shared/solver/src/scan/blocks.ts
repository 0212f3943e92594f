import type { Mask } from '@ddpstar/game/coalition';
import type { Rules } from '@ddpstar/game/rules';
import { kernels, scratch } from '../kernels.ts';
import { balAgent } from '../shares.ts';
import { forbidIn, testOf } from './block-rules.ts';

/** A table as the user states it, and how to bring it into profit form. */
export interface TableValues {
  agentCount: number;
  sign: 1 | -1;
  /** Where they forbid coalitions. Those read as -Infinity, whatever the table holds. */
  rules?: Rules;
  read(first: Mask, target: Float64Array): void;
}

/** Scans read a table in aligned blocks of this many values. The game's hash rests on it too. */
export function blockLength(agentCount: number): number {
  return 2 ** Math.ceil(agentCount / 2);
}

/** The masks `first` <= C < `end` that an agent scans: whole blocks, with N in the bal agent's share. */
export function blockShare(agentCount: number, agent: number): { first: Mask; end: number } {
  const length = blockLength(agentCount);
  const blocks = 2 ** agentCount / length;
  const seat = (agent - balAgent(agentCount) - 1 + agentCount) % agentCount;
  const edge = (index: number): number => length * Math.floor((index * blocks) / agentCount);
  return { first: edge(seat), end: edge(seat + 1) };
}

export const LONGEST_BLOCK = 2 ** 15;
const block = scratch(LONGEST_BLOCK);

/** The kernels take 8 values at a time, so a shorter block is padded with forbidden coalitions. */
export function padded(length: number): number {
  return Math.max(8, length);
}

/** Whole blocks (under rules, one) in profit form, in kernel memory, until the next call. A cost of -0 and a profit of 0 read alike. */
export function readBlock(values: TableValues, first: Mask, length: number): Float64Array {
  const target = block.subarray(0, length);
  const { rules } = values;
  const test = rules && testOf(rules, first, length);
  block.fill(-Infinity, length, 8);
  if (rules && !test && first > 0) return target.fill(-Infinity);
  values.read(first, target);
  if (values.sign < 0) {
    kernels.applySign(target.byteOffset, padded(length), -1);
    block.fill(-Infinity, length, 8);
  }
  if (!rules) return target;
  const empty = target[0];
  if (test) forbidIn(target, rules, test);
  else target.fill(-Infinity);
  // No rule applies to the empty set.
  if (first === 0) target[0] = empty;
  return target;
}

/** Forbids the empty and the grand coalition in a block. */
export function keepProper(agentCount: number, first: Mask, target: Float64Array): void {
  if (first === 0) target[0] = -Infinity;
  if (first + target.length === 1 << agentCount) target[target.length - 1] = -Infinity;
}

const lowPrices = scratch(LONGEST_BLOCK);

/** prices(C) for the masks within a block, in kernel memory, until the next call. */
export function priceBlock(prices: Float64Array, length: number): Float64Array {
  lowPrices.fill(0, 0, 8);
  for (let agent = 0; 1 << agent < length; agent++) kernels.addToCopy(lowPrices.byteOffset, 1 << agent, prices[agent]);
  return lowPrices;
}
