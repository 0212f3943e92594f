import type { CoalitionList, Mask } from '@ddpstar/game/coalition';
import { bestOfEachRun, loadPrices } from '../list-pricer.ts';
import { joinLists, pickFrom } from '../lists.ts';
import type { ExcessOracle, ExcessQuery } from './oracle.ts';
import { SubsetSums } from '../subset-sums.ts';

export interface ValuedMask {
  mask: Mask;
  value: number;
}

const SHORTLIST_LENGTH = 128;
const NONE: CoalitionList = { masks: new Uint32Array(), values: new Float64Array() };

/**
 * The coalitions that a program can draw on without a question to the oracle. Most pivots look only at a shortlist,
 * which is refilled from the coalitions that were on it before, and only then from all that are known.
 */
export class ConstraintPool {
  private readonly sums: SubsetSums;
  private shortlist = NONE;
  /** Never forgotten, unlike what the oracle knows, so that constraint generation must end. */
  private shortlisted: CoalitionList;
  private lastAnswer = NONE;

  constructor(readonly oracle: ExcessOracle) {
    const { standAlone } = oracle;
    this.sums = new SubsetSums(standAlone.length);
    this.shortlisted = { masks: Uint32Array.from(standAlone, (_, agent) => 1 << agent), values: standAlone };
  }

  /** Asks the oracle. Gives its answer. */
  async widen(query: ExcessQuery): Promise<CoalitionList> {
    return (this.lastAnswer = await this.oracle.scan(query));
  }

  /** A coalition with an excess well above `floor` if possible, and none only if no excess at hand is above it. */
  violated(prices: Float64Array, floor: number, isSettled: (mask: Mask) => boolean): ValuedMask | undefined {
    loadPrices(prices);
    let sums: SubsetSums | undefined;
    const bestOfRuns = (list: CoalitionList, run: number): number[] =>
      bestOfEachRun(list, run, floor)
        .map((place) => {
          if (!isSettled(list.masks[place])) return place;
          const from = place - (place % run);
          sums ??= this.sums.load(prices);
          return largestExcess(list, from, Math.min(from + run, list.masks.length), sums, floor, isSettled);
        })
        .filter((place) => place >= 0);
    const refill = (list: CoalitionList): boolean => {
      const picks = bestOfRuns(list, Math.ceil(list.masks.length / SHORTLIST_LENGTH));
      if (picks.length > 0) this.shortlist = pickFrom(list, picks);
      return picks.length > 0;
    };

    let [index = -1] = bestOfRuns(this.shortlist, SHORTLIST_LENGTH);
    if (index < 0) {
      if (!refill(this.shortlisted)) {
        if (!refill(this.lastAnswer) && !refill(this.oracle.known)) {
          if (!refill(this.oracle.sample ?? NONE)) return undefined;
          this.oracle.learnFromSample?.(this.shortlist);
        }
        this.shortlisted = joinLists([this.shortlisted, this.shortlist]);
      }
      [index] = bestOfRuns(this.shortlist, SHORTLIST_LENGTH);
    }
    return { mask: this.shortlist.masks[index], value: this.shortlist.values[index] };
  }
}

function largestExcess(
  { masks, values }: CoalitionList,
  from: number,
  to: number,
  sums: SubsetSums,
  floor: number,
  isSettled: (mask: Mask) => boolean,
): number {
  let best = -1;
  let largest = floor;
  for (let index = from; index < to; index++) {
    const excess = values[index] - sums.of(masks[index]);
    if (excess > largest && !isSettled(masks[index])) {
      largest = excess;
      best = index;
    }
  }
  return best;
}
