import { rm } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { vi } from 'vitest';
import { test, type Rig } from '../support/rig.ts';
import { until } from '../support/wait.ts';
import { Site, type Algorithm, type Service, type Source } from './site.ts';

// Each starts several processes, which takes long on a busy machine.
vi.setConfig({ testTimeout: 300_000 });

type Phase = [subject: string, source: Source, algorithm: Algorithm];

interface Fault {
  /** Where it strikes: when a service is about to publish on this subject. */
  phases: Phase[];
  site?: Parameters<typeof Site.create>[1];
  barrierFlags?: string[];
  strike(site: Site, held: Service, rig: Rig): Promise<unknown>;
}

const SHORT_LEASE = ['--lease', '3'];
const MOVED = /"event":"lease-moved"/;

/** Deletes half of the table, the size rounds and their releases. */
async function deleteChunks(site: Site, rig: Rig) {
  const { streams } = await (await rig.raw(site)).jetstreamManager({ timeout: 60_000 });
  const { last_seq } = (await streams.info('DDP_WORK')).state;
  for (let seq = 1; seq <= last_seq; seq += 2) {
    const { subject } = await streams.getMessage('DDP_WORK', { seq });
    if (/\.(table|size)\./.test(subject)) await streams.deleteMessage('DDP_WORK', seq, false);
  }
}

// What a replica's fault does in each phase is left to the simulation, where a case costs far less.
const faults: Record<string, Fault> = {
  'the broker is down for more than 30 s': {
    phases: [['size.3', 'function', 'ddp-star']],
    async strike(site) {
      await site.servers[0].kill();
      site.carryOn();
      await delay(32_000);
      await site.servers[0].start();
    },
  },
  'one of three servers is lost, the leader of the work log': {
    phases: [['size.4', 'table', 'ddp-star']],
    site: { threeServers: true, open: true },
    async strike(site, _, rig) {
      const raw = await rig.raw(site);
      const { cluster } = await (await raw.jetstreamManager({ timeout: 60_000 })).streams.info('DDP_WORK');
      await site.servers.filter(({ name }) => name === cluster?.leader)[0].kill();
    },
  },
  'a replica is killed': {
    phases: [['grand.split', 'table', 'ddp-star']],
    strike: (site, held) => site.crash(held),
  },
  'all replicas are killed': {
    phases: [['search.1', 'list', 'pruned']],
    barrierFlags: SHORT_LEASE,
    async strike(site) {
      await site.crash(...site.replicas);
      await site.replica();
    },
  },
  'a replica is frozen past its lease, and wakes': {
    phases: [['value.4', 'function', 'ddp']],
    barrierFlags: SHORT_LEASE,
    async strike(site, held) {
      const [barrier] = site.barriers;
      const other = site.replicas.filter((replica) => replica !== held)[0];
      const before = barrier.stderr.length;
      held.signal('SIGSTOP');
      // The job must still be open when the sleeper wakes, so the barrier is held back from ending it.
      other.relays[0].thaw();
      barrier.relays[0].freezeAt(/HPUB ddp\.\w+\.end /);
      await until(() => MOVED.test(barrier.stderr.slice(before)), 'its actors to move');
      held.signal('SIGCONT');
      held.relays[0].thaw();
      await until(() => barrier.relays[0].frozen, 'the decisions');
    },
  },
  'a replica gets SIGTERM, and hands over long before its lease ends': {
    phases: [['size.2', 'function', 'ddp-star']],
    barrierFlags: ['--lease', '600'],
    async strike(site, held) {
      held.signal('SIGTERM');
      await held.waitFor(/"msg":"stopping"/);
      site.carryOn();
      const { code, stderr } = await held.exited;
      if (code !== 0) throw new Error(`It exited with ${code}: ${stderr}`);
    },
  },
  'the barrier is killed and restarted': {
    phases: [
      ['barrier.price.1', 'function', 'pruned'],
      ['end', 'table', 'ddp'],
    ],
    async strike(site, held) {
      await site.crash(held);
      await site.barrier();
    },
  },
  'two barriers run at once': {
    phases: [['barrier.size.3', 'table', 'ddp-star']],
    strike: async (site) => (await site.barrier()).waitFor(/"msg":"ready"/),
  },
  'the barrier is replaced in a rolling update': {
    phases: [['survey', 'table', 'pruned']],
    async strike(site) {
      await (await site.barrier()).waitFor(/"msg":"ready"/);
      await site.barriers[0].kill('SIGTERM');
    },
  },
  'the broker is killed and restarted': {
    phases: [
      ['prices.1', 'list', 'pruned'],
      ['decided', 'function', 'ddp'],
    ],
    strike: (site) => site.servers[0].restart(),
  },
  'the broker restarts with an empty store': {
    phases: [
      ['grand.value', 'function', 'pruned'],
      ['barrier.search.1', 'list', 'pruned'],
    ],
    async strike({ servers: [server] }) {
      await server.kill();
      await rm(server.store, { recursive: true });
      await server.start();
    },
  },
  'acknowledged chunks are lost, and a replica is replaced': {
    phases: [['barrier.size.4', 'table', 'ddp-star']],
    site: { open: true },
    barrierFlags: SHORT_LEASE,
    async strike(site, _, rig) {
      await deleteChunks(site, rig);
      await site.crash(site.replicas[0]);
      await site.replica();
    },
  },
  'acknowledged chunks are lost with every service that had seen them': {
    phases: [['barrier.size.2', 'function', 'pruned']],
    site: { open: true },
    async strike(site, _, rig) {
      await site.crash(...site.barriers, ...site.replicas);
      await deleteChunks(site, rig);
      await site.start(1);
    },
  },
};

const cases = Object.entries(faults).flatMap(([name, { phases }]) => phases.map((phase) => [name, ...phase] as const));

test.for(cases)('%s, at %s of a %s under %s', async ([name, subject, source, algorithm], { rig }) => {
  const { site: options, barrierFlags = [], strike } = faults[name];
  const site = await (await Site.create(rig, options)).start(2, ...barrierFlags);
  const { client, held } = await site.solveUntil(subject, source, algorithm);
  await strike(site, held, rig);
  site.carryOn();
  await site.expectCleanAnswer(client, source, algorithm);
});
