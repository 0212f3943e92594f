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

/** What has arrived of one agent's part of a round. The first copy of an item stands. */
export class Part {
  readonly coverage = new Coverage();
  complete = false;
  work = 0;
  milliseconds = 0;
  private total?: number;
  private readonly pieces: Uint8Array[] = [];

  /** Without a sink, the items are the pieces of one message, which `read` gives. */
  accept(chunk: Chunk, sink?: Sink): void {
    if (this.complete) return;
    if (chunk.total !== (this.total ?? chunk.total)) throw new MessageError('its total differs from earlier chunks');
    if (!sink && chunk.count !== 1) throw new MessageError('it should hold one piece of a message');
    const fresh = this.coverage.gaps(chunk.first, chunk.first + chunk.count);
    if (fresh.length > 0) {
      if (sink) sink(chunk, fresh);
      else this.pieces[chunk.first] = chunk.data;
      this.coverage.add(chunk.first, chunk.first + chunk.count);
      this.work += chunk.work;
      this.milliseconds += chunk.milliseconds;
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
}
