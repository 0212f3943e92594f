import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { serverBinary } from '../../support/fetch-server.ts';
import { freePort } from '../../support/ports.ts';
import { Process } from '../../support/processes.ts';
import { until } from '../../support/wait.ts';
import type { Bench } from './bench.ts';
import { bundled } from './processes.ts';

export interface Cluster {
  url: string;
  /** The bytes that the server has counted, in messages to and from its clients, since the cluster was ready. */
  traffic(): Promise<{ in: number; out: number }>;
}

interface Connection {
  in_bytes: number;
  out_bytes: number;
}

/** A new broker, a barrier and one-thread replicas on loopback. Never a container, which would add its own costs. */
export async function withCluster<T>(
  bench: Bench,
  replicas: number,
  work: (cluster: Cluster) => Promise<T>,
): Promise<T> {
  const binary = await serverBinary({ cache: bundled('../../../node_modules/.cache/nats-server') });
  const [port, monitor] = [await freePort(), await freePort()];
  const url = `nats://127.0.0.1:${port}`;
  const store = await mkdtemp(join(bench.games.scratch, 'store-'));
  const server = new Process(binary, ['-js', '-sd', store, '-a', '127.0.0.1', '-p', `${port}`, '-m', `${monitor}`]);
  const processes = [server];
  const startService = (...args: string[]): void =>
    void processes.push(new Process(process.execPath, [bench.settings.ddpstar, ...args, '--nats', url]));
  try {
    await server.waitFor(/Server is ready/);
    startService('barrier');
    for (let replica = 0; replica < replicas; replica++) {
      startService('agent', '--threads', '1', '--functions', bundled('functions'));
    }
    await until(async () => {
      const ended = processes.find(({ alive }) => !alive);
      if (ended) throw new Error(`a service ended: ${ended.stderr}`);
      return (await connections(monitor, 'open')).filter((each) => each.in_bytes > 0).length > replicas;
    }, 'the barrier and the replicas to connect');
    await solveSmallGame(bench, url);

    const before = await connections(monitor, 'all');
    return await work({
      url,
      async traffic() {
        const after = await connections(monitor, 'all');
        const rise = (counter: keyof Connection): number => total(after, counter) - total(before, counter);
        return { in: rise('in_bytes'), out: rise('out_bytes') };
      },
    });
  } finally {
    await Promise.all(processes.map((each) => each.kill()));
    await rm(store, { recursive: true, force: true });
  }
}

/** Shows that the services take work, so that no timed job waits for one to start. */
async function solveSmallGame(bench: Bench, url: string): Promise<void> {
  const [{ fault, capped }] = await bench.games.use('uniform', 4, ({ path }) =>
    bench.time([bench.solveCommand(path, '--nats', url)], 1),
  );
  if (fault || capped) throw new Error(`a first small job ${fault ?? 'did not finish'}`);
}

/** Per connection, since the server's totals also count what it hands to JetStream inside its own process. */
async function connections(monitor: number, state: 'open' | 'all'): Promise<Connection[]> {
  const response = await fetch(`http://127.0.0.1:${monitor}/connz?state=${state}`);
  return ((await response.json()) as { connections: Connection[] }).connections;
}

function total(list: Connection[], counter: keyof Connection): number {
  return list.reduce((sum, connection) => sum + connection[counter], 0);
}
