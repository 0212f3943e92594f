import { hash } from 'node:crypto';
import { decode, MessageError, type Schema } from './codec.ts';
import type { Chunk } from './work.ts';

/** Half of NATS's default limit on a message. */
export const CHUNK_BYTES = 512 * 1024;

/** The items `first` <= i < `end`. */
export interface Span {
  first: number;
  end: number;
}

export class Coverage {
  /** The spans are ascending, and never touch. */
  constructor(private spans: readonly Span[] = []) {}

  copy(): Coverage {
    return new Coverage(this.spans);
  }

  gaps(first: number, end: number): Span[] {
    const gaps: Span[] = [];
    let from = first;
    for (const span of this.spans) {
      if (span.first > from && from < end) gaps.push({ first: from, end: Math.min(span.first, end) });
      from = Math.max(from, span.end);
    }
    return from < end ? [...gaps, { first: from, end }] : gaps;
  }

  add(first: number, end: number): void {
    if (first === end) return;
    const joined = this.spans.filter((span) => span.end >= first && span.first <= end);
    this.spans = [
      ...this.spans.filter((span) => span.end < first),
      { first: Math.min(first, joined[0]?.first ?? first), end: Math.max(end, joined.at(-1)?.end ?? end) },
      ...this.spans.filter((span) => span.first > end),
    ];
  }
}

/** Takes the items of a chunk that are new. It may throw a `MessageError`, and then the chunk does not count. */
export type Sink = (chunk: Chunk, fresh: Span[]) => void;

export type Effort = Pick<Chunk, 'work' | 'milliseconds'>;

const NO_EFFORT: Effort = { work: 0, milliseconds: 0 };

export function digestOf(bytes: Uint8Array): string {
  return hash('sha256', bytes).slice(0, 32);
}

/** One message of any size, as the items of a part. */
export function chunksOf(bytes: Uint8Array, effort = NO_EFFORT): Chunk[] {
  const total = Math.ceil(bytes.length / CHUNK_BYTES);
  const digest = total > 1 ? digestOf(bytes) : undefined;
  return Array.from({ length: total }, (_, first) => {
    const { work, milliseconds } = first === 0 ? effort : NO_EFFORT;
    const data = total === 1 ? bytes : bytes.subarray(first * CHUNK_BYTES, (first + 1) * CHUNK_BYTES);
    return { first, count: 1, total, work, milliseconds, data, digest };
  });
}

/** What has arrived of one actor's part of a round. The first copy of an item stands, or the first whole message. */
export class Part {
  readonly coverage = new Coverage();
  complete = false;
  work = 0;
  milliseconds = 0;
  private total?: number;
  private pieces: Uint8Array[] = [];
  /** Two hosts of one actor may send messages that differ, as results do in their stats. Their pieces must not mix. */
  private drafts?: Map<string | undefined, Map<number, Chunk>>;

  /** Without a sink, the items are the pieces of one message, which `read` gives. */
  accept(chunk: Chunk, sink?: Sink): void {
    if (this.complete) return;
    if (!sink) return this.acceptPiece(chunk);
    checkTotal(chunk, this.total);
    const fresh = this.coverage.gaps(chunk.first, chunk.first + chunk.count);
    if (fresh.length > 0) {
      sink(chunk, fresh);
      this.coverage.add(chunk.first, chunk.first + chunk.count);
      this.addEffort(chunk);
    }
    this.total = chunk.total;
    this.complete = this.coverage.gaps(0, chunk.total).length === 0;
  }

  get bytes(): Uint8Array {
    return this.pieces.length === 1 ? this.pieces[0] : Buffer.concat(this.pieces);
  }

  read<Message>(schema: Schema<Message>): Message {
    return decode(schema, this.bytes);
  }

  private acceptPiece(chunk: Chunk): void {
    if (chunk.count !== 1) throw new MessageError('it should hold one piece of a message');
    const draft = this.drafts?.get(chunk.digest) ?? new Map<number, Chunk>();
    checkTotal(chunk, draft.values().next().value?.total);
    if (!draft.has(chunk.first)) draft.set(chunk.first, chunk);
    if (draft.size < chunk.total) return void (this.drafts ??= new Map()).set(chunk.digest, draft);
    const chunks = [...draft.values()].sort((a, b) => a.first - b.first);
    for (const piece of chunks) this.addEffort(piece);
    this.pieces = chunks.map(({ data }) => data);
    this.drafts = undefined;
    this.complete = true;
  }

  private addEffort({ work, milliseconds }: Effort): void {
    this.work += work;
    this.milliseconds += milliseconds;
  }
}

function checkTotal({ total }: Chunk, earlier = total): void {
  if (total !== earlier) throw new MessageError('its total differs from earlier chunks');
}
