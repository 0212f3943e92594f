import { encode, encodeAndRemember } from '@ddpstar/protocol/codec';
import { chunksOf, Coverage, type Effort, type Span } from '@ddpstar/protocol/part';
import type { Chunk } from '@ddpstar/protocol/work';

/** Publishes what the log lacks of one part. Chunks go one at a time, so the last is marked only once all are stored. */
export class PartWriter {
  readonly effort: Effort = { work: 0, milliseconds: 0 };
  private stored: Coverage;
  private tail = Promise.resolve();

  constructor(
    private readonly append: (data: Uint8Array, more: boolean) => Promise<void>,
    /** What this replica has read of the part. */
    readonly known: Coverage,
    /** Someone lacks the part, so all of it is to be sent. */
    whole: boolean,
  ) {
    this.stored = whole ? new Coverage() : known.copy();
  }

  missing(total: number): Span[] {
    return this.stored.gaps(0, total);
  }

  send(chunk: Chunk, encoded = encode): Promise<void> {
    this.effort.work += chunk.work;
    this.effort.milliseconds += chunk.milliseconds;
    return (this.tail = this.tail.then(() => {
      this.stored.add(chunk.first, chunk.first + chunk.count);
      return this.append(encoded(chunk), this.missing(chunk.total).length > 0);
    }));
  }

  /** A part without items must be stored too, or its round would never be released. */
  sendNothing(): Promise<void> {
    return this.send({ first: 0, count: 0, total: 0, work: 0, milliseconds: 0, data: new Uint8Array() });
  }

  /** Sends one message of any size as the whole part. Pieces that are stored may be another message's. */
  async sendBytes(bytes: Uint8Array, effort: Effort): Promise<void> {
    this.stored = new Coverage();
    for (const chunk of chunksOf(bytes, effort)) await this.send(chunk, encodeAndRemember);
  }
}
