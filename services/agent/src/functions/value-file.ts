// A file of kept values is a line of JSON and then blocks, each of: the count (uint32), the CRC-32 of what follows
// (uint32), the values (float64) and their coalitions (uint32), all little-endian. Each run writes a file of its own,
// so runs need no lock and a torn tail is never written after.
import { open, type FileHandle } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import type { CoalitionList } from '@ddpstar/game/coalition';

const FORMAT = 'ddpstar-values';
const VERSION = 1;
const MAX_HEADER_BYTES = 2 ** 16;
const SYNC_MILLISECONDS = 2000;

export interface Header {
  fingerprint: string;
  /** The files left out of the fingerprint. */
  logs: string[];
}

/** The sound blocks of a file, if it is of this version and `accept` takes its header. */
export async function* readValueFile(path: string, accept: (header: Header) => boolean): AsyncGenerator<CoalitionList> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const start = await readAt(file, 0, Math.min(size, MAX_HEADER_BYTES));
    let position = start.indexOf('\n') + 1;
    const header = parseHeader(start.toString('utf8', 0, position));
    if (!header || !accept(header)) return;
    while (position + 8 <= size) {
      const head = await readAt(file, position, 8);
      const count = head.readUInt32LE(0);
      if (count === 0 || position + 8 + 12 * count > size) return;
      const body = await readAt(file, position + 8, 12 * count);
      if (crc32(body) !== head.readUInt32LE(4)) return;
      yield { values: new Float64Array(body.buffer, 0, count), masks: new Uint32Array(body.buffer, 8 * count, count) };
      position += 8 + 12 * count;
    }
  } finally {
    await file.close();
  }
}

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  return (await file.read(Buffer.alloc(length), 0, length, position)).buffer;
}

function parseHeader(line: string): Header | undefined {
  try {
    const header = JSON.parse(line) as Header & { format: unknown; version: unknown };
    return header.format === FORMAT && header.version === VERSION && Array.isArray(header.logs) ? header : undefined;
  } catch {
    return undefined;
  }
}

/** Takes one call at a time. */
export class ValueFileWriter {
  private syncTimer?: NodeJS.Timeout;
  private syncError?: Error;

  private constructor(private readonly file: FileHandle) {}

  static async create(path: string, header: Header): Promise<ValueFileWriter> {
    const file = await open(path, 'ax');
    try {
      await file.appendFile(`${JSON.stringify({ format: FORMAT, version: VERSION, ...header })}\n`);
    } catch (error) {
      await file.close();
      throw error;
    }
    return new ValueFileWriter(file);
  }

  /** The block then survives the end of this process, and soon after that of the machine. */
  async append({ masks, values }: CoalitionList): Promise<void> {
    if (this.syncError) throw this.syncError;
    const block = Buffer.alloc(8 + 12 * values.length);
    new Float64Array(block.buffer, 8, values.length).set(values);
    new Uint32Array(block.buffer, 8 + 8 * values.length, values.length).set(masks);
    block.writeUInt32LE(values.length, 0);
    block.writeUInt32LE(crc32(block.subarray(8)), 4);
    await this.file.appendFile(block);
    this.syncTimer ??= setTimeout(() => {
      this.syncTimer = undefined;
      this.file.datasync().catch((error: Error) => (this.syncError = error));
    }, SYNC_MILLISECONDS);
  }

  async close(): Promise<void> {
    clearTimeout(this.syncTimer);
    await this.file.datasync().finally(() => this.file.close());
  }
}
