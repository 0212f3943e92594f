import { grandCoalition, sizeOf, type CoalitionList, type Mask } from '@ddpstar/game/coalition';
import { pickFrom } from '../lists.ts';
import type { Precision } from '../tolerance.ts';
import type { Survivors } from './survivors.ts';

export interface SearchRequest {
  survivors: Survivors;
  precision: Precision;
  /** The value of the best partition known. Only better ones are wanted. */
  incumbent: number;
  /** Partitions worth less than this need not be found, since N as a whole beats them. */
  least: number;
  /** The search gives up after about this many candidates. */
  budget: number;
}

/** The partition found, or an empty list. */
export interface SearchAnswer extends CoalitionList {
  complete: boolean;
  steps: number;
}

const MEMO_BITS = 14;
const STEPS_PER_NODE = 16;
const memoMasks = new Int32Array(2 ** MEMO_BITS);
const memoSlacks = new Float64Array(2 ** MEMO_BITS);
/** The candidate lists of the nodes on the path, one after the other, as indexes of survivors. */
let stack = new Int32Array(0);

/**
 * Branch and bound for the partition of least slack. The agent takes every n-th branch of the root, so the best answer
 * over all agents is the best partition into survivors.
 */
export function searchShare(request: SearchRequest, agent: number): SearchAnswer {
  const { survivors, precision, least, budget } = request;
  const { agentCount, masks, values, slacks, rates, leastSlack, ceiling } = survivors;
  const path: number[] = [];
  let bestPath: number[] = [];
  let best = request.incumbent;
  let allowed = ceiling - Math.max(best + precision.step, least);
  let steps = 0;

  /** Covers `open` with candidates from stack[from..to), whose own list goes to stack[top..). */
  function cover(open: Mask, used: number, value: number, from: number, to: number, top: number): void {
    if (open === 0) {
      if (!(value > best + precision.tie)) return;
      best = value;
      bestPath = [...path];
      allowed = ceiling - Math.max(best + precision.step, least);
      return;
    }
    steps += STEPS_PER_NODE;
    // Whatever completes this node also completed the earlier one that left the same agents open with no more slack.
    const slot = Math.imul(open, 0x9e3779b1) >>> (32 - MEMO_BITS);
    if (memoMasks[slot] === open && memoSlacks[slot] <= used) return;
    memoMasks[slot] = open;
    memoSlacks[slot] = used;

    // Each open agent bears at least the rate of the first candidate that holds it.
    const room = allowed - used;
    const openCount = sizeOf(open);
    if (leastSlack[openCount] > room) return;
    const list = reserve(top + to - from);
    let end = top;
    let unseen = open;
    let scarce = 0;
    let bound = 0;
    let at = from;
    for (let unseenCount = openCount; unseen !== 0; at++) {
      if (at === to || bound + rates[list[at]] * unseenCount > room) return void (steps += at - from);
      const index = list[at];
      if ((masks[index] & ~open) !== 0 || slacks[index] > room) continue;
      list[end++] = index;
      if ((masks[index] & unseen) === 0) continue;
      scarce = masks[index] & unseen;
      bound += rates[index] * sizeOf(scarce);
      unseenCount -= sizeOf(scarce);
      unseen ^= scarce;
    }
    const lowest = rates[list[top]];
    for (; at < to; at++) {
      const index = list[at];
      const mask = masks[index];
      if ((mask & ~open) === 0 && slacks[index] + lowest * (openCount - sizeOf(mask)) <= room) list[end++] = index;
    }
    steps += to - from + end - top;

    // Branch on the part that holds a scarce agent, or on the part of lowest rate, which is at most the average.
    scarce &= -scarce;
    let holders = 0;
    let cheap = 0;
    for (at = top; at < end; at++) if ((masks[list[at]] & scarce) !== 0) holders++;
    while (top + cheap < end && rates[list[top + cheap]] * openCount <= room) cheap++;
    const byRate = cheap <= holders;
    const atRoot = path.length === 0;
    for (let branch = 0, next = top; next < end && steps <= budget; next++) {
      const index = stack[next];
      if (used + Math.max(leastSlack[openCount], byRate ? rates[index] * openCount : 0) > allowed) return;
      if (!byRate && (masks[index] & scarce) === 0) continue;
      if (atRoot && branch++ % agentCount !== agent) continue;
      if (used + slacks[index] + leastSlack[openCount - sizeOf(masks[index])] > allowed) continue;
      path.push(index);
      cover(open ^ masks[index], used + slacks[index], value + values[index], byRate ? next + 1 : top, end, end);
      path.pop();
    }
  }

  memoMasks.fill(0);
  const all = reserve(masks.length);
  for (let index = 0; index < masks.length; index++) all[index] = index;
  cover(grandCoalition(agentCount), 0, 0, 0, masks.length, masks.length);
  return { ...pickFrom(survivors, bestPath), complete: steps <= budget, steps };
}

function reserve(length: number): Int32Array {
  if (stack.length < length) {
    const larger = new Int32Array(2 * length);
    larger.set(stack);
    stack = larger;
  }
  return stack;
}
