import { SIMPLEX_BASE64 } from '../generated/simplex.ts';
import { instanceOf, moduleOf } from '../wasm.ts';
import type { Partitioning } from './partitioning.ts';

type Address = number;
type Flag = boolean | number;

/** The exports of ../../assembly/simplex/relaxation.ts. */
interface Kernel
  extends
    Record<'prices' | 'basis' | 'weights' | 'coverPrices' | 'chosen' | 'shares' | 'rounding', { value: number }>,
    Record<'startsAt' | 'membersAt' | 'costsAt' | 'upperAt' | 'totalsAt' | 'liveAt', () => Address>,
    Record<'work' | 'objective' | 'bound' | 'listBasis' | 'listSolution', () => number> {
  memory: { buffer: ArrayBuffer };
  open(agentCount: number, rowCount: number, columnCount: number, memberCount: number, freeCount: number): void;
  keepPair(liveCount: number, first: number, second: number, together: Flag): number;
  load(liveCount: number, basisCount: number): Flag;
  optimise(cutoff: number, steps: number): number;
  unperturb(): void;
  keepWithin(room: number): number;
  probePair(first: number, second: number, together: Flag, cutoff: number, steps: number): number;
  probeRow(row: number, least: number, most: number, cutoff: number, steps: number): number;
}

const ENDINGS = ['optimal', 'infeasible', 'cut-off', 'unfinished'] as const;
/** Far more than a program needs. It turns a numerical cycle into a weaker bound. */
const STEPS_PER_ROW = 200;

/** Where the simplex starts. Any will do: columns that depend on others, or are out of play, are passed over. */
export interface WarmStart {
  /** Per row, or empty. The basic columns should cost just these prices. */
  prices: Float64Array;
  /** Numbers past the last column stand for the rows' own unit columns. */
  basis: Int32Array;
  /** The steepest-edge weights of `basis`, or empty. */
  weights: Float64Array;
}

export const COLD_START: WarmStart = {
  prices: new Float64Array(),
  basis: new Int32Array(),
  weights: new Float64Array(),
};

/** Two agents that must be in one coalition, or must not. */
export interface PairRule {
  first: number;
  second: number;
  together: boolean;
}

/** The columns with a positive share. */
export interface Fractions {
  columns: Int32Array;
  shares: Float64Array;
}

let instance: Kernel | undefined;

function kernelOfThread(): Kernel {
  const abort = (): never => {
    throw new Error('a linear program needs more memory than the simplex can address');
  };
  return (instance ??= instanceOf<Kernel>(moduleOf(SIMPLEX_BASE64), { env: { abort } }));
}

/**
 * The linear relaxation of a partitioning problem, for one set of its columns at a time. A thread has one simplex, so
 * making a relaxation ends the last, and only synchronous code may use it.
 */
export class Relaxation {
  private readonly kernel = kernelOfThread();
  private readonly rowCount: number;

  /** `unit` is the size of the differences in cost that matter. */
  constructor(
    readonly problem: Partitioning,
    private readonly unit: number,
  ) {
    const { kernel } = this;
    const { agentCount, limits, starts, members, values, count } = problem;
    this.rowCount = agentCount + limits.length;
    kernel.open(agentCount, this.rowCount, values.length, members.length, count?.free ?? 0);
    this.ints(kernel.startsAt(), starts.length).set(starts);
    this.ints(kernel.membersAt(), members.length).set(members);
    const costs = this.floats(kernel.costsAt(), values.length + this.rowCount).fill(0, values.length);
    for (let column = 0; column < values.length; column++) costs[column] = values[column] / unit;
    if (count) costs[values.length + agentCount] = count.price / unit;
    this.floats(kernel.totalsAt(), this.rowCount).fill(1);
    limits.forEach(({ least, most }, place) => this.limitRow(agentCount + place, least, most));
  }

  /** Matrix entries touched so far: a measure of time that is the same on every machine. */
  get work(): number {
    return this.kernel.work();
  }

  /** Near the bound, but no bound itself. */
  get objective(): number {
    return this.unit * this.kernel.objective();
  }

  /** For the next `load`: how many columns of a limiting row may be chosen. */
  limitRow(row: number, least: number, most: number): void {
    const unitColumn = this.problem.values.length + row;
    this.floats(this.kernel.totalsAt(), this.rowCount)[row] = most;
    this.floats(this.kernel.upperAt(), unitColumn + 1)[unitColumn] = most - least;
  }

  /** Puts into play those of the ascending columns that obey the rule. Gives false if they plainly hold no partition. */
  load(columns: Int32Array, { prices, basis, weights }: WarmStart, rule?: PairRule): boolean {
    const { kernel, rowCount } = this;
    const basisCount = Math.min(basis.length, rowCount);
    this.ints(kernel.liveAt(), columns.length).set(columns);
    this.floats(kernel.prices.value, rowCount).fill(0).set(prices);
    this.ints(kernel.basis.value, rowCount).set(basis.subarray(0, basisCount));
    this.floats(kernel.weights.value, rowCount).fill(1).set(weights);
    const count = rule ? kernel.keepPair(columns.length, rule.first, rule.second, rule.together) : columns.length;
    return Boolean(kernel.load(count, basisCount));
  }

  /** Only `infeasible` is certain. For all else ask for the `bound`. */
  optimise(cutoff = Infinity): (typeof ENDINGS)[number] {
    return ENDINGS[this.kernel.optimise(cutoff / this.unit, STEPS_PER_ROW * (this.rowCount + 10))];
  }

  /** Goes on with the exact costs, where the slightly perturbed ones leave a doubt. */
  polish(): (typeof ENDINGS)[number] {
    this.kernel.unperturb();
    return this.optimise();
  }

  /** No partition of the columns in play costs less than `cost`, which is off by `rounding` at most. */
  bound(): { cost: number; rounding: number } {
    return { cost: this.unit * this.kernel.bound(), rounding: this.unit * this.kernel.rounding.value };
  }

  /** The prices behind the last `bound`: no column in play costs less than its rows' prices. */
  coverPrices(): Float64Array {
    return this.floats(this.kernel.coverPrices.value, this.rowCount).map((price) => this.unit * price);
  }

  /** Takes out of play each column that would raise the last `bound` by more than this, and gives the rest. */
  keepWithin(room: number): Int32Array {
    return this.ints(this.kernel.liveAt(), this.kernel.keepWithin(room / this.unit)).slice();
  }

  /** As of the last `bound`. */
  warmStart(): WarmStart {
    const { kernel } = this;
    const count = kernel.listBasis();
    return {
      prices: this.floats(kernel.prices.value, this.rowCount).slice(),
      basis: this.ints(kernel.basis.value, count).slice(),
      weights: this.floats(kernel.weights.value, count).slice(),
    };
  }

  fractions(): Fractions {
    const { kernel } = this;
    const count = kernel.listSolution();
    return {
      columns: this.ints(kernel.chosen.value, count).slice(),
      shares: this.floats(kernel.shares.value, count).slice(),
    };
  }

  /** Estimates the objective under one more rule, in at most this many steps, and leaves all as it was. */
  probePair({ first, second, together }: PairRule, cutoff: number, steps: number): number {
    return this.unit * this.kernel.probePair(first, second, together, cutoff / this.unit, steps);
  }

  /** The same, under a narrower limit on a row. */
  probeRow(row: number, least: number, most: number, cutoff: number, steps: number): number {
    return this.unit * this.kernel.probeRow(row, least, most, cutoff / this.unit, steps);
  }

  private ints(address: Address, length: number): Int32Array {
    return new Int32Array(this.kernel.memory.buffer, address >>> 0, length);
  }

  private floats(address: Address, length: number): Float64Array {
    return new Float64Array(this.kernel.memory.buffer, address >>> 0, length);
  }
}
