import { KERNELS_BASE64 } from './generated/kernels.ts';
import { instanceOf, moduleOf } from './wasm.ts';

type PricedList = [masks: number, values: number, count: number, groupPrice: number, keys: number];

/** The exports of ../assembly, where each is described. Arrays are passed as their `byteOffset`. */
export interface Kernels {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  addToCopy(sums: number, half: number, amount: number): void;
  largestExcess(values: number, prices: number, count: number): number;
  largestSum(parts: number, rests: number, count: number): number;
  nextAbove(values: number, prices: number, start: number, count: number, base: number, floor: number): number;
  findPeaks(
    ...blocks: [
      values: number,
      prices: number,
      count: number,
      blocks: number,
      first: number,
      agentPrices: number,
      floor: number,
      peaks: number,
    ]
  ): void;
  openShortlist(room: number, limit: number, floor: number): void;
  shortlistFloor(): number;
  offer(mask: number, value: number, excess: number): void;
  offerBlock(values: number, prices: number, count: number, base: number, first: number, alone: number): void;
  finishShortlist(): number;
  inspect(values: number, prices: number, count: number, found: number): void;
  applySign(values: number, count: number, sign: number): void;
  commonDivisor(values: number, count: number, divisor: number): number;
  forbidUnless(values: number, codes: number, count: number, tested: number, wanted: number): void;
  countFrom(values: number, count: number, floor: number): number;
  lowerSlacks(values: number, prices: number, count: number, base: number, least: number): void;
  addUpTile(left: number, right: number, lows: number, count: number, best: number): void;
  drawSample(values: number, lowCount: number, highCount: number, size: number, draws: number, found: number): number;
  seedSample(seed: number): void;
  boundBlocks(
    ...share: [kept: number, priceCount: number, agentCount: number, first: number, length: number, blocks: number]
  ): void;
  useSimplex(width: number, pointCost: number): number;
  offeredRowsAt(): number;
  startSimplex(count: number): number;
  enterRow(mask: number, slope: number, bound: number): number;
  weightAt(slot: number): number;
  pricesAt(): number;
  loadPrices(agentCount: number): void;
  priceOfMask(mask: number): number;
  mostExcessive(masks: number, values: number, from: number, to: number, floor: number): number;
  writeKeys(...list: PricedList): void;
  followKeys(...list: [...PricedList, ranked: number]): number;
  survivorsAt(count: number): number;
  leastSlackAt(): number;
  foundAt(): number;
  stepsTaken(): number;
  setGoal(ceiling: number, tie: number, step: number, least: number, incumbent: number, wanted: number): void;
  search(count: number, agentCount: number, lastCount: number, agent: number, budget: number): number;
}

const PAGE_BYTES = 65536;
const PAGES = 272;

const compiled = moduleOf(KERNELS_BASE64);

export const kernels = instanceOf<Kernels>(compiled);
let free = PAGE_BYTES * kernels.memory.grow(PAGES);

/**
 * Reserves kernel memory for the life of the thread. Tables stay outside it and pass through in blocks, so they need
 * neither a copy per thread nor 32-bit addresses. Only synchronous code may use it, since jobs share the thread.
 */
export function scratch(length: number): Float64Array<ArrayBuffer> {
  const array = new Float64Array(kernels.memory.buffer, free, length);
  free += 64 * Math.ceil(length / 8);
  return array;
}

let searcher: Kernels | undefined;

/** An instance of its own for the search, since its memory grows, which would cut off the other kernels' arrays. */
export function searchKernels(): Kernels {
  return (searcher ??= instanceOf<Kernels>(compiled));
}
