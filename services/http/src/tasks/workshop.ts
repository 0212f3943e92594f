import { childController } from '@ddpstar/bus/signals';
import type { Limits } from '@ddpstar/command/commands/serve';
import { tooLong } from '../jobs/limits.ts';
import { Refusal, refusal } from '../refusal.ts';
import type { Threads } from './threads.ts';
import { Turns } from './turns.ts';

/** However short jobs must be, a file must still be read, and an explanation has several searches. */
const LEAST_SECONDS = 60;

/** The threads and the disk of this process, and the limits within which requests share them. */
export class Workshop {
  /** Apart from those of jobs, so that a reading or a report never waits for a search. */
  private readonly turns: Turns;
  /** One entry for each request that is being worked on. */
  private readonly callers: string[] = [];

  constructor(
    readonly threads: Threads,
    /** The folder that holds all others. */
    readonly root: string,
    readonly limits: Limits,
  ) {
    this.turns = new Turns(limits.maxRunningJobs);
  }

  /** For a request that takes room on the disk or a thread. It may have as many of those at once as it may have jobs. */
  async admit<Value>(caller: string, act: () => Promise<Value>): Promise<Value> {
    const { maxCallerJobs, maxOpenJobs } = this.limits;
    // A page asks for a reading and a download side by side, however few jobs it may have.
    const [each, all] = [maxCallerJobs, maxOpenJobs].map((most) => Math.max(4, most));
    if (this.callers.filter((other) => other === caller).length >= each)
      throw refusal(429, `you have ${each} uploads, readings or reports under way (--max-caller-jobs): wait for one`);
    if (this.callers.length >= all)
      throw refusal(429, `${all} uploads, readings or reports are under way (--max-open-jobs): try again later`);
    this.callers.push(caller);
    try {
      return await act();
    } finally {
      this.callers.splice(this.callers.indexOf(caller), 1);
    }
  }

  /** Waits for a place, and then gives `act` as long as a job may take. */
  inTurn<Value>(caller: string, signal: AbortSignal, act: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
    const seconds = Math.max(LEAST_SECONDS, this.limits.maxSeconds);
    return this.turns.run(caller, signal, () => {
      const scope = childController(signal);
      const timer = setTimeout(() => scope.abort(new Refusal(tooLong(seconds), 503)), 1000 * seconds);
      return act(scope.signal).finally(() => {
        clearTimeout(timer);
        scope.abort();
      });
    });
  }
}
