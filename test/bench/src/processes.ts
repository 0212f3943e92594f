import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export interface Command {
  file: string;
  args: string[];
  shell?: boolean;
}

export interface Run {
  /** From before the process starts until it has exited. */
  seconds: number;
  /** Stopped at the cap, so `seconds` is a lower bound. */
  capped: boolean;
  /** Why it failed, unless it exited with 0 or was capped. */
  failure?: string;
  stdout: string;
  peakBytes?: number;
}

const running = new Set<ChildProcess>();
process.on('exit', () => running.forEach(kill));

/** A file that is bundled beside the benchmark. */
export function bundled(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

export function nodeCommand(script: string, ...args: string[]): Command {
  return { file: process.execPath, args: ['--require', bundled('peak-memory.cjs'), script, ...args] };
}

/** The path is quoted here, so the template must not quote `{}` itself. */
export function shellCommand(template: string, path: string): Command {
  const quoted = process.platform === 'win32' ? `"${path}"` : `'${path.replaceAll("'", String.raw`'\''`)}'`;
  return { file: template.replaceAll('{}', () => quoted), args: [], shell: true };
}

export async function run({ file, args, shell }: Command, capSeconds: number): Promise<Run> {
  const start = performance.now();
  // A process group of its own, so that the cap also ends whatever a shell has started.
  const child = spawn(file, args, { shell, detached: true, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  running.add(child);
  let capped = false;
  const cap = setTimeout(() => {
    capped = true;
    kill(child);
  }, 1000 * capSeconds);
  try {
    const output = Promise.all([1, 2, 3].map((descriptor) => text(child.stdio[descriptor] as Readable)));
    const [code, signal] = (await once(child, 'exit')) as [number | null, string | null];
    const seconds = (performance.now() - start) / 1000;
    const [stdout, stderr, peak] = await output;
    const failure = code === 0 || capped ? undefined : `ended with ${signal ?? code}: ${(stderr || stdout).trim()}`;
    return { seconds, capped, failure, stdout, peakBytes: peak ? 1024 * Number(peak) : undefined };
  } finally {
    clearTimeout(cap);
    running.delete(child);
  }
}

function kill(child: ChildProcess): void {
  try {
    if (child.pid) process.kill(-child.pid, 'SIGKILL');
  } catch {
    // It has ended already, or the platform has no process groups.
    child.kill('SIGKILL');
  }
}
