// A request's files. Their names are the server's own: of a caller's file name only a plain ending is used.
import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';

/** `request` is the JSON body, or the options of an upload. `game` is the upload. */
export type FileKind = 'request' | 'game' | 'result';

export interface Folder {
  path: string;
  /** What the caller calls the upload, if there is one. */
  fileName?: string;
}

export async function newFolder(root: string, fileName?: string): Promise<Folder> {
  return { path: await mkdtemp(join(root, 'job-')), fileName };
}

export function fileIn({ path, fileName = '' }: Folder, kind: FileKind): string {
  if (kind !== 'game') return join(path, `${kind}.json`);
  return join(path, `game${/\.[a-z\d]{1,10}(\.gz)?$/.exec(fileName.toLowerCase())?.[0] ?? ''}`);
}

export function removeFolder({ path }: Folder): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Even an empty job takes room, so the room also bounds the count of jobs. */
export const LEAST_BYTES = 2 ** 16;

export async function bytesIn({ path }: Folder): Promise<number> {
  const files = await Promise.all((await readdir(path)).map((name) => stat(join(path, name))));
  return Math.max(
    LEAST_BYTES,
    files.reduce((sum, { size }) => sum + size, 0),
  );
}
