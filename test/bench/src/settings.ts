export interface Settings {
  seed: number;
  runs: number;
  /** Lowers every larger size to this. */
  maxAgents: number;
  /** In place of each suite's own. */
  families?: string[];
  peer?: string;
  /** Seconds after which a timed process is stopped. */
  cap: number;
  peerCap: number;
  verifyCap: number;
  /** The folder of generated games. */
  games: string;
  /** The script of the ddpstar command. */
  ddpstar: string;
}
