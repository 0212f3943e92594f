import { kernels } from '../kernels.ts';
import { preciseSum, STEP_LIMIT, type Row, type Separator } from './row.ts';

const WEIGHT_NOISE = 1e-11;
/** Where the parts of the kernel's state begin. */
const [BASIS, MOVES] = [32, 162];
const FAULTS = ['', 'has no feasible point', 'has a singular basis'];

export interface WeightedRow extends Row {
  weight: number;
}

/**
 * Minimises `level` over n + 1 variables and any number of rows. The basis is n + 1 rows that hold with equality and
 * whose weights prove that the level cannot be lower. So new rows never spoil it, and each solve starts warm.
 * A program is solved before JavaScript would have warmed up, so the arithmetic is in ../../assembly/dense-simplex.ts.
 */
export class DualSimplex {
  readonly point: Float64Array;
  level = 0;
  private readonly width: number;
  /** Kept here between calls, since other programs use the kernel meanwhile. */
  private readonly saved: Float64Array;

  /**
   * `equalities` must be independent. `levelFloor` must lie strictly below the optimum. The program's inequalities
   * must include `spanning`, which hold every agent's singleton that the equalities leave free.
   * With a `pointCost` it minimises level + pointCost·x(N), and `spanning` must be a floor for each agent.
   */
  constructor(
    agentCount: number,
    equalities: readonly Row[],
    spanning: readonly Row[],
    levelFloor: number,
    private readonly pointCost = 0,
  ) {
    this.width = agentCount + 1;
    this.point = new Float64Array(agentCount);
    this.saved = new Float64Array(MOVES + this.width ** 2);
    const inequalities = [{ mask: 0, slope: 1, bound: levelFloor }, ...spanning];
    const rows = [
      ...equalities.map(({ mask, slope, bound }) => [mask, slope, bound, NaN]),
      ...inequalities.map(({ mask, slope, bound }, index) => [
        mask,
        slope,
        bound,
        1 + (Math.sqrt(index + Math.PI) % 1),
      ]),
    ];
    const state = this.load();
    new Float64Array(state.buffer, kernels.offeredRowsAt()).set(rows.flat());
    this.follow(state, kernels.startSimplex(rows.length) ? 0 : 2);
    this.saved.set(state);
  }

  /** Pivots until `separate` finds no violated row. It must not use another simplex. */
  optimise(separate: Separator): void {
    const state = this.load();
    for (let step = 0; step < STEP_LIMIT; step++) {
      const row = separate(this.point, this.level);
      if (!row) return this.saved.set(state);
      this.follow(state, kernels.enterRow(row.mask, row.slope, row.bound));
    }
    throw new Error('the linear program for the payoffs did not converge');
  }

  /** The inequalities with a positive dual weight. Every optimal point meets these exactly. */
  bindingRows(): WeightedRow[] {
    const { width } = this;
    const state = this.load();
    const basis = Array.from({ length: width }, (_, slot) => {
      const at = BASIS + 4 * slot;
      return { mask: state[at], slope: state[at + 1], bound: state[at + 2], weight: kernels.weightAt(slot) };
    });
    const residuals = basis.map((_, variable) => {
      const isLevel = variable === width - 1;
      const terms = basis.map(({ mask, slope, weight }) => -weight * (isLevel ? slope : (mask >>> variable) & 1));
      return preciseSum([isLevel ? 1 : this.pointCost, ...terms]);
    });
    return basis.flatMap((row, slot) => {
      const moves = MOVES + slot * width;
      const weight = row.weight + residuals.reduce((sum, part, index) => sum + part * state[moves + index], 0);
      const isEquality = Number.isNaN(state[BASIS + 4 * slot + 3]);
      return isEquality || weight <= WEIGHT_NOISE ? [] : [{ ...row, weight }];
    });
  }

  private load(): Float64Array {
    const { saved } = this;
    const state = new Float64Array(kernels.memory.buffer, kernels.useSimplex(this.width, this.pointCost), saved.length);
    state.set(saved);
    return state;
  }

  private follow(state: Float64Array, fault: number): void {
    if (fault !== 0) throw new Error(`the linear program for the payoffs ${FAULTS[fault]}`);
    this.point.set(state.subarray(0, this.point.length));
    this.level = state[this.point.length];
  }
}
