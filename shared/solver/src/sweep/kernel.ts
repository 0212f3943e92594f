import type { CoalitionList } from '@ddpstar/game/coalition';
import { SWEEP_BASE64 } from '../generated/sweep.ts';
import { joinLists, permittedIn } from '../lists.ts';
import { everyoneAlone } from '../search/greedy.ts';
import type { Pricing } from '../search/pricing.ts';
import type { SearchAnswer } from '../search/search.ts';
import { instanceOf, moduleOf } from '../wasm.ts';

declare const brand: unique symbol;
/** Addresses in the kernel's memory, which hold until it releases an earlier mark. */
export type Columns = number & { readonly [brand]: 'columns' };
export type Program = number & { readonly [brand]: 'program' };

type Arrays =
  'masks' | 'values' | 'alone' | 'agentPrices' | 'fixed' | 'path' | 'absences' | 'unionMasks' | 'unionValues';
type Amounts = 'floor' | 'programWork' | 'best' | 'pathLength' | 'sweepWork' | 'unionCount' | 'isFull';

/** The exports of ../../assembly/sweep, where each is described. */
export interface SweepKernel extends Record<Arrays | Amounts, { value: number }> {
  memory: { buffer: ArrayBuffer };
  mark(): number;
  release(mark: number): void;
  open(agentCount: number, count: number): void;
  dropBeaten(margin: number): void;
  dropSplit(columns: Columns, margin: number): void;
  largestExcess(): number;
  priceAll(groupPrice: number): Columns;
  largestSlack(columns: Columns): number;
  keepWithin(columns: Columns, room: number): number;
  copyAround(columns: Columns, freed: number): Columns;
  copyOf(columns: Columns): Columns;
  newProgram(agentCount: number, unit: number): Program;
  withLimit(program: Program, gain: number, side: 1 | -1, count: number): Program;
  solve(program: Program, columns: Columns): void;
  shareAt(program: Program, row: number): number;
  gainAt(program: Program, row: number): number;
  setGoal(incumbent: number, tie: number, step: number): void;
  sweep(columns: Columns, ceiling: number, room: number, width: number, budget: number, mostBytes: number): number;
  listUnions(columns: Columns, room: number, width: number, budget: number, mostBytes: number): number;
}

/** The coalitions that a search draws on, besides the single agents. */
export interface Candidates {
  /** It must hold the coalition of largest excess, if any excess is positive. */
  list: CoalitionList;
  /** The list lacks coalitions with this much slack. */
  listedSlack: number;
  pricing: Pricing;
  standAlone: Float64Array;
  /** A coalition is dropped unless it beats each split into one member and the rest by more than this. */
  margin: number;
}

let instance: SweepKernel | undefined;

/** Runs a search on the candidates in the thread's kernel. It gets prices that are raised until no slack is negative. */
export function withCandidates(
  { list, pricing, standAlone, margin }: Candidates,
  search: (kernel: SweepKernel, all: Columns, raised: Pricing) => SearchAnswer,
): SearchAnswer {
  const kernel = (instance ??= instanceOf<SweepKernel>(moduleOf(SWEEP_BASE64)));
  const start = kernel.mark();
  try {
    const { masks, values } = joinLists([permittedIn(everyoneAlone(standAlone)), list]);
    kernel.open(standAlone.length, masks.length);
    masksAt(kernel, 'masks').set(masks);
    floatsAt(kernel, 'values').set(values);
    floatsAt(kernel, 'alone').set(standAlone);
    kernel.dropBeaten(margin);
    floatsAt(kernel, 'agentPrices').set(pricing.prices);
    const lift = Math.max(0, kernel.largestExcess() - pricing.groupPrice);
    const prices = pricing.prices.map((price) => price + lift);
    floatsAt(kernel, 'agentPrices').set(prices);
    return search(kernel, kernel.priceAll(pricing.groupPrice), { ...pricing, prices });
  } catch (error) {
    // Under `ulimit -v` a kernel has less memory than the rounds of splits may.
    if (!kernel.isFull.value) throw error;
    return { ...joinLists([]), complete: false, steps: 0 };
  } finally {
    kernel.release(start);
  }
}

/** From the array's start to the end of memory, until the kernel next takes some. */
export function floatsAt(kernel: SweepKernel, array: Arrays): Float64Array {
  return new Float64Array(kernel.memory.buffer, kernel[array].value >>> 0);
}

export function masksAt(kernel: SweepKernel, array: Arrays): Uint32Array {
  return new Uint32Array(kernel.memory.buffer, kernel[array].value >>> 0);
}
