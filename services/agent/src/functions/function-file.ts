import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { extname } from 'node:path';

export type FunctionKind = 'module' | 'python' | 'program';

const KIND_BY_EXTENSION: Record<string, FunctionKind> = {
  '.js': 'module',
  '.mjs': 'module',
  '.cjs': 'module',
  '.py': 'python',
  '.exe': 'program',
};
const DATA_EXTENSION = /^\.(f64|npy|csv|tsv|txt|json|jsonl|ndjson|xlsx|gz|cats)$/;
/** ELF, Mach-O and universal Mach-O. */
const BINARY_MAGIC = ['7f454c46', 'cffaedfe', 'cafebabe'];

/** Goes by name and first bytes. The executable bit says nothing: on shared drives every file has it. */
export function functionKind(path: string): FunctionKind | undefined {
  const extension = extname(path).toLowerCase();
  if (extension in KIND_BY_EXTENSION) return KIND_BY_EXTENSION[extension];
  if (path === '-' || DATA_EXTENSION.test(extension)) return undefined;
  return startsLikeProgram(path) ? 'program' : undefined;
}

export function isFunctionFile(path: string): boolean {
  return functionKind(path) !== undefined;
}

export function startsLikeProgram(path: string): boolean {
  const start = Buffer.alloc(8);
  try {
    // Reading from a pipe would take those bytes from the reader of tables.
    if (!statSync(path).isFile()) return false;
    const file = openSync(path, 'r');
    try {
      readSync(file, start);
    } finally {
      closeSync(file);
    }
  } catch {
    return false;
  }
  return /^#! *\//.test(start.toString('latin1')) || BINARY_MAGIC.includes(start.toString('hex', 0, 4));
}
