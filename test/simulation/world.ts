// A cluster in one process, on virtual time, whose network and processes fail on demand.
import { setImmediate } from 'node:timers/promises';
import { StoreFullError } from '@ddpstar/bus/bus';
import { MemoryBus } from '@ddpstar/bus/memory-bus';
import { childController } from '@ddpstar/bus/signals';
import { seededRandom } from '@ddpstar/solver/testing/games';

export class World {
  now = 1e12;
  readonly bus = new MemoryBus();
  readonly processes = [];
  readonly random;
  /** Chances per message, and the longest delay in milliseconds. */
  network = { duplicate: 0, lose: 0, delay: 4 };
  brokerIsUp = true;
  jobLogIsFull = false;
  private timers = [];

  constructor(seed) {
    this.random = seededRandom(seed);
  }

  after(milliseconds, act) {
    const timer = { at: this.now + milliseconds, act };
    this.timers.splice(this.timers.findLastIndex(({ at }) => at <= timer.at) + 1, 0, timer);
    return () => void (timer.act = () => undefined);
  }

  spawn() {
    const process = new Process(this);
    this.processes.push(process);
    return process;
  }

  outage(milliseconds) {
    if (!this.brokerIsUp) return;
    this.brokerIsUp = false;
    for (const process of this.processes) process.bus.connected = false;
    this.after(milliseconds, () => {
      this.brokerIsUp = true;
      for (const process of this.processes) process.reconnect();
    });
  }

  /** Time moves in whole milliseconds, and all that a moment sets off is done before the next. */
  async runUntil(isDone, limit = 900_000) {
    const end = this.now + limit;
    for (await setImmediate(); !isDone(); await setImmediate()) {
      if (this.timers.length === 0 || this.timers[0].at > end) throw new Error(`nothing ended within ${limit} ms`);
      this.now = this.timers[0].at;
      while (this.timers[0]?.at <= this.now) this.timers.shift().act();
    }
  }

  async runFor(milliseconds) {
    let isOver = false;
    this.after(milliseconds, () => (isOver = true));
    await this.runUntil(() => isOver, milliseconds);
  }

  async settle(promise, limit) {
    let isSettled = false;
    promise.catch(() => undefined).then(() => (isSettled = true));
    await this.runUntil(() => isSettled, limit);
    return promise;
  }
}

/** One process's clock and its connection to the broker. */
class Process {
  isAlive = true;
  /** May change what the process appends. */
  rewrite = (_subject, data) => data;
  private backlog;
  private readonly followers = new Set();
  private deliveredAt = 0;

  readonly clock = {
    now: () => this.world.now,
    after: (milliseconds, act) => {
      let isCancelled = false;
      this.world.after(Math.ceil(milliseconds), () => this.run(() => isCancelled || act()));
      return () => void (isCancelled = true);
    },
  };

  readonly bus = {
    connected: true,
    append: (subject, data, { more, signal } = {}) =>
      this.request(signal, () => {
        const { world } = this;
        if (world.jobLogIsFull && subject.split('.').length === 3) throw new StoreFullError('the job log is full');
        const store = () => world.bus.append(subject, this.rewrite(subject, data), { more });
        if (world.random() >= world.network.lose) store();
        if (world.random() < world.network.duplicate) world.after(Math.ceil(3000 * world.random()), store);
      }),
    purge: (filter, signal) => this.request(signal, () => this.world.bus.purge(filter)),
    follow: (filter, handle, options) =>
      this.request(options.signal, () => {
        let consumer;
        const start = () => {
          consumer?.abort();
          consumer = childController(options.signal);
          const deliver = (entry) =>
            this.world.brokerIsUp && this.inOrder(() => options.signal.aborted || handle(entry));
          return this.world.bus.follow(filter, deliver, { ...options, signal: consumer.signal }).catch(() => undefined);
        };
        this.followers.add(start);
        options.signal.addEventListener('abort', () => this.followers.delete(start));
        return start();
      }),
    announce: (subject, data) => {
      const { world } = this;
      if (!this.isAlive || !world.brokerIsUp || world.random() < world.network.lose) return;
      for (let copies = world.random() < world.network.duplicate ? 2 : 1; copies > 0; copies--) {
        world.after(this.delay(), () => world.bus.announce(subject, data));
      }
    },
    listen: (subject, handle, signal) =>
      this.world.bus.listen(subject, (data) => this.run(() => signal.aborted || handle(data)), signal),
  };

  constructor(private readonly world) {}

  kill() {
    this.isAlive = false;
    this.followers.clear();
  }

  freeze(milliseconds) {
    if (this.backlog) return;
    this.backlog = [];
    this.world.after(milliseconds, () => {
      const { backlog } = this;
      this.backlog = undefined;
      for (const act of backlog) this.run(act);
    });
  }

  /** The log reaches it late for a while, though it runs and announces on time. */
  lag(milliseconds) {
    this.deliveredAt = this.world.now + milliseconds;
  }

  reconnect() {
    this.bus.connected = true;
    for (const start of this.followers) start();
  }

  private run(act) {
    if (this.backlog) this.backlog.push(act);
    else if (this.isAlive) act();
  }

  private delay() {
    return Math.ceil(this.world.network.delay * this.world.random() ** 3);
  }

  private inOrder(act) {
    this.deliveredAt = Math.max(this.deliveredAt, this.world.now + this.delay());
    this.world.after(this.deliveredAt - this.world.now, () => this.run(act));
  }

  /** Reaches the broker late, retries while that is down, and is answered behind what was delivered before. */
  private request(signal, act) {
    return new Promise((resolve, reject) => {
      const attempt = async () => {
        if (signal?.aborted) return this.run(() => reject(signal.reason));
        if (!this.world.brokerIsUp) return this.clock.after(500, attempt);
        try {
          await act();
          this.inOrder(resolve);
        } catch (error) {
          this.inOrder(() => reject(error));
        }
      };
      if (this.isAlive) this.world.after(this.delay(), attempt);
    });
  }
}
