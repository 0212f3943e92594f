// Where a job's work lies in the log.
import type { JobOptions } from './job.ts';
import { CHUNK_BYTES } from './part.ts';
import type { RoundKind } from './subjects.ts';

/** An uploaded share is cut into items of this many values, as the user states them. */
export const TABLE_PIECE = CHUNK_BYTES / 8;

/** `size` rounds carry what the algorithm is about: values under `pruned`, and f2 and W under DDP and DDP*. */
export function sizeRoundKinds({ algorithm }: JobOptions): { values: RoundKind; cover: RoundKind } {
  return algorithm === 'pruned' ? { values: 'size', cover: 'cover' } : { values: 'value', cover: 'size' };
}
