// The first code to run. The command takes as long to load as a thread to start, so a large game's starts meanwhile.
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { loadScript } from '@ddpstar/agent/compute/load-script';
import { startEarlyThread } from '@ddpstar/agent/compute/start-thread';
import { addressSpaceLimit } from '@ddpstar/game/address-space';

const LARGE_FILE_BYTES = 2 ** 19;

function isLarge(path: string): boolean {
  try {
    return statSync(path).size >= LARGE_FILE_BYTES;
  } catch {
    return false;
  }
}

const [command, ...rest] = process.argv.slice(2);
if (command === 'solve' && rest.some(isLarge) && addressSpaceLimit() === Infinity) startEarlyThread();
loadScript(createRequire(import.meta.url).resolve('./command.cjs'));
