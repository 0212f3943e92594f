import type { Clock } from '@ddpstar/bus/clock';
import type { GameDescription, JobOptions } from '@ddpstar/protocol/job';
import type { TableView, TaskInput, TaskName, Timed } from '../compute/tasks.ts';
import type { Inbox } from './inbox.ts';
import type { Rounds } from './rounds.ts';
import type { Standing } from './standing.ts';

/** What the agents of one job on one replica work with. */
export interface Job extends GameDescription {
  agentCount: number;
  /** Where the game came from, for messages. */
  label: string;
  options: JobOptions;
  hasTimeLimit: boolean;
  rounds: Rounds;
  inbox: Inbox;
  standing: Standing;
  clock: Clock;
  /** Aborts when the replica closes the job. */
  signal: AbortSignal;
  threads: number;
  compute<Name extends TaskName>(name: Name, input: TaskInput<Name>, stop: AbortSignal): Promise<Timed<Name>>;
}

/** Where the game's values come from: a table or a value function. */
export interface Source {
  readonly view: TableView;
  /** The value rounds. A table needs none. */
  evaluate(): Promise<void>;
  /** v(N) in profit form, for the bal agent. */
  grandValue(stop: AbortSignal): Promise<number>;
  /** Tells the source what the bal agent published. */
  keepGrandValue(value: number): void;
  /** Resolves once the view holds the block shares of these agents. */
  load(agents: readonly number[], stop: AbortSignal): Promise<void>;
}
