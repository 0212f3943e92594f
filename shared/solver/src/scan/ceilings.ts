import { sumOver, type Mask } from '@ddpstar/game/coalition';

/** What earlier scans saw of a share. It saves reading, and never alters an answer. */
export interface Ceilings {
  /** The prices of the scans that some block was last read in. */
  prices: Float64Array[];
  /** Per block: which of those it was, and its largest excess then. */
  readAt: Uint16Array;
  excess: Float64Array;
}

interface Drift {
  falls: Float64Array;
  /** What a block's own low members can add, with room for rounding. */
  rise: number;
}

/** An excess rises by what its members' prices fell: known for the members that a block fixes, at most so for the rest. */
export class CeilingKeeper {
  private readonly ceilings: Ceilings;
  private readonly drifts: Drift[];
  private readonly rounding: number;

  constructor(
    private readonly share: { first: Mask; end: number },
    private readonly length: number,
    prices: Float64Array,
    before?: Ceilings,
  ) {
    const count = (share.end - share.first) / length;
    this.ceilings = {
      prices: [...(before?.prices ?? []), prices],
      readAt: before?.readAt.slice() ?? new Uint16Array(count),
      excess: before?.excess.slice() ?? new Float64Array(count).fill(Infinity),
    };
    this.rounding = 2 * prices.length * Number.EPSILON;
    this.drifts = this.ceilings.prices.map((earlier) => {
      const falls = new Float64Array(prices.length);
      let rise = 0;
      for (let agent = 0; agent < prices.length; agent++) {
        falls[agent] = earlier[agent] - prices[agent];
        if (1 << agent < length) rise += Math.max(0, falls[agent]);
        rise += this.rounding * (Math.abs(earlier[agent]) + Math.abs(prices[agent]));
      }
      return { falls, rise };
    });
  }

  /** No coalition of the block has a larger excess at the present prices. */
  of(block: number): number {
    const excess = this.ceilings.excess[block];
    if (!Number.isFinite(excess)) return excess;
    const { falls, rise } = this.drifts[this.ceilings.readAt[block]];
    return excess + this.rounding * Math.abs(excess) + rise + sumOver(this.share.first + block * this.length, falls);
  }

  record(block: number, excess: number): void {
    this.ceilings.readAt[block] = this.drifts.length - 1;
    this.ceilings.excess[block] = excess;
  }

  finish(): Ceilings {
    const { prices, readAt, excess } = this.ceilings;
    const used = [...new Set(readAt)];
    return { prices: used.map((scan) => prices[scan]), readAt: readAt.map((scan) => used.indexOf(scan)), excess };
  }
}
