import { sumOver, type CoalitionList } from '@ddpstar/game/coalition';
import type { ExcessOracle, ExcessQuery } from '../oracle.ts';
import { findPrices } from '../prices.ts';
import { settle, type Rule } from '../settle.ts';
import { shapleyAccumulator } from '../shapley.ts';
import { spanTest } from '../span.ts';

export const agentCountOf = (table: ArrayLike<number>) => Math.log2(table.length);

export function scaleOf(table: Float64Array): number {
  return table.reduce((scale, value, mask) => Math.max(scale, mask & (mask - 1) ? value : Math.abs(value)), 0);
}

export function listOf(table: Float64Array, masks: number[]): CoalitionList {
  return { masks: Uint32Array.from(masks), values: Float64Array.from(masks, (mask) => table[mask]) };
}

/** A plain oracle over a table in profit form. A stingy one gives one coalition a scan and remembers none. */
export class TableOracle implements ExcessOracle {
  readonly standAlone: Float64Array;
  readonly scale: number;
  known: CoalitionList;
  questions = 0;

  constructor(
    private readonly table: Float64Array,
    private readonly stingy = false,
  ) {
    this.standAlone = Float64Array.from({ length: agentCountOf(table) }, (_, agent) => table[1 << agent]);
    this.scale = scaleOf(table);
    this.known = listOf(table, []);
  }

  scan(query: ExcessQuery) {
    return this.largest(query, this.stingy ? 1 : 4 * this.standAlone.length);
  }

  async largest({ prices, floor, settled = [] }: ExcessQuery, count: number) {
    this.questions++;
    const isSettled = spanTest(settled, prices.length);
    const wanted = [];
    for (let mask = 1; mask < this.table.length - 1; mask++) {
      const excess = this.table[mask] - sumOver(mask, prices);
      if (excess > floor && !isSettled(mask)) wanted.push({ mask, excess });
    }
    wanted.sort((a, b) => b.excess - a.excess || a.mask - b.mask);
    const masks = wanted.slice(0, count).map(({ mask }) => mask);
    if (!this.stingy) this.known = listOf(this.table, [...new Set([...this.known.masks, ...masks])]);
    return listOf(this.table, masks);
  }

  async shapley(groups: readonly number[]) {
    this.questions++;
    const accumulator = shapleyAccumulator(this.standAlone.length, groups);
    accumulator.add(0, this.table);
    return accumulator.terms();
  }
}

/** The superadditive cover and an optimal structure, by the plain recurrence. */
export function coverOf(table: Float64Array) {
  const cover = table.slice();
  const bestPart = new Uint32Array(table.length);
  for (let mask = 1; mask < table.length; mask++) {
    for (let part = (mask - 1) & mask; part > 0; part = (part - 1) & mask) {
      if (cover[part] + cover[mask ^ part] <= cover[mask]) continue;
      cover[mask] = cover[part] + cover[mask ^ part];
      bestPart[mask] = part;
    }
  }
  const partsOf = (mask: number): number[] =>
    bestPart[mask] ? [...partsOf(bestPart[mask]), ...partsOf(mask ^ bestPart[mask])] : [mask];
  return { cover, structure: partsOf(table.length - 1) };
}

export interface TableOptions {
  grandCoalition?: boolean;
  sidePayments?: boolean;
  stingy?: boolean;
}

/** Settles a table as the solver would. `game` is what the rule applies to, and `groups` must get their values. */
export async function settleTable(table: Float64Array, rule: Rule, options: TableOptions = {}) {
  const { grandCoalition = false, sidePayments = true, stingy = false } = options;
  const everyone = [table.length - 1];
  const { cover: game, structure } = grandCoalition ? { cover: table, structure: everyone } : coverOf(table);
  const oracle = new TableOracle(table, stingy);
  const prices = await findPrices(oracle);
  const questionsForPrices = oracle.questions;
  let covers = 0;
  const cover = async () => {
    covers++;
    return new TableOracle(game, stingy);
  };
  const request = { oracle, cover, prices, structure: listOf(table, structure), rule, grandCoalition, sidePayments };
  const settlement = await settle(request);
  const groups = sidePayments ? everyone : structure;
  return { ...settlement, prices, game, structure, groups, covers, questions: oracle.questions - questionsForPrices };
}
