import { MAX_AGENTS, type CoalitionList, type Mask } from '@ddpstar/game/coalition';
import { kernels, scratch } from '../kernels.ts';
import { spanTest } from '../payoffs/span.ts';
import {
  blockLength,
  blockShare,
  keepProper,
  LONGEST_BLOCK,
  padded,
  priceBlock,
  readBlock,
  type TableValues,
} from './blocks.ts';
import { CeilingKeeper, type Ceilings } from './ceilings.ts';
import { Shortlist } from './shortlist.ts';

export interface ScanQuery {
  prices: Float64Array;
  /** Only proper coalitions whose excess v(C) - prices(C) is above this are wanted. */
  floor: number;
  /** Coalitions in the linear span of these are not wanted. */
  settled: readonly Mask[];
  /** The most that one agent reports: those of largest excess, ties to the lowest mask. */
  limit: number;
  /** At most one coalition per block. A varied answer brings a linear program further than near copies do. */
  varied: boolean;
  /**
   * What each agent earns alone. With it, a coalition is not wanted if it is worth no more than one of its members and
   * the rest. Only the members that vary within a block are tried.
   */
  alone?: Float64Array;
}

export interface ScanAnswer extends CoalitionList {
  /** Unless the answer is varied, no wanted coalition that it leaves out has a larger excess. */
  cutoff: number;
}

export interface Scan {
  answer: ScanAnswer;
  ceilings: Ceilings;
  coalitionsRead: number;
}

const MOST_BLOCKS_A_READ = 16;
const peaks = scratch(3 * MOST_BLOCKS_A_READ);
const [agentPrices, aloneValues] = [scratch(MAX_AGENTS), scratch(MAX_AGENTS)];

export function scanShare(values: TableValues, agent: number, query: ScanQuery, before?: Ceilings): Scan {
  return new ShareScan(values, agent, query, before).run();
}

class ShareScan {
  private readonly length: number;
  private readonly share: { first: Mask; end: number };
  private readonly ceilings: CeilingKeeper;
  private readonly shortlist: Shortlist;
  private readonly lowPrices: Float64Array;
  private readonly isSettled?: (mask: Mask) => boolean;
  private readonly longestRead: number;
  /** The shortlist's, which takes a call to read. */
  private floor: number;

  constructor(
    private readonly values: TableValues,
    agent: number,
    private readonly query: ScanQuery,
    before?: Ceilings,
  ) {
    const { agentCount, rules } = values;
    const length = (this.length = blockLength(agentCount));
    this.share = blockShare(agentCount, agent);
    this.ceilings = new CeilingKeeper(this.share, length, query.prices, before);
    this.shortlist = new Shortlist(query.limit, query.floor);
    this.floor = query.floor;
    this.lowPrices = priceBlock(query.prices, length);
    this.isSettled = query.settled.length > 0 ? spanTest(query.settled, agentCount) : undefined;
    // Rules and padding go by the block.
    this.longestRead = rules || padded(length) > length ? length : Math.min(LONGEST_BLOCK, MOST_BLOCKS_A_READ * length);
    agentPrices.set(query.prices);
    aloneValues.set(query.alone ?? []);
  }

  run(): Scan {
    const { share, length, values, shortlist, lowPrices } = this;
    let coalitionsRead = 0;
    for (let first = this.nextToRead(share.first); first < share.end;) {
      const read = readBlock(values, first, this.endOfRead(first) - first);
      keepProper(values.agentCount, first, read);
      const floor = this.query.varied ? this.floor : Infinity;
      const [at, pricesAt, blocks] = [read.byteOffset, lowPrices.byteOffset, read.length / length];
      kernels.findPeaks(at, pricesAt, padded(length), blocks, first, agentPrices.byteOffset, floor, peaks.byteOffset);
      this.offer(first, read);
      coalitionsRead += read.length;
      first = this.nextToRead(first + read.length);
    }
    const found = shortlist.finish();
    return { answer: { ...found, cutoff: shortlist.floor }, ceilings: this.ceilings.finish(), coalitionsRead };
  }

  private isWorthReading(first: Mask): boolean {
    return !(this.ceilings.bounds[(first - this.share.first) / this.length] <= this.floor);
  }

  private nextToRead(first: Mask): Mask {
    while (first < this.share.end && !this.isWorthReading(first)) first += this.length;
    return first;
  }

  /** Blocks that lie in a row are read at once, which spares calls. */
  private endOfRead(first: Mask): number {
    const last = Math.min(this.share.end, first + this.longestRead);
    let end = first + this.length;
    while (end < last && this.isWorthReading(end)) end += this.length;
    return end;
  }

  private offer(first: Mask, read: Float64Array): void {
    const { length, shortlist, isSettled } = this;
    const { varied, alone } = this.query;
    for (let from = 0, peak = 0; from < read.length; from += length, peak += 3) {
      const top = peaks[peak + 1];
      this.ceilings.record((first + from - this.share.first) / length, top);
      if (!(top > this.floor)) continue;
      const low = from + peaks[peak + 2];
      if (varied && !isSettled?.(first + low)) shortlist.offer(first + low, read[low], top);
      else if (isSettled) this.offerUnsettled(first + from, read.subarray(from), peaks[peak], isSettled);
      else {
        const [at, aloneAt] = [read.byteOffset + 8 * from, alone ? aloneValues.byteOffset : 0];
        kernels.offerBlock(at, this.lowPrices.byteOffset, padded(length), peaks[peak], first + from, aloneAt);
      }
      this.floor = shortlist.floor;
    }
  }

  private offerUnsettled(first: Mask, block: Float64Array, base: number, isSettled: (mask: Mask) => boolean): void {
    const { shortlist, lowPrices } = this;
    const count = padded(this.length);
    let [floor, peak] = [shortlist.floor, -1];
    for (let low = 0; ; low++) {
      low = kernels.nextAbove(block.byteOffset, lowPrices.byteOffset, low, count, base, floor);
      if (low === count) break;
      if (isSettled(first + low)) continue;
      const excess = block[low] - lowPrices[low] - base;
      if (this.query.varied) peak = low;
      else shortlist.offer(first + low, block[low], excess);
      floor = this.query.varied ? excess : shortlist.floor;
    }
    if (peak >= 0) shortlist.offer(first + peak, block[peak], floor);
  }
}
