// Installs and builds what is missing or out of date. Needs nothing but Node and npm.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runQuietly } from './run.js';

const stamp = join(root, 'node_modules', '.ddpstar-lock-hash');
const lockHash = createHash('sha256')
  .update(readFileSync(join(root, 'package-lock.json')))
  .digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lockHash) {
  console.error('Installing dependencies and building...');
  // No dependency needs its install script, and some would ask for a compiler.
  runQuietly('npm', ['ci', '--include=dev', '--ignore-scripts'], { shell: process.platform === 'win32' });
  writeFileSync(stamp, lockHash);
}
await import('./build.js');
