import type { SolverName } from './listed/solvers.ts';

export interface Settings {
  seed: number;
  runs: number;
  /** Lowers every larger size to this. */
  maxAgents: number;
  /** In place of each suite's own. */
  families?: string[];
  /** In place of each listed suite's own games: FAMILY:AGENTS, or files. */
  listed?: string[];
  /** Listed games, each with the number of groups that it must form. */
  groups?: { source: string; count: number }[];
  /** In place of each pairwise suite's own games: see `writePairs`. */
  pairs?: string[];
  solvers?: SolverName[];
  peer?: string;
  /** Seconds after which a timed process is stopped. */
  cap: number;
  peerCap: number;
  hardCap: number;
  verifyCap: number;
  /** The folder of generated games. */
  games: string;
  /** The script of the ddpstar command. */
  ddpstar: string;
  /** The script of an earlier version. */
  earlier?: string;
}
