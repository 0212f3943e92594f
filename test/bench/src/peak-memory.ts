// Preloaded into each timed Node process. On exit it writes its peak resident memory, in KiB, to descriptor 3.
import { readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

function peakKibibytes(): number {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  // Linux starts a child's maxRSS at its parent's size. VmHWM counts this program alone.
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);
}

if (isMainThread) process.on('exit', () => writeSync(3, String(peakKibibytes())));
