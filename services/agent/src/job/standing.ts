import type { CoalitionList } from '@ddpstar/game/coalition';
import type { Progress } from '@ddpstar/protocol/result';
import { totalOf } from '@ddpstar/solver/lists';
import { everyoneAlone } from '@ddpstar/solver/search/greedy';

/** How far a job has come: what the progress bar shows, and what is left to give if time runs out. In profit form. */
export class Standing {
  standAlone?: Float64Array;
  structure?: CoalitionList;
  value = -Infinity;
  private provenBound = Infinity;
  private stage: Pick<Progress, 'phase' | 'detail' | 'fraction'> = { phase: 'values', detail: '' };

  constructor(
    private readonly sign: 1 | -1,
    private readonly changed: (isNewPhase: boolean) => void,
  ) {}

  /** Undefined until every coalition has been priced. */
  get bound(): number | undefined {
    return this.provenBound === Infinity ? undefined : Math.max(this.value, this.provenBound);
  }

  get progress(): Progress {
    const { sign, structure, value, bound } = this;
    return { ...this.stage, best: structure && sign * value, bound: bound === undefined ? undefined : sign * bound };
  }

  enter(phase: Progress['phase'], detail: string, fraction?: number): void {
    const isNewPhase = phase !== this.stage.phase;
    this.stage = { phase, detail, fraction };
    this.changed(isNewPhase);
  }

  start(standAlone: Float64Array): void {
    this.standAlone = standAlone;
    this.offer(everyoneAlone(standAlone));
  }

  offer(structure: CoalitionList): void {
    const value = totalOf(structure.values);
    if (structure.masks.length === 0 || !(value > this.value)) return;
    this.structure = structure;
    this.value = value;
    this.changed(false);
  }

  /** No structure is worth more than this, or than the best one offered. */
  limit(bound: number): void {
    this.provenBound = Math.min(this.provenBound, bound);
    this.changed(false);
  }
}
