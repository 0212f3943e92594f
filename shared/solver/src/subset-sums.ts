import { lowestMember, type Mask } from '@ddpstar/game/coalition';

/** `sumOver(mask, perAgent)` in four look-ups, from tables that are small enough to rebuild at every pivot. */
export class SubsetSums {
  private readonly bits: number;
  private readonly tables: Float64Array;

  constructor(agentCount: number) {
    this.bits = Math.ceil(agentCount / 4);
    this.tables = new Float64Array(4 << this.bits);
  }

  load(perAgent: Float64Array): this {
    const { bits, tables } = this;
    for (let part = 0; part < 4; part++) {
      const first = part * bits;
      const start = part << bits;
      const count = 1 << Math.max(0, Math.min(bits, perAgent.length - first));
      for (let subset = 1; subset < count; subset++) {
        tables[start + subset] = tables[start + (subset & (subset - 1))] + perAgent[first + lowestMember(subset)];
      }
    }
    return this;
  }

  of(mask: Mask): number {
    const { bits, tables } = this;
    const size = 1 << bits;
    const low = size - 1;
    return (
      tables[mask & low] +
      tables[size + ((mask >>> bits) & low)] +
      (tables[2 * size + ((mask >>> (2 * bits)) & low)] + tables[3 * size + (mask >>> (3 * bits))])
    );
  }
}
