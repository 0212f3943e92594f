// A job's files in the work log, where the barrier keeps them for as long as the job.
import { open } from 'node:fs/promises';
import type { Bus } from '@ddpstar/bus/bus';
import { replay } from '@ddpstar/bus/replay';
import { encode } from '@ddpstar/protocol/codec';
import { CHUNK_BYTES } from '@ddpstar/protocol/part';
import { collectResult } from '@ddpstar/protocol/stored-result';
import { type JobId, subjects } from '@ddpstar/protocol/subjects';
import { fileIn, type FileKind, type Folder } from '../folder.ts';
import { type Refusal, refusal } from '../refusal.ts';

export function lost(): Refusal {
  return refusal(410, "the broker no longer has all of this job's data: submit it anew");
}

export async function storeFile(
  bus: Bus,
  job: JobId,
  folder: Folder,
  kind: FileKind,
  signal: AbortSignal,
): Promise<void> {
  const file = await open(fileIn(folder, kind));
  try {
    const total = Math.ceil((await file.stat()).size / CHUNK_BYTES);
    const buffer = Buffer.alloc(CHUNK_BYTES);
    for (let first = 0; first < total; first++) {
      const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES, first * CHUNK_BYTES);
      const chunk = encode({ first, count: 1, total, work: 0, milliseconds: 0, data: buffer.subarray(0, bytesRead) });
      await bus.append(subjects.file(job, kind), chunk, { signal });
    }
  } finally {
    await file.close();
  }
}

export async function fetchFile(bus: Bus, job: JobId, kind: FileKind, signal: AbortSignal): Promise<Uint8Array> {
  const bytes = await collectResult((read) => replay(bus, subjects.file(job, kind), read, signal));
  if (!bytes) throw lost();
  return bytes;
}
