import { spawnSync } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

const ATTEMPTS = 20;

function findPython() {
  return spawnSync('python3', ['-c', 'import json, sys; print(sys.executable)'], { encoding: 'utf8' }).stdout?.trim();
}

function aptGet(...args) {
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  const [command, ...rest] = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', ...args];
  const { stderr, error } = spawnSync(command, rest, { encoding: 'utf8' });
  return stderr ?? error.message;
}

/** Installs Python where it is missing, since no test skips. */
export async function needPython() {
  let trouble = '';
  let python;
  for (let attempt = 1; !(python = findPython()); attempt++) {
    // Other test files may be running apt too.
    if (attempt > 1 && (attempt > ATTEMPTS || !/could not get lock/i.test(trouble))) {
      throw new Error(`These tests need python3, and apt could not install it. Install it yourself.\n${trouble}`);
    }
    if (attempt > 1) await delay(3000);
    trouble = aptGet('update') + aptGet('install', '-y', '--no-install-recommends', 'python3');
  }
  // A version manager's shim takes longer to start than Python does.
  process.env.PATH = dirname(python) + delimiter + process.env.PATH;
}
