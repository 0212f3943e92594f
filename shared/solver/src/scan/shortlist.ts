import type { CoalitionList, Mask } from '@ddpstar/game/coalition';

/** Keeps the `limit` coalitions of largest excess. Of equals it keeps the earliest. */
export class Shortlist {
  private masks: number[] = [];
  private values: number[] = [];
  private excesses: number[] = [];

  constructor(
    private readonly limit: number,
    /** Nothing that was left out has a larger excess, and nothing at or below it need be offered. */
    public floor: number,
  ) {}

  offer(mask: Mask, value: number, excess: number): void {
    this.masks.push(mask);
    this.values.push(value);
    if (this.excesses.push(excess) >= 2 * this.limit) this.trim();
  }

  /** In the order offered. */
  finish(): CoalitionList {
    if (this.masks.length >= this.limit) this.trim();
    return { masks: Uint32Array.from(this.masks), values: Float64Array.from(this.values) };
  }

  private trim(): void {
    const { masks, values, excesses, limit } = this;
    const ascending = new Float64Array(excesses).sort();
    const cut = ascending.length - limit;
    this.floor = ascending[cut];
    let equals = ascending.lastIndexOf(this.floor) - cut + 1;
    let kept = 0;
    for (let index = 0; index < excesses.length; index++) {
      if (excesses[index] < this.floor || (excesses[index] === this.floor && equals-- <= 0)) continue;
      masks[kept] = masks[index];
      values[kept] = values[index];
      excesses[kept++] = excesses[index];
    }
    masks.length = values.length = excesses.length = kept;
  }
}
