const WARM_UP_DRAWS = 20;

/** Chris Doty-Humphrey's sfc32 generator, with the seed as its counter. */
export class SeededRandom {
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, seed);
    for (let draw = 0; draw < WARM_UP_DRAWS; draw++) this.uniform();
  }

  /** Strictly between 0 and 1, so its logarithm is finite. */
  uniform(): number {
    const { state } = this;
    const bits = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = Math.imul(state[2], 9);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + bits;
    return ((bits >>> 0) + 0.5) / 2 ** 32;
  }

  /** By the Box-Muller transform. */
  normal(mean: number, deviation: number): number {
    return mean + deviation * Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
