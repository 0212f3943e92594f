import { createHash } from 'node:crypto';
import { createReadStream, realpathSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { inspect } from 'node:util';
import type { Description } from './checks.ts';
import { dependenciesOf, statOf } from './dependencies.ts';

interface FileState {
  path: string;
  size: number;
  modified: number;
  /** Undefined if there is no such file, or it cannot be read. */
  hash?: string;
  isCode: boolean;
}

/** All that a function's values are known to depend on. Files are named relative to the function's folder. */
export class Fingerprint {
  private constructor(
    private readonly game: string,
    private readonly files: Map<string, FileState>,
  ) {}

  static async of(path: string, params: unknown, { agents, sense }: Description): Promise<Fingerprint> {
    const main = realpathSync(path);
    const { code, named } = dependenciesOf(main, params);
    const files = new Map<string, FileState>();
    for (const file of [...new Set([...code, ...named])].sort()) {
      // Looked at before it is read, so that a change in between shows later.
      const stats = statOf(file);
      const hash = stats?.isFile() ? await hashFile(file) : undefined;
      const state = { path: file, size: stats?.size ?? 0, modified: stats?.mtimeMs ?? 0, hash, isCode: code.has(file) };
      files.set(relative(dirname(main), file), state);
    }
    // Unlike JSON, this tells NaN from null and sees into maps.
    const whole = { depth: Infinity, maxArrayLength: Infinity, maxStringLength: Infinity, breakLength: Infinity };
    return new Fingerprint(inspect([relative(dirname(main), main), agents, sense, params], whole), files);
  }

  /** `logs` are left out: the function writes them, and does not depend on them. */
  digest(logs: readonly string[]): string {
    const inputs = this.inputs(logs).map(([name, { hash }]) => [name, hash]);
    return createHash('sha256').update(this.game).update(JSON.stringify(inputs)).digest('hex');
  }

  /** The named files that have since been created or added to. To be called just after the first values. */
  async findLogs(): Promise<string[]> {
    const logs: string[] = [];
    for (const [name, { path, size, hash, isCode }] of this.files) {
      const stats = statOf(path);
      if (isCode || !stats?.isFile() || stats.size <= size) continue;
      if (size === 0 || (await hashFile(path, size)) === hash) logs.push(name);
    }
    return logs;
  }

  /** A file that is no longer what it was. */
  async findChanged(logs: readonly string[]): Promise<string | undefined> {
    for (const [, file] of this.inputs(logs)) {
      const stats = statOf(file.path);
      if (stats?.size === file.size && stats.mtimeMs === file.modified) continue;
      if (!stats || (await hashFile(file.path)) !== file.hash) return file.path;
      file.modified = stats.mtimeMs;
    }
    return undefined;
  }

  private inputs(logs: readonly string[]): [string, FileState][] {
    return [...this.files].filter(([name, { hash }]) => hash !== undefined && !logs.includes(name));
  }
}

async function hashFile(path: string, bytes = Infinity): Promise<string | undefined> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(path, { end: bytes - 1 })) hash.update(chunk as Buffer);
  } catch {
    return undefined;
  }
  return hash.digest('hex');
}
