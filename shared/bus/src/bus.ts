export interface LogEntry {
  subject: string;
  /** Empty when followed with `subjectsOnly`. May be misaligned for typed views. */
  data: Uint8Array;
  /** False where the publisher said that more chunks follow. */
  last: boolean;
}

export interface AppendOptions {
  /** More chunks of the same part follow. */
  more?: boolean;
  /** Ends the retries. */
  signal?: AbortSignal;
}

export interface FollowOptions {
  /** Ends the delivery and frees the consumer. */
  signal: AbortSignal;
  subjectsOnly?: boolean;
}

/**
 * The number of tokens in a subject decides where it lives:
 * two (`ddp.replicas`) for announcements, which are not stored; three (`ddp.<job>.end`) for the job log;
 * four or more for the work log. The logs are apart so that a job can still be ended when work fills the store.
 * Filters use NATS wildcards and stay within one log: `ddp.*.*`, `ddp.<job>.*`, `ddp.<job>.*.>`, `ddp.<job>.size.>`.
 */
export interface Bus {
  /** False while the broker is out of reach. */
  readonly connected: boolean;

  /**
   * Resolves once the message is stored, at least once. Retries through outages and while the logs do not exist.
   * Rejects with `StoreFullError`, another `BusError` that no retry can cure, or the signal's reason.
   * The caller must not change `data` afterwards.
   */
  append(subject: string, data: Uint8Array, options?: AppendOptions): Promise<void>;

  /**
   * Delivers every stored and future match in log order, through outages, until the signal aborts.
   * After an outage it may start again from the beginning, so handlers must be idempotent. They must not throw.
   * Resolves once what was already stored is delivered; rejects with a `BusError` or the signal's reason before that.
   */
  follow(filter: string, handle: (entry: LogEntry) => void, options: FollowOptions): Promise<void>;

  /** Removes every stored match, retrying like `append`. */
  purge(filter: string, signal?: AbortSignal): Promise<void>;

  /** Reaches whoever listens now, the sender included, or nobody. Never throws. */
  announce(subject: string, data: Uint8Array): void;

  listen(subject: string, handle: (data: Uint8Array) => void, signal: AbortSignal): void;
}

export class BusError extends Error {
  override readonly name: string = 'BusError';
}

export class StoreFullError extends BusError {
  override readonly name = 'StoreFullError';
}
