import { formatBytes } from '@ddpstar/game/text';
import { isJobId, type JobId } from '@ddpstar/protocol/subjects';
import type { JobSummary } from '../api/replies.ts';
import { bytesIn, removeFolder } from '../folder.ts';
import type { Job, Jobs, NewJob } from '../jobs/jobs.ts';
import { checkJobCounts, storeIsFull } from '../jobs/limits.ts';
import { refusal } from '../refusal.ts';
import type { Workshop } from '../tasks/workshop.ts';
import type { Broker, Connection } from './broker.ts';
import { ClusterJob, summaryOf } from './cluster-job.ts';
import { type Ending, endingOf, readRecord, readTickets } from './records.ts';
import { sendJob } from './send-job.ts';

/** A job's claim on the limits. */
interface Claim {
  id?: JobId;
  owner: string;
  bytes: number;
  isOpen: boolean;
}

/** How many ends a list reads at once. */
const LANES = 8;

/** The jobs of a gateway. The broker holds all that there is to know of them. */
export class ClusterJobs implements Jobs {
  readonly failure: Promise<never>;
  /** Of jobs on their way, which have no ticket yet. Those of another gateway are not seen. */
  private readonly claims = new Set<Claim>();
  /** An end never changes, and reading one takes a request to the broker. */
  private readonly endings = new Map<JobId, Ending | undefined>();

  constructor(
    private readonly workshop: Workshop,
    private readonly broker: Broker,
  ) {
    this.failure = broker.failure;
  }

  obstacle(): string | undefined {
    return this.broker.obstacle();
  }

  checkRoom(owner: string, signal: AbortSignal): Promise<void> {
    return this.broker.use(signal, (connection) => this.check({ owner, bytes: 0, isOpen: true }, [], connection));
  }

  async submit(job: NewJob, signal: AbortSignal): Promise<string> {
    const claim: Claim = { owner: job.owner, bytes: await bytesIn(job.folder), isOpen: true };
    const ahead = [...this.claims];
    this.claims.add(claim);
    const id = await this.broker
      .use(signal, async (connection) => {
        await this.check(claim, ahead, connection);
        const { workshop, broker } = this;
        return sendJob(job, connection, { workshop, nats: broker.options, onId: (id) => (claim.id = id) });
      })
      .finally(() => this.claims.delete(claim));
    await removeFolder(job.folder);
    return id;
  }

  list(owner: string, signal: AbortSignal): Promise<JobSummary[]> {
    return this.broker.use(signal, async ({ bus, lookout, signal }) => {
      const all = await readTickets(bus, signal);
      const kept = new Set(all.map(({ id }) => id));
      for (const id of this.endings.keys()) if (!kept.has(id)) this.endings.delete(id);
      const own = all.filter(({ ticket }) => ticket.owner === owner).reverse();
      const unread = own.filter(({ id, isOpen }) => !isOpen && !this.endings.get(id));
      const lane = async (): Promise<void> => {
        for (let next; (next = unread.pop());) {
          const record = next.ticket.settled ? next : await readRecord(bus, next.id, signal);
          this.endings.set(next.id, record && endingOf(record));
        }
      };
      await Promise.all(Array.from({ length: LANES }, lane));
      return own
        .filter(({ id, isOpen }) => isOpen || this.endings.get(id))
        .map((record) => summaryOf(record, this.endings.get(record.id), lookout));
    });
  }

  find(owner: string, id: string, signal: AbortSignal): Promise<Job | undefined> {
    return this.broker.use(signal, async ({ bus, lookout, signal }) => {
      const record = isJobId(id) ? await readRecord(bus, id, signal) : undefined;
      return record?.ticket.owner === owner ? new ClusterJob(record, this.broker, lookout, this.workshop) : undefined;
    });
  }

  close(): Promise<void> {
    return this.broker.close();
  }

  private async check({ owner, bytes }: Claim, ahead: Claim[], { bus, signal }: Connection): Promise<void> {
    const { limits } = this.workshop;
    const stored = (await readTickets(bus, signal)).map(({ id, ticket, isOpen }) => ({ id, ...ticket, isOpen }));
    const all: Claim[] = [...stored, ...ahead.filter((claim) => !stored.some(({ id }) => id === claim.id))];
    checkJobCounts(
      owner,
      all.filter(({ isOpen }) => isOpen).map((claim) => claim.owner),
      limits,
    );
    const needed = (claims: Claim[]): number => claims.reduce((sum, claim) => sum + claim.bytes, bytes);
    if (needed(all) > limits.maxStored) throw storeIsFull(limits);
    // A gateway may remove nothing, so one name must not take the room of all others.
    if (owner !== '' && needed(all.filter((claim) => claim.owner === owner)) > limits.maxStored / 2) {
      throw refusal(
        429,
        `your jobs would take over half of the server's ${formatBytes(limits.maxStored)} (--max-stored): wait for the older ones to expire`,
      );
    }
  }
}
