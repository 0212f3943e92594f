import type { Bus } from '@ddpstar/bus/bus';
import { connectBus, type NatsOptions } from '@ddpstar/bus/nats/connect';
import { connect, type ConnectionOptions } from 'nats';
import { test as base } from 'vitest';
import { prepareNats, startNatsCluster, type ServerOptions } from './nats-server.ts';

/** Servers and connections that end with their test. */
export class Rig {
  readonly undo: (() => Promise<unknown>)[] = [];
  /** Logs to print if the test fails. */
  readonly evidence: (() => string)[] = [];

  async prepare(options?: ServerOptions) {
    const server = await prepareNats(options);
    this.undo.push(() => server.stop());
    return server;
  }

  async server(options?: ServerOptions) {
    return (await this.prepare(options)).start();
  }

  async cluster(options?: ServerOptions) {
    const cluster = await startNatsCluster(options);
    this.undo.push(cluster.stop);
    return cluster;
  }

  async bus({ url }: { url: string }, options: Partial<NatsOptions> = {}) {
    const bus = await connectBus({ url, role: 'barrier', ...options });
    this.undo.push(() => bus.close());
    return bus;
  }

  /** A plain connection, to see and do what the bus does not offer. */
  async raw({ url }: { url: string }, options: ConnectionOptions = {}) {
    const connection = await connect({
      servers: url.split(','),
      reconnectTimeWait: 50,
      maxReconnectAttempts: -1,
      ...options,
    });
    this.undo.push(() => connection.close());
    return connection;
  }
}

export const test = base.extend<{ rig: Rig }>({
  async rig({ task }, use) {
    const rig = new Rig();
    await use(rig);
    if (task.result?.state === 'fail') for (const log of rig.evidence) console.error(`${task.name}\n${log()}`);
    for (const undo of rig.undo.reverse()) await undo();
  },
}).concurrent;

export const bytes = (text: string) => Buffer.from(text);

/** The texts of a follow, in a list that keeps growing. */
export async function follow(bus: Bus, filter: string, signal = new AbortController().signal) {
  const texts: string[] = [];
  await bus.follow(filter, ({ data }) => texts.push(Buffer.from(data).toString()), { signal });
  return texts;
}
