import { readable } from '@ddpstar/game/text';
import type { Progress } from '@ddpstar/protocol/result';

/** How far a job has come. Amounts are in profit form. */
export class JobProgress {
  /** The value of the best structure so far. */
  best = -Infinity;
  /** That of a structure from before the engine's own. It is shown, and does not raise what the engine must beat. */
  stopgap = -Infinity;
  private provenBound = Infinity;
  private stage: Pick<Progress, 'phase' | 'detail' | 'fraction'> = { phase: 'values', detail: '' };

  constructor(
    private readonly sign: 1 | -1,
    private readonly changed: (isNewPhase: boolean) => void,
  ) {}

  /** Undefined until every coalition has been priced. */
  get bound(): number | undefined {
    return this.provenBound === Infinity ? undefined : Math.max(this.best, this.provenBound);
  }

  /** In the user's sense. */
  get current(): Progress {
    const stated = (amount = NaN): number | undefined => (Number.isFinite(amount) ? this.sign * amount : undefined);
    return { ...this.stage, best: stated(Math.max(this.best, this.stopgap)), bound: stated(this.bound) };
  }

  outOfTime(): Error {
    const { bound } = this.current;
    const known =
      bound === undefined ? '' : `; none ${this.sign > 0 ? 'earns more' : 'costs less'} than ${readable(bound)}`;
    return new Error(`the time limit passed before any structure was found${known}. Allow more time`);
  }

  enter(phase: Progress['phase'], detail: string, fraction?: number): void {
    const isNewPhase = phase !== this.stage.phase;
    this.stage = { phase, detail, fraction };
    this.changed(isNewPhase);
  }

  /** The engine holds a structure of this value. */
  reach(value: number): void {
    this.best = Math.max(this.best, value);
    this.changed(false);
  }

  /** No structure is worth more than this, or than the best one reached. */
  limit(bound: number): void {
    this.provenBound = Math.min(this.provenBound, bound);
    this.changed(false);
  }
}
