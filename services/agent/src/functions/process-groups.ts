import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Writable } from 'node:stream';

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** Told of the live groups, a line at each change. Its input ends when this process does, even by SIGKILL. */
const UNDERTAKER = `
  let groups = [];
  require('node:readline').createInterface({ input: process.stdin })
    .on('line', (line) => (groups = JSON.parse(line)))
    .on('close', () => groups.forEach((group) => { try { process.kill(-group, 'SIGKILL'); } catch {} }));`;

const groups = new Set<number>();
let undertaker: Writable | undefined;

/** Starts a program with no shell. Whatever it starts ends with it, and it ends with this process. */
export function spawnContained(
  command: string,
  args: string[],
  env: NodeJS.ProcessEnv,
): ChildProcessWithoutNullStreams {
  const child = spawn(command, args, { env, detached: HAS_PROCESS_GROUPS, windowsHide: true });
  const group = child.pid;
  if (group === undefined || !HAS_PROCESS_GROUPS) return child;
  groups.add(group);
  tellUndertaker();
  child.once('exit', () => {
    try {
      process.kill(-group, 'SIGKILL');
    } catch {
      // It left nothing behind.
    }
    groups.delete(group);
    tellUndertaker();
  });
  return child;
}

function tellUndertaker(): void {
  if (!undertaker) {
    const child = spawn(process.execPath, ['-e', UNDERTAKER], {
      stdio: ['pipe', 'ignore', 'ignore'],
      detached: true,
      env: {},
    });
    // Programs work without it, and still see their input end.
    child.on('error', () => {}).unref();
    undertaker = child.stdin.on('error', () => {});
  }
  undertaker.write(`${JSON.stringify([...groups])}\n`);
  if (groups.size > 0) return;
  undertaker.end();
  undertaker = undefined;
}
