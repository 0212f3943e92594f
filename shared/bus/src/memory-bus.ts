import type { AppendOptions, Bus, FollowOptions, LogEntry } from './bus.ts';

export function matcher(filter: string): (subject: string) => boolean {
  const tokens = filter.split('.').map((token) => (token === '*' ? '[^.]+' : token === '>' ? '.+' : token));
  const pattern = new RegExp(`^${tokens.join('\\.')}$`);
  return (subject) => pattern.test(subject);
}

interface Reader {
  matches(subject: string): boolean;
  deliver(entry: LogEntry): void;
}

const NO_DATA = new Uint8Array(0);

export interface MemoryBusOptions {
  /** Which messages to keep for later followers. Default: all. A run that never replays need not hold its bulk twice. */
  keep?: (subject: string) => boolean;
}

/** The bus within one process. Handlers run in microtasks, so that a publisher is never re-entered. */
export class MemoryBus implements Bus {
  readonly connected = true;
  private log: LogEntry[] = [];
  private readonly followers = new Set<Reader>();
  private readonly listeners = new Set<Reader>();

  constructor(private readonly options: MemoryBusOptions = {}) {}

  get stored(): readonly LogEntry[] {
    return this.log;
  }

  append(subject: string, data: Uint8Array, { more = false, signal }: AppendOptions = {}): Promise<void> {
    if (signal?.aborted) return Promise.reject(signal.reason as Error);
    const entry = { subject, data, last: !more };
    if (this.options.keep?.(subject) ?? true) this.log.push(entry);
    for (const follower of this.followers) if (follower.matches(subject)) follower.deliver(entry);
    return Promise.resolve();
  }

  follow(filter: string, handle: (entry: LogEntry) => void, { signal, subjectsOnly }: FollowOptions): Promise<void> {
    if (signal.aborted) return Promise.reject(signal.reason as Error);
    const follower = enrol(this.followers, filter, signal, (entry) =>
      handle(subjectsOnly ? { ...entry, data: NO_DATA } : entry),
    );
    for (const entry of this.log) if (follower.matches(entry.subject)) follower.deliver(entry);
    return Promise.resolve();
  }

  purge(filter: string): Promise<void> {
    const matches = matcher(filter);
    this.remove((entry) => matches(entry.subject));
    return Promise.resolve();
  }

  remove(unwanted: (entry: LogEntry) => boolean): void {
    this.log = this.log.filter((entry) => !unwanted(entry));
  }

  announce(subject: string, data: Uint8Array): void {
    for (const listener of this.listeners)
      if (listener.matches(subject)) listener.deliver({ subject, data, last: true });
  }

  listen(subject: string, handle: (data: Uint8Array) => void, signal: AbortSignal): void {
    if (!signal.aborted) enrol(this.listeners, subject, signal, (entry) => handle(entry.data));
  }
}

function enrol(readers: Set<Reader>, filter: string, signal: AbortSignal, handle: (entry: LogEntry) => void): Reader {
  const reader: Reader = {
    matches: matcher(filter),
    deliver: (entry) => void Promise.resolve().then(() => readers.has(reader) && handle(entry)),
  };
  readers.add(reader);
  signal.addEventListener('abort', () => readers.delete(reader), { once: true });
  return reader;
}
