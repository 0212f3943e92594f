// What the job log says of the gateways' jobs. Each request reads it anew, so any gateway gives the same answer.
import type { Bus, LogEntry } from '@ddpstar/bus/bus';
import { replay } from '@ddpstar/bus/replay';
import { withScope } from '@ddpstar/bus/signals';
import { withOptionWords } from '@ddpstar/library/option-words';
import { decode, dropMalformed } from '@ddpstar/protocol/codec';
import { errorOf } from '@ddpstar/protocol/failure';
import { cancelSchema, endSchema, type StoredEnd } from '@ddpstar/protocol/job';
import { type JobId, parseSubject, subjects } from '@ddpstar/protocol/subjects';
import { type Ticket, ticketSchema } from '@ddpstar/protocol/ticket';
import type { Problem } from '../api/replies.ts';
import { afterStop, tooLong } from '../jobs/limits.ts';
import { CANCELLED, problemOf } from '../refusal.ts';

export interface JobRecord {
  id: JobId;
  ticket: Ticket;
  end?: StoredEnd;
  wasStopped?: boolean;
}

/** Without a problem the job is done. */
export interface Ending {
  problem?: Problem;
}

/** Skips what is malformed. */
export function onEvent(handle: (job: JobId, event: string, data: Uint8Array) => void): (entry: LogEntry) => void {
  return ({ subject, data }) => {
    const address = parseSubject(subject);
    if (address?.kind === 'event') dropMalformed(() => handle(address.job, address.event, data));
  };
}

/** Undefined for a job without a ticket, such as one that the command sent. Of two tickets or ends, the first stands. */
export async function readRecord(bus: Bus, id: JobId, signal: AbortSignal): Promise<JobRecord | undefined> {
  const found: Partial<JobRecord> = {};
  const read = onEvent((_, event, data) => {
    if (event === 'ticket') found.ticket ??= decode(ticketSchema, data);
    else if (event === 'end') found.end ??= decode(endSchema, data);
    else if (event === 'cancel') found.wasStopped ||= decode(cancelSchema, data).wrapUp;
  });
  await replay(bus, subjects.event(id, '*'), read, signal);
  return found.ticket && { ...found, id, ticket: found.ticket };
}

/** Oldest first. The ends themselves hold results, and are not read. */
export async function readTickets(bus: Bus, signal: AbortSignal): Promise<(JobRecord & { isOpen: boolean })[]> {
  const tickets = new Map<JobId, Ticket>();
  const ended = new Set<JobId>();
  const readTicket = onEvent((id, _, data) => tickets.has(id) || tickets.set(id, decode(ticketSchema, data)));
  const readEnd = onEvent((id) => ended.add(id));
  await Promise.all([
    replay(bus, subjects.event('*', 'ticket'), readTicket, signal),
    withScope(signal, (signal) => bus.follow(subjects.event('*', 'end'), readEnd, { signal, subjectsOnly: true })),
  ]);
  return [...tickets].map(([id, ticket]) => ({ id, ticket, isOpen: !ticket.settled && !ended.has(id) }));
}

export function endingOf({ ticket, end, wasStopped }: JobRecord): Ending | undefined {
  const { settled, cancelAt, maxSeconds } = ticket;
  if (settled) return { problem: settled.problem === undefined ? undefined : (JSON.parse(settled.problem) as Problem) };
  if (!end || end.outcome === 'done') return end && {};
  const { outcome, reason, endedAt } = end;
  if (outcome === 'cancelled') return { problem: endedAt >= cancelAt ? tooLong(maxSeconds) : CANCELLED };
  const problem = problemOf(errorOf({ outcome, reason: withOptionWords(reason) }));
  return { problem: wasStopped ? afterStop(problem) : problem };
}
