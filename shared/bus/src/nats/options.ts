import { BusError } from '../bus.ts';

export type Role = 'client' | 'gateway' | 'barrier' | 'agent';

/** Give one kind: a credentials file, an nkey, a user with a password, or a token. */
export interface Credentials {
  credsFile?: string;
  /** A file that holds an nkey seed. */
  nkeyFile?: string;
  user?: string;
  password?: string;
  token?: string;
}

/** Any of these, like a `tls://` URL, makes TLS a must. */
export interface TlsFiles {
  caFile?: string;
  certFile?: string;
  keyFile?: string;
}

/** Only the barrier applies these. One left out keeps its value in logs that already exist. */
export interface StoreOptions {
  /** Default: 28 GiB, halved until the server has room for it. */
  workBytes?: number;
  /** Default: 256 MiB, halved likewise. */
  jobBytes?: number;
  /** Copies of each log in a NATS cluster. Default: 1. */
  streamReplicas?: number;
}

export interface NatsOptions extends Credentials, TlsFiles, StoreOptions {
  /** One or more servers, separated by commas. May hold `user:password@` or `token@`. */
  url: string;
  role: Role;
  /** Ends the wait for the first connection. It has no effect once `connectBus` has resolved. */
  signal?: AbortSignal;
  /** `detail` completes "Waiting for ...". Called once for each new cause. */
  onWaiting?: (detail: string) => void;
  /** A fault that the bus is working round, or the one that ended it. */
  onTrouble?: (reason: string) => void;
  /** Payload bytes, as they are sent and received. */
  onBytes?: (direction: 'in' | 'out', count: number) => void;
}

/** The options are wrong in themselves, whatever the server would say. */
export class NatsOptionsError extends BusError {
  override readonly name = 'NatsOptionsError';
}
