import type { Mask } from '@ddpstar/game/coalition';
import { SubsetSums } from '../subset-sums.ts';

const EXACT_LIMIT = 2n ** 53n;

/**
 * The linear span of some coalitions, in exact arithmetic. It is kept as whole-number vectors that span its orthogonal
 * complement: a coalition is in the span when each of them sums to 0 over it. Their entries are minors of a 0/1 matrix,
 * which stay below 2^47 for 30 agents (Hadamard's bound), so those sums are exact in float64 too.
 */
export class Span {
  private normals: bigint[][];
  private lastPivot = 1n;

  constructor(
    private readonly agentCount: number,
    masks: readonly Mask[] = [],
  ) {
    const agents = Array.from({ length: agentCount }, (_, agent) => agent);
    this.normals = agents.map((row) => agents.map((column) => (row === column ? 1n : 0n)));
    for (const mask of masks) this.add(mask);
  }

  get isEverything(): boolean {
    return this.normals.length === 0;
  }

  /** Whether the coalition widened the span. One step of Bareiss's fraction-free elimination. */
  add(mask: Mask): boolean {
    const sums = this.normals.map((normal) =>
      normal.reduce((sum, entry, agent) => ((mask >>> agent) & 1 ? sum + entry : sum), 0n),
    );
    const chosen = sums.findIndex((sum) => sum !== 0n);
    if (chosen < 0) return false;
    const [pivot] = sums.splice(chosen, 1);
    const [spent] = this.normals.splice(chosen, 1);
    this.normals = this.normals.map((normal, index) =>
      normal.map((entry, agent) => (entry * pivot - spent[agent] * sums[index]) / this.lastPivot),
    );
    this.lastPivot = pivot;
    return true;
  }

  /** A quick test of membership in the span as it is now. */
  test(): (mask: Mask) => boolean {
    const tables = packed(this.normals).map((normal) =>
      new SubsetSums(this.agentCount).load(Float64Array.from(normal, Number)),
    );
    return (mask) => {
      for (let index = 0; index < tables.length; index++) if (tables[index].of(mask) !== 0) return false;
      return true;
    };
  }
}

/** Whether a coalition's 0/1 vector is a linear combination of those of `settled`. Exact. */
export function spanTest(settled: readonly Mask[], agentCount: number): (mask: Mask) => boolean {
  return new Span(agentCount, settled).test();
}

/** Packs vectors as the digits of fewer ones, whose sums are 0 only where the sums of all their digits are. */
function packed(normals: readonly bigint[][]): bigint[][] {
  const packs: bigint[][] = [];
  let place = EXACT_LIMIT;
  for (const normal of normals) {
    const base = normal.reduce((sum, entry) => sum + (entry < 0n ? -entry : entry), 1n);
    if (place * base > EXACT_LIMIT) {
      packs.push(normal.map(() => 0n));
      place = 1n;
    }
    const pack = packs[packs.length - 1];
    normal.forEach((entry, agent) => (pack[agent] += place * entry));
    place *= base;
  }
  return packs;
}
