import { MAX_AGENTS, type Mask } from '@ddpstar/game/coalition';
import { kernels, scratch } from '../kernels.ts';

/**
 * What earlier scans saw of a share, in one array, which is quick to send to a thread: each block's largest excess when
 * it was last read, then the number of the prices that it had, and then those prices in rows. It saves reading, and never
 * alters an answer.
 */
export type Ceilings = Float64Array;

const MOST_BLOCKS = 1100;
/** Past this many rows, those that no block refers to are dropped. */
const FEW_ROWS = 16;
const kept = scratch((3 + MAX_AGENTS) * (MOST_BLOCKS + FEW_ROWS));

/** It lies in the thread's kernel, so making one ends the last. */
export class CeilingKeeper {
  /** Per block: no coalition has a larger excess at the prices that it was made with. */
  readonly bounds: Float64Array;
  private readonly blocks: number;
  private readonly agentCount: number;
  private rows: number;

  constructor(share: { first: Mask; end: number }, length: number, prices: Float64Array, before?: Ceilings) {
    const blocks = (this.blocks = (share.end - share.first) / length);
    this.agentCount = prices.length;
    if (before) kept.set(before, blocks);
    else kept.fill(Infinity, blocks, 2 * blocks).fill(0, 2 * blocks, 3 * blocks);
    this.rows = before ? (before.length - 2 * blocks) / prices.length : 0;
    this.reprice(prices);
    kernels.boundBlocks(kept.byteOffset, this.rows, prices.length, share.first, length, blocks);
    this.bounds = kept.subarray(0, blocks);
  }

  /** What is recorded from now on is at these prices. */
  reprice(prices: Float64Array): void {
    kept.set(prices, this.startOf(this.rows++));
  }

  record(block: number, excess: number): void {
    kept[this.blocks + block] = excess;
    kept[2 * this.blocks + block] = this.rows - 1;
  }

  finish(): Ceilings {
    const { blocks } = this;
    if (this.rows > FEW_ROWS) {
      const rowOf = kept.subarray(2 * blocks, 3 * blocks);
      const used = [...new Set(rowOf)].sort((a, b) => a - b);
      used.forEach((row, place) => kept.copyWithin(this.startOf(place), this.startOf(row), this.startOf(row + 1)));
      rowOf.set(rowOf.map((row) => used.indexOf(row)));
      this.rows = used.length;
    }
    return kept.slice(blocks, this.startOf(this.rows));
  }

  private startOf(row: number): number {
    return 3 * this.blocks + row * this.agentCount;
  }
}
