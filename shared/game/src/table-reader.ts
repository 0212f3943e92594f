import { closeSync, openSync, readSync } from 'node:fs';
import type { Mask } from './coalition.ts';
import { InputError } from './errors.ts';
import type { Table } from './game.ts';

export interface TableReader {
  /** Fills `target` with the values from coalition `first` on. At most 2^27 values a call. */
  read(first: Mask, target: Float64Array): void;
  close(): void;
}

/** A file is read piece by piece, never loaded: touching fresh memory costs more than reading the cached file again. */
export function openTable(table: Table): TableReader {
  if (table.kind === 'memory') {
    return {
      read: (first, target) => target.set(new Float64Array(table.buffer, 8 * first, target.length)),
      close: () => undefined,
    };
  }
  const file = openSync(table.path, 'r');
  return {
    read(first, target) {
      for (let done = 0; done < target.byteLength;) {
        const count = readSync(file, target, done, target.byteLength - done, table.byteOffset + 8 * first + done);
        if (count === 0) throw new InputError(`${table.path}: the file became shorter while it was being read`);
        done += count;
      }
    },
    close: () => closeSync(file),
  };
}

export function valuesAt(table: Table, masks: readonly Mask[]): number[] {
  const reader = openTable(table);
  const value = new Float64Array(1);
  try {
    return masks.map((mask) => {
      reader.read(mask, value);
      return value[0];
    });
  } finally {
    reader.close();
  }
}
