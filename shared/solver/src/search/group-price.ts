import { largestExcessIn } from '../list-pricer.ts';
import { largestMagnitude } from '../lists.ts';
import { DualSimplex } from '../lp/dual-simplex.ts';
import { shortfall, type Row } from '../lp/row.ts';
import { ConstraintPool } from '../payoffs/constraint-pool.ts';
import type { ExcessOracle } from '../payoffs/oracle.ts';
import type { Prices } from '../payoffs/prices.ts';
import { RELATIVE_TOLERANCE } from '../tolerance.ts';
import { LEAST_TOTAL } from './limits.ts';
import { allowsCount, ceilingOf, forAnyCount, type GroupRange, type Pricing } from './pricing.ts';

/** Any prices that cover the coalitions will do, so a program that is slow to converge is cut short. */
const MOST_ROUNDS = 40;
/** Of the way down to a target. A poor incumbent makes that way look longer than it is. */
export const LEAST_SHARE_GAINED = 0.02;
const COUNT_NOISE = 1e-6;
/** Prices this far apart still have a finite sum. Where the count cannot be met, they put the ceiling below any total. */
const WIDEST_REACH = 2 ** 1008;

type SizedOracle = ExcessOracle & { leastSlackBySize(prices: Float64Array): Promise<Float64Array> };

/**
 * Lowers prices(N) + k `groupPrice` over the prices that cover every proper coalition, where k is the permitted count
 * nearest to that of the plain program. With a `target` it trusts the coalitions at hand for a start, and asks the
 * oracle only while some part of the way down to the target is to be gained.
 */
export async function priceGroups(
  oracle: SizedOracle,
  plain: Prices,
  { fewestGroups, mostGroups }: GroupRange,
  target?: number,
): Promise<Pricing> {
  const plainCount = countOf(plain);
  const count = Math.min(Math.max(plainCount, fewestGroups), mostGroups);
  const unpriced = { ...forAnyCount(plain.prices), fewestGroups, mostGroups };
  const isFree = Math.abs(count - plainCount) < COUNT_NOISE;
  if (isFree || mostGroups <= 2 || plain.balanced.length === 0) return unpriced;
  const pool = new ConstraintPool(oracle);
  const start = target === undefined ? await tilted(unpriced, count, oracle, pool) : unpriced;
  if (!start) return unpriced;
  const size = Math.max(plain.scale, largestMagnitude(start.prices), Math.abs(start.groupPrice)) || 1;
  let box = new BoxedProgram(pool, start, count, size);
  let best: Pricing = start;
  for (let round = 0, growth = 16; round < MOST_ROUNDS && ceilingOf(best) >= (target ?? LEAST_TOTAL); round++) {
    const { pricing, isBoxedIn } = box.optimise();
    const { prices, groupPrice } = pricing;
    const noise = (RELATIVE_TOLERANCE * box.reach) / 64;
    const gain = ceilingOf(best) - ceilingOf(pricing);
    const leastGain = target === undefined ? 0 : LEAST_SHARE_GAINED * (ceilingOf(best) - target);
    if (!isBoxedIn && gain <= Math.max(count * noise, leastGain)) break;
    const found = await pool.widen({ prices, floor: groupPrice + noise });
    const covering = { ...pricing, groupPrice: Math.max(groupPrice + noise, largestExcessIn(found, prices)) };
    if (ceilingOf(covering) < ceilingOf(best)) best = covering;
    if (found.masks.length > 0) continue;
    if (!isBoxedIn || box.reach === WIDEST_REACH) break;
    box = new BoxedProgram(pool, best, count, growth * box.reach);
    growth *= growth;
  }
  return best;
}

/**
 * Where the plain program takes a fractional number of coalitions within the range: the counts of proper coalitions on
 * either side of it, the nearer side first. Each side has a lower ceiling than both together.
 */
export function sidesOf(plain: Prices, range: GroupRange, leastCount = 0): GroupRange[] {
  const count = Math.max(leastCount, countOf(plain));
  const below = Math.floor(count);
  if (!allowsCount(range, count) || Math.abs(count - Math.round(count)) < COUNT_NOISE) return [];
  const sides = [
    { fewestGroups: Math.max(2, range.fewestGroups), mostGroups: below },
    { fewestGroups: below + 1, mostGroups: range.mostGroups },
  ].filter(({ fewestGroups, mostGroups }) => fewestGroups <= mostGroups);
  return count - below < 0.5 ? sides : sides.reverse();
}

function countOf({ balanced }: Prices): number {
  return balanced.reduce((sum, { weight }) => sum + weight, 0);
}

/** Prices that favour coalitions of the size that this count asks for. The pool learns the best at those. */
async function tilted(
  unpriced: Pricing,
  count: number,
  oracle: SizedOracle,
  pool: ConstraintPool,
): Promise<Pricing | undefined> {
  const tangent = tangentBelow(await oracle.leastSlackBySize(unpriced.prices), unpriced.prices.length / count);
  if (!tangent) return undefined;
  const prices = unpriced.prices.map((price) => price - tangent.slope);
  await pool.widen({ prices, floor: -Infinity });
  return { ...unpriced, prices, groupPrice: -tangent.base };
}

/** The line below the least slacks of all sizes that is highest at `size`. Undefined if no sizes lie round it. */
function tangentBelow(bySize: Float64Array, size: number): { base: number; slope: number } | undefined {
  const sizes = [...bySize.keys()].filter((each) => bySize[each] < Infinity);
  const chords = sizes.flatMap((small) =>
    sizes
      .filter((large) => small <= size && size <= large && small < large)
      .map((large) => {
        const slope = (bySize[large] - bySize[small]) / (large - small);
        return { slope, height: bySize[small] + slope * (size - small) };
      }),
  );
  const { slope } = chords.sort((a, b) => a.height - b.height).at(0) ?? {};
  if (slope === undefined || !(Math.abs(slope) < -LEAST_TOTAL)) return undefined;
  return { slope, base: Math.min(...sizes.map((each) => bySize[each] - slope * each)) };
}

/**
 * The program over the coalitions at hand, in which no price may fall by more than `reach`. So it always has a minimum.
 * The simplex works in units of the reach, and has the group price as its level.
 */
class BoxedProgram {
  readonly reach: number;
  private readonly floors: Row[];
  private readonly simplex: DualSimplex;

  constructor(
    private readonly pool: ConstraintPool,
    private readonly centre: Pricing,
    count: number,
    reach: number,
  ) {
    const { prices, groupPrice } = centre;
    this.reach = Math.min(WIDEST_REACH, 2 ** Math.ceil(Math.log2(reach)));
    const floors = Array.from(prices, (price, agent) => ({
      mask: 1 << agent,
      slope: 0,
      bound: price / this.reach - 1,
    }));
    const levelFloor = groupPrice / this.reach - prices.length / count;
    this.floors = [...floors, { mask: 0, slope: 1, bound: levelFloor }];
    this.simplex = new DualSimplex(prices.length, [], floors, levelFloor, 1 / count);
  }

  optimise(): { pricing: Pricing; isBoxedIn: boolean } {
    const { simplex, reach, floors, pool } = this;
    const slack = RELATIVE_TOLERANCE / 128;
    simplex.optimise((point, level) => {
      const floor = floors.find((row) => shortfall(row, point, level) > slack);
      if (floor) return floor;
      const coalition = pool.violated(
        point.map((price) => price * reach),
        (level + slack) * reach,
        () => false,
      );
      return coalition && { mask: coalition.mask, slope: 1, bound: coalition.value / reach };
    });
    const prices = simplex.point.map((price) => price * reach);
    return {
      pricing: { ...this.centre, prices, groupPrice: simplex.level * reach },
      isBoxedIn: simplex.bindingRows().some(({ mask, slope }) => mask === 0 || slope === 0),
    };
  }
}
