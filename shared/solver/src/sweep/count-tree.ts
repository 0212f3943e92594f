import { lowestMember, sizeOf, type CoalitionList } from '@ddpstar/game/coalition';
import { SeededRandom } from '@ddpstar/game/seeded-random';
import { ceilingOf } from '../search/pricing.ts';
import type { SearchAnswer, SearchGoal } from '../search/search.ts';
import {
  floatsAt,
  masksAt,
  withCandidates,
  type Candidates,
  type Columns,
  type Program,
  type SweepKernel,
} from './kernel.ts';

export interface TreeRequest extends Omit<SearchGoal, 'wanted'>, Candidates {
  /** The coalitions of the partition that is worth `incumbent`, if there is one. */
  incumbentMasks: Uint32Array;
  /** A narrow sweep does about this much work. */
  trialWork: number;
  /** For the states of one sweep. */
  mostBytes: number;
}

/** The partitions that keep a program's limits. Each has `floor` of slack, and that of its columns here on top. */
interface Branch {
  program: Program;
  limitCount: number;
  columns: Columns;
  floor: number;
}

/** So many coalitions of a fractional partition gain at least this much. */
interface Count {
  gain: number;
  count: number;
}

const LEAST_REGROUPED = 7;
const FREED_SHARE = 0.55;
const MOST_MISSES = 16;
const MOST_LIMITS = 24;
const SPLITS_WEIGHED = 4;
/** Later splits often make up for one that seems to add this much to the effort. */
const WORST_SPLIT = 1.4;
/** A split that leaves this share of the effort is taken without a look at others. */
const GOOD_SPLIT = 0.3;
/** Before a full sweep, one this much wider than the narrow one looks for a better partition to prune by. */
const WIDER = 16;

/**
 * The best partition into the coalitions of a list. Most of the gap in a smooth game is a fractional count: of all
 * coalitions, or of those that gain at least some amount. So this splits on such counts for as long as the prices of
 * the two sides leave less to do, and sweeps each side that is left.
 */
export function searchByCounts(request: TreeRequest): SearchAnswer {
  return withCandidates(request, (kernel, all, raised) =>
    new CountTree(kernel, request, all, ceilingOf(raised)).search(),
  );
}

class CountTree {
  private readonly agentCount: number;
  /** No partition into these coalitions has more slack. */
  private readonly mostSlack: number;
  private work: number;
  private isComplete = true;

  constructor(
    private readonly kernel: SweepKernel,
    private readonly request: TreeRequest,
    private readonly all: Columns,
    /** Every partition is worth at most this minus its slacks, rounding included. */
    private readonly ceiling: number,
  ) {
    const { list, standAlone, incumbent, precision } = request;
    this.agentCount = standAlone.length;
    this.mostSlack = 2 * this.agentCount * kernel.largestSlack(all);
    this.work = list.masks.length;
    kernel.setGoal(incumbent, precision.tie, precision.step);
  }

  search(): SearchAnswer {
    const { kernel, agentCount } = this;
    const columns = kernel.copyOf(this.all);
    kernel.keepWithin(columns, this.room);
    kernel.dropSplit(columns, this.request.margin);
    // The program's unit follows from the room, which a first sweep narrows.
    if (!this.sweep(columns, 0, 1) && this.hasBudget()) {
      this.regroup(columns);
      this.splitOrSweep(this.relax(kernel.newProgram(agentCount, this.room || 1), 0, columns));
    }
    return { ...this.found, complete: this.isComplete, steps: Math.ceil(this.work) };
  }

  /** Empty unless a partition has beaten the incumbent. */
  private get found(): CoalitionList {
    const { kernel } = this;
    const path = masksAt(kernel, 'path').subarray(0, kernel.pathLength.value);
    const [masks, values] = [masksAt(kernel, 'masks'), floatsAt(kernel, 'values')];
    return { masks: path.map((column) => masks[column]), values: Float64Array.from(path, (column) => values[column]) };
  }

  /** A narrow sweep is short-sighted where coalitions are many. This sweeps some of the best partition's agents anew. */
  private regroup(columns: Columns): void {
    const { kernel, agentCount } = this;
    const random = new SeededRandom(1);
    for (let misses = 0; misses < MOST_MISSES && this.work < this.budget; misses++) {
      const [best, start] = [kernel.best.value, kernel.mark()];
      const kept = [...(kernel.pathLength.value > 0 ? this.found.masks : this.request.incumbentMasks)];
      if (kept.length < LEAST_REGROUPED) return;
      let freed = 0;
      while (sizeOf(freed) < FREED_SHARE * agentCount)
        freed |= kept.splice(Math.floor(random.uniform() * kept.length), 1)[0];
      const fixed = masksAt(kernel, 'fixed').fill(0, 0, agentCount);
      for (const mask of kept) fixed[lowestMember(mask)] = mask;
      this.sweep(kernel.copyAround(columns, freed), 0, 1 / 4);
      kernel.release(start);
      if (kernel.best.value > best) misses = 0;
    }
  }

  /** The most slack that a better partition can have. */
  private get gap(): number {
    const { precision, least } = this.request;
    return this.ceiling - Math.max(this.kernel.best.value + precision.step, least);
  }

  private get room(): number {
    return Math.min(this.mostSlack, this.gap);
  }

  /** While the coalitions that the list lacks could matter, the search only tries its luck. */
  private get budget(): number {
    const { budget, listedSlack, trialWork, list } = this.request;
    return this.gap > listedSlack ? Math.min(budget, trialWork * (2 + list.masks.length / 20_000)) : budget;
  }

  private hasBudget(): boolean {
    if (this.work > this.budget) this.isComplete = false;
    return this.isComplete;
  }

  private splitOrSweep(branch: Branch): void {
    const { columns, floor } = branch;
    if (floor > this.room) return;
    const start = this.kernel.mark();
    const sides = this.split(branch);
    for (const side of sides) {
      if (side.floor > this.room || !this.hasBudget()) continue;
      if (!this.sweep(side.columns, side.floor, 1)) this.splitOrSweep(side);
    }
    this.kernel.release(start);
    if (sides.length > 0 || this.sweep(columns, floor, WIDER)) return;
    if (this.hasBudget() && !this.sweep(columns, floor, Infinity)) this.isComplete = false;
  }

  /** Gives whether that has settled these columns. `trials` is the work that it may take, in narrow sweeps. */
  private sweep(columns: Columns, floor: number, trials: number): boolean {
    const { kernel } = this;
    const { trialWork, mostBytes } = this.request;
    const room = this.room - floor;
    if (room < 0) return true;
    const width = Math.ceil(trials * (4 + trialWork / (kernel.keepWithin(columns, room) + 1000)));
    const isSettled = kernel.sweep(columns, this.ceiling - floor, room, width, this.budget - this.work, mostBytes);
    this.work += kernel.sweepWork.value;
    return Boolean(isSettled);
  }

  private relax(program: Program, limitCount: number, parent: Columns): Branch {
    const { kernel } = this;
    const columns = kernel.copyOf(parent);
    kernel.solve(program, columns);
    this.work += kernel.programWork.value;
    return { program, limitCount, columns, floor: kernel.floor.value };
  }

  /** The two sides of the best split, the more promising first. None if no split pays. */
  private split(branch: Branch): Branch[] {
    const { kernel } = this;
    const { program, limitCount, columns } = branch;
    const whole = this.effortOf(branch, branch);
    if (limitCount === MOST_LIMITS || whole === 0) return [];
    let [best, leastShare] = [new Array<Branch>(), WORST_SPLIT];
    for (const { gain, count } of this.fractionalCounts(branch).slice(0, SPLITS_WEIGHED)) {
      const start = kernel.mark();
      const sides = [
        kernel.withLimit(program, gain, -1, Math.floor(count)),
        kernel.withLimit(program, gain, 1, Math.ceil(count)),
      ].map((side) => this.relax(side, limitCount + 1, columns));
      const [first, second] = sides.map((side) => this.effortOf(side, branch) / whole);
      // With one side gone, a split is free, and may open the way to a better one.
      const share = first === 0 || second === 0 ? Math.min(0.99, first + second) : first + second;
      if (share < leastShare) [best, leastShare] = [sides, share];
      else kernel.release(start);
      if (leastShare < GOOD_SPLIT) break;
    }
    return best.sort((a, b) => a.floor - b.floor);
  }

  /** A guess at what a sweep takes: it grows with the columns, the cheap ones most, and steeply with the room. */
  private effortOf({ floor, columns }: Branch, parent: Branch): number {
    const room = this.room - floor;
    return room < 0 ? 0 : this.kernel.keepWithin(columns, room) * (room / (this.room - parent.floor) || 1) ** 3;
  }

  /** The counts in a program's solution that are no whole numbers. The likeliest to pay come first. */
  private fractionalCounts({ program, limitCount }: Branch): Count[] {
    const solution = Array.from({ length: this.agentCount + limitCount }, (_, row) => ({
      gain: this.kernel.gainAt(program, row),
      share: this.kernel.shareAt(program, row),
    })).filter(({ share }) => share > 1e-6);
    const gains = [0, ...solution.map(({ gain }) => gain)].sort((a, b) => a - b);
    const steps = gains.slice(1).map((gain, at) => ({ gain: gain / 2 + gains[at] / 2, height: gain - gains[at] }));
    return [{ gain: -Infinity, height: Infinity }, ...steps]
      .map(({ gain, height }) => {
        const count = solution.reduce((sum, coalition) => sum + (coalition.gain >= gain ? coalition.share : 0), 0);
        const fraction = Math.abs(count - Math.round(count));
        return { gain, count, promise: fraction < 1e-4 ? 0 : height * fraction };
      })
      .filter(({ promise }) => promise > 1e-5 * (gains[gains.length - 1] - gains[0]))
      .sort((a, b) => b.promise - a.promise);
  }
}
