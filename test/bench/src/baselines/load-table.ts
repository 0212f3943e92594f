import { readFileSync } from 'node:fs';

export function loadTable(path: string): Float64Array {
  // A copy, since a small file may land misaligned in Node's buffer pool.
  return new Float64Array(new Uint8Array(readFileSync(path)).buffer);
}
