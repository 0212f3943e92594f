import { writeFile } from 'node:fs/promises';
import { unlessAborted } from '@ddpstar/bus/signals';
import { formatJson } from '@ddpstar/command/terminal/json';
import { withResult } from '@ddpstar/library/jobs/job-log';
import { cancel, wrapUp } from '@ddpstar/library/jobs/submit';
import { resultOf } from '@ddpstar/library/jobs/watch';
import { subjects } from '@ddpstar/protocol/subjects';
import type { JobSummary } from '../api/replies.ts';
import { fileIn, type FileKind, type Folder, newFolder, removeFolder } from '../folder.ts';
import { hasEnded, type Job } from '../jobs/jobs.ts';
import { WRAP_UP_MILLISECONDS } from '../jobs/limits.ts';
import type { Workshop } from '../tasks/workshop.ts';
import type { Broker } from './broker.ts';
import type { Lookout } from './lookout.ts';
import { type Ending, endingOf, type JobRecord, readRecord } from './records.ts';
import { fetchFile, lost } from './stored-files.ts';

export function summaryOf({ id, ticket }: JobRecord, ending: Ending | undefined, lookout: Lookout): JobSummary {
  const heading = { id, title: ticket.title, submitted: new Date(ticket.submittedAt).toISOString() };
  if (!ending) return { ...heading, ...lookout.stateOf(id) };
  return { ...heading, state: ending.problem ? 'failed' : 'done', ...ending.problem };
}

/** A job on a cluster, as one request sees it. */
export class ClusterJob implements Job {
  readonly readAs?: string;

  constructor(
    private record: JobRecord,
    private readonly broker: Broker,
    private readonly lookout: Lookout,
    private readonly workshop: Workshop,
  ) {
    this.readAs = record.ticket.readAs;
  }

  summary(): JobSummary {
    return summaryOf(this.record, endingOf(this.record), this.lookout);
  }

  ended(signal: AbortSignal): Promise<void> {
    const { id } = this.record;
    return this.broker.use(signal, async ({ bus, signal }) => {
      const stored = new Promise((resolve, reject) => {
        bus.follow(subjects.event(id, 'end'), resolve, { signal, subjectsOnly: true }).catch(reject);
      });
      await unlessAborted(stored, signal);
      this.record = (await readRecord(bus, id, signal)) ?? this.record;
    });
  }

  async cancel(signal: AbortSignal): Promise<void> {
    if (!hasEnded(this.summary()))
      await this.broker.use(signal, ({ bus, signal }) => cancel(bus, this.record.id, signal));
  }

  async stop(signal: AbortSignal): Promise<void> {
    const { id, ticket, wasStopped } = this.record;
    if (!ticket.canEndEarly || hasEnded(this.summary())) return this.cancel(signal);
    if (!wasStopped) await this.broker.use(signal, ({ bus, signal }) => wrapUp(bus, id, signal));
    this.lookout.cancelBy(id, Date.now() + WRAP_UP_MILLISECONDS);
  }

  result(signal: AbortSignal): Promise<Uint8Array> {
    const { id, ticket, end } = this.record;
    return this.broker.use(signal, async ({ bus, signal }) => {
      if (ticket.settled || !end) return fetchFile(bus, id, 'result', signal);
      const whole = await withResult(bus, id, end, signal);
      if (whole?.outcome !== 'done') throw lost();
      // One that is stored apart is too large to parse on this thread, and never comes from a replica of version 0.1.
      return Buffer.from('digest' in end ? whole.result : formatJson(resultOf(whole)));
    });
  }

  async withFiles<Value>(
    kinds: FileKind[],
    signal: AbortSignal,
    act: (folder: Folder) => Promise<Value>,
  ): Promise<Value> {
    const { id, ticket } = this.record;
    const folder = await newFolder(this.workshop.root, ticket.fileName);
    const fetch = (kind: FileKind): Promise<Uint8Array> =>
      kind === 'result' ? this.result(signal) : this.broker.use(signal, (on) => fetchFile(on.bus, id, kind, on.signal));
    try {
      for (const kind of kinds)
        if (kind !== 'game' || ticket.fileName !== undefined) await writeFile(fileIn(folder, kind), await fetch(kind));
      return await act(folder);
    } finally {
      await removeFolder(folder);
    }
  }
}
