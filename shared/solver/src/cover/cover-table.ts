import type { CoalitionList, Mask } from '@ddpstar/game/coalition';

/** The superadditive cover of the first `agentCount` agents, in memory that threads share. */
export interface CoverMemory {
  agentCount: number;
  cover: SharedArrayBuffer;
  synergies: SharedArrayBuffer;
}

/** In a list of results, this bit of a mask marks a member of W. */
export const SYNERGY_FLAG = 2 ** 31;

export function allocateCover(agentCount: number): CoverMemory {
  const cover = new SharedArrayBuffer(8 * 2 ** agentCount);
  // So a kernel may add up C and the empty set like any split: it never wins.
  new Float64Array(cover)[0] = -Infinity;
  return { agentCount, cover, synergies: new SharedArrayBuffer(4 * Math.ceil(2 ** agentCount / 32)) };
}

/** Only the replica's main thread writes, and kernels use only the sizes that are complete. */
export class CoverTable {
  readonly cover: Float64Array;
  /** One bit per coalition. */
  readonly synergies: Int32Array;

  constructor(readonly memory: CoverMemory) {
    this.cover = new Float64Array(memory.cover);
    this.synergies = new Int32Array(memory.synergies);
  }

  isSynergy(mask: Mask): boolean {
    return ((this.synergies[mask >>> 5] >>> mask) & 1) === 1;
  }

  /** Returns the number of synergies among them. */
  store({ masks, values }: CoalitionList): number {
    let count = 0;
    for (let index = 0; index < masks.length; index++) {
      const mask = masks[index] & ~SYNERGY_FLAG;
      this.cover[mask] = values[index];
      if (masks[index] < SYNERGY_FLAG) continue;
      this.synergies[mask >>> 5] |= 1 << mask;
      count++;
    }
    return count;
  }

  /** The plain recurrence. Returns the part without the last member, the lowest of equals, or 0 for a single agent. */
  bestSplit(mask: Mask, enough = Infinity): Mask {
    const { cover } = this;
    const others = mask ^ (1 << (31 - Math.clz32(mask)));
    let best = -Infinity;
    let bestPart = 0;
    for (let part = others & -others; part !== 0; part = (part - others) & others) {
      const sum = cover[part] + cover[mask ^ part];
      if (sum >= enough) return part;
      if (sum <= best) continue;
      best = sum;
      bestPart = part;
    }
    return bestPart;
  }

  /** A partition into members of W that reaches the cover's value. */
  partition(mask: Mask): Mask[] {
    if (this.isSynergy(mask)) return [mask];
    const part = this.bestSplit(mask, this.cover[mask]);
    return [...this.partition(part), ...this.partition(mask ^ part)];
  }
}
