import type { Clock } from '@ddpstar/bus/clock';
import type { Rules } from '@ddpstar/game/rules';
import type { GameDescription, JobOptions } from '@ddpstar/protocol/job';
import type { ThreadPool } from '../compute/thread-pool.ts';
import type { Inbox } from './inbox.ts';
import type { Rounds } from './rounds.ts';
import type { JobProgress } from './job-progress.ts';

/** What the actors of one job on one replica work with. */
export interface Job extends GameDescription {
  agentCount: number;
  /** Each round has a part for each actor. Up to 30 agents, actor i is agent i. */
  actorCount: number;
  /** Where the game came from, for messages. */
  label: string;
  options: JobOptions;
  /** Those of `options`, by the agents' indexes. */
  rules: Rules;
  hasTimeLimit: boolean;
  /** See `sweepsFrom` in the submission. */
  maySweep: boolean;
  rounds: Rounds;
  inbox: Inbox;
  progress: JobProgress;
  clock: Clock;
  /** Aborts when the replica closes the job. */
  signal: AbortSignal;
  threads: number;
  pool: ThreadPool;
}

/** A job before its agents' names are known, which for a list come with the upload. */
export type UnnamedJob = Omit<Job, 'agents' | 'rules'>;
