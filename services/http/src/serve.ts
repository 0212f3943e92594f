// The entry of dist/serve.cjs, which only `ddpstar serve` loads.
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, isIPv6 } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { installedFunctions } from '@ddpstar/agent/functions/installed';
import { natsOptionsOf } from '@ddpstar/command/commands/nats-options';
import type { ServeFlags } from '@ddpstar/command/commands/serve';
import { createLog } from '@ddpstar/command/service/logs';
import { type Routes, serveRoutes } from '@ddpstar/command/service/routes';
import { listenForStop, whenAborted } from '@ddpstar/command/service/stop-request';
import { InputError, messageOf } from '@ddpstar/game/errors';
import { machineMemory } from '@ddpstar/game/limits';
import { availableThreads } from '@ddpstar/game/machine';
import type { FastifyInstance } from 'fastify';
import { isLoopback } from './access/callers.ts';
import { readTokens } from './access/tokens.ts';
import { Broker } from './gateway/broker.ts';
import { ClusterJobs } from './gateway/cluster-jobs.ts';
import type { Jobs } from './jobs/jobs.ts';
import { LocalJobs } from './jobs/local-jobs.ts';
import { Monitor } from './monitor.ts';
import { buildApp } from './routes/app.ts';
import { Threads } from './tasks/threads.ts';
import { Workshop } from './tasks/workshop.ts';

/** A value function stuck in native code can keep its thread, and so the process, alive. */
const LAST_MILLISECONDS = 2000;

export async function serve(flags: ServeFlags): Promise<void> {
  const tokens = flags.tokens === undefined ? undefined : readTokens(flags.tokens);
  if (!tokens && !isLoopback(flags.host)) {
    throw new InputError(
      `--host ${flags.host} would let anyone on the network use this server: add --tokens FILE, with one name,token to a line`,
    );
  }
  const nats = flags.nats ? natsOptionsOf(flags) : undefined;
  const workshop = openWorkshop(flags);
  const log = createLog('serve', flags.logLevel);
  const monitor = new Monitor(log);
  const stop = listenForStop(flags.stopTimeout);
  const jobs: Jobs = nats
    ? new ClusterJobs(workshop, new Broker(nats, monitor))
    : new LocalJobs(workshop, (summary) => monitor.ended(summary));
  const obstacle = (): string | undefined => (stop.signal.aborted ? 'stopping' : jobs.obstacle());
  const app = await buildApp({ jobs, workshop, monitor, tokens, stopping: stop.signal, obstacle });
  let probes: Routes | undefined;
  try {
    const { httpHost, httpPort: port } = flags;
    if (port !== undefined) {
      probes = await serveRoutes({ host: httpHost || '127.0.0.1', port, registry: monitor.registry, obstacle });
      log.info({ httpPort: probes.port }, 'starting');
    }
    console.log(`ddpstar is listening on ${await listen(app, flags)}`);
    await Promise.race([stop.made, jobs.failure ?? stop.made]);
    log.info('stopping');
    // Requests under way get their answers.
    await Promise.race([app.close(), whenAborted(stop.force)]);
  } finally {
    probes?.close();
    app.server.close().closeAllConnections();
    setTimeout(() => process.exit(), LAST_MILLISECONDS).unref();
    await jobs.close();
  }
}

function openWorkshop(flags: ServeFlags): Workshop {
  const { threads = availableThreads(), memory = Math.floor(0.75 * machineMemory()) } = flags;
  const functions = flags.functions ? resolve(flags.functions) : undefined;
  // Refuses a folder that cannot be read.
  if (flags.functions) installedFunctions(flags.functions, { threads });
  const root = mkdtempSync(join(tmpdir(), 'ddpstar-serve-'));
  process.once('exit', () => rmSync(root, { recursive: true, force: true }));
  return new Workshop(new Threads({ threads, functions, memory }), root, flags);
}

/** Gives the URL. */
async function listen(app: FastifyInstance, { host, port }: ServeFlags): Promise<string> {
  try {
    // Given `localhost`, Fastify would open a second server for its other address.
    await app.listen({ host: host.toLowerCase() === 'localhost' ? '127.0.0.1' : host, port });
  } catch (error) {
    throw new InputError(`cannot listen on port ${port} (${messageOf(error)}): choose another --port or --host`);
  }
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
}
