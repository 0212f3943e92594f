import { type Bus, StoreFullError } from '@ddpstar/bus/bus';
import { every, systemClock } from '@ddpstar/bus/clock';
import { connectBus, type NatsBus, type NatsOptions } from '@ddpstar/bus/nats/connect';
import { childController, unlessAborted, withScope } from '@ddpstar/bus/signals';
import type { Monitor } from '../monitor.ts';
import { refusal } from '../refusal.ts';
import { Lookout } from './lookout.ts';

const CHECK_MILLISECONDS = 1000;

export interface Connection {
  bus: Bus;
  lookout: Lookout;
  /** Aborts with the request, and in an outage. */
  signal: AbortSignal;
}

/** The gateway's connection. The bus waits out any outage, but a caller is told of it. */
export class Broker {
  /** Rejects if no retry can help, as when the password is wrong. */
  readonly failure: Promise<never>;
  private readonly life = childController();
  private outage = childController();
  private bus?: NatsBus;
  private lookout?: Lookout;

  constructor(
    readonly options: NatsOptions,
    monitor: Monitor,
  ) {
    monitor.watchBus(() => this.bus?.connected ?? false);
    this.failure = new Promise((_, reject) => void this.connect(monitor).catch(reject));
    this.failure.catch(() => undefined);
    every(systemClock, CHECK_MILLISECONDS, this.life.signal, () => {
      if (this.obstacle() === undefined) return;
      this.outage.abort(this.unavailable());
      this.outage = childController();
    });
  }

  obstacle(): string | undefined {
    if (!this.bus?.connected) return 'waiting for the broker';
    return this.lookout ? undefined : 'waiting for the job log';
  }

  async use<Value>(parent: AbortSignal, act: (connection: Connection) => Promise<Value>): Promise<Value> {
    const { bus, lookout } = this;
    if (!bus?.connected || !lookout) throw this.unavailable();
    try {
      return await withScope(parent, (signal) => unlessAborted(act({ bus, lookout, signal }), this.outage.signal));
    } catch (error) {
      throw error instanceof StoreFullError ? refusal(503, error.message) : error;
    }
  }

  async close(): Promise<void> {
    this.life.abort();
    await this.bus?.close();
  }

  private unavailable(): Error {
    return refusal(503, `the gateway is ${this.obstacle()}: try again later`);
  }

  private async connect(monitor: Monitor): Promise<void> {
    const { signal } = this.life;
    const bus = await connectBus({
      ...this.options,
      signal,
      onWaiting: (detail) => monitor.note(`waiting for ${detail}`),
      onTrouble: (reason) => monitor.trouble(reason),
    });
    this.bus = bus;
    const lookout = new Lookout(bus, signal);
    await lookout.ready;
    this.lookout = lookout;
    monitor.note('ready');
    await bus.closed;
  }
}
