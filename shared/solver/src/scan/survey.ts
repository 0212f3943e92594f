import { createHash, hash } from 'node:crypto';
import { lowestMember, sizeOf, type CoalitionList, type Mask } from '@ddpstar/game/coalition';
import type { Sense } from '@ddpstar/game/game';
import { MAX_MAGNITUDE } from '@ddpstar/game/limits';
import { kernels, scratch } from '../kernels.ts';
import { joinLists } from '../lists.ts';
import { blockLength, blockShare, keepProper, padded, priceBlock, readBlock, type TableValues } from './blocks.ts';
import { CeilingKeeper, type Ceilings } from './ceilings.ts';
import { Sampler } from './sample.ts';
import { Shortlist } from './shortlist.ts';

/** What the first pass learns of one share, in profit form. */
export interface Survey extends CoalitionList {
  /** A value that no game may have. The pass stops at the first. */
  fault: { mask: Mask; value: number } | null;
  largest: number;
  /** Divides every value, or is NaN if some value is not whole. */
  divisor: number;
  /** The SHA-256 of each block. */
  digests: Uint8Array;
  /** See `Sampler`. */
  sample?: CoalitionList;
}

const DIGEST_BYTES = 32;
const PEAKS = 64;
const inspected = scratch(2);

/**
 * Checks and hashes a share. It lists the agents that can stand alone, and as a start for the price rounds the coalitions that stand
 * out in their block, against one price per member.
 */
export function surveyShare(
  values: TableValues,
  agent: number,
  isSampled = false,
): { survey: Survey; ceilings: Ceilings } {
  const { agentCount } = values;
  const length = blockLength(agentCount);
  const count = padded(length);
  const share = blockShare(agentCount, agent);
  const blocks = (share.end - share.first) / length;
  const digests = new Uint8Array(DIGEST_BYTES * blocks);
  const singles: CoalitionList[] = [];
  const peaks = new Shortlist(PEAKS, -Infinity);
  const sampler = isSampled ? new Sampler(agentCount, length, agent) : undefined;
  let fault: Survey['fault'] = null;
  let largest = 0;
  let divisor = 0;
  const free = new Float64Array(agentCount);
  const ceilings = new CeilingKeeper(share, length, free);
  let rate = 0;
  let lowPrices = priceBlock(free, length);

  for (let first = share.first, index = 0; first < share.end; first += length, index++) {
    const block = readBlock(values, first, length);
    const at = block.byteOffset;
    kernels.inspect(at, lowPrices.byteOffset, count, inspected.byteOffset);
    largest = Math.max(largest, inspected[0]);
    const alone = singlesIn(first, length).filter((low) => block[low] !== -Infinity);
    const wrong = findFault(first, block, largest, alone);
    if (wrong >= 0) {
      fault = { mask: first + wrong, value: block[wrong] };
      break;
    }
    digests.set(hash('sha256', block, 'buffer'), DIGEST_BYTES * index);
    if (!Number.isNaN(divisor)) divisor = kernels.commonDivisor(at, count, divisor);
    for (const low of alone) singles.push({ masks: Uint32Array.of(first + low), values: block.slice(low, low + 1) });

    keepProper(agentCount, first, block);
    sampler?.draw(first, block);
    const isAtAnEnd = first === 0 || first + length === 1 << agentCount;
    const top = isAtAnEnd ? kernels.largestExcess(at, lowPrices.byteOffset, count) : inspected[1];
    ceilings.record(index, top - rate * sizeOf(first));
    if (top === -Infinity) continue;
    const low = kernels.nextAbove(at, lowPrices.byteOffset, 0, count, top, -Number.MIN_VALUE);
    const perMember = block[low] / sizeOf(first + low);
    if (!alone.includes(low)) peaks.offer(first + low, block[low], perMember);
    if (perMember <= rate) continue;
    rate = perMember;
    const prices = new Float64Array(agentCount).fill(rate);
    ceilings.reprice(prices);
    lowPrices = priceBlock(prices, length);
  }
  const known = joinLists([...singles, peaks.finish()]);
  return {
    survey: { ...known, fault, largest, divisor, digests, sample: sampler?.finish() },
    ceilings: ceilings.finish(),
  };
}

function singlesIn(first: Mask, length: number): number[] {
  if (first === 0) return Array.from({ length: lowestMember(length) }, (_, agent) => 1 << agent);
  return sizeOf(first) === 1 ? [0] : [];
}

function findFault(first: Mask, block: Float64Array, largest: number, singles: number[]): number {
  if (first === 0 && block[0] !== 0) return 0;
  if (!(largest <= MAX_MAGNITUDE)) return block.findIndex((value) => !(value <= MAX_MAGNITUDE));
  return singles.find((low) => block[low] < -MAX_MAGNITUDE) ?? -1;
}

/** `digests` are per agent. */
export function gameHash(agents: readonly string[], sense: Sense, digests: readonly Uint8Array[]): string {
  const whole = createHash('sha256').update(JSON.stringify([agents, sense]));
  const start = (agent: number): number => blockShare(agents.length, agent).first;
  for (const agent of [...agents.keys()].sort((a, b) => start(a) - start(b))) whole.update(digests[agent]);
  return `sha256:${whole.digest('hex')}`;
}
