import { join } from 'node:path';
import { root } from './run.js';

await import('./set-up.js');

// npm runs scripts in the project's root, but users' paths are relative to where they typed the command.
process.chdir(process.env.INIT_CWD ?? root);
if (process.argv.length === 2) process.argv.push('solve', join(root, 'examples', 'carriers', 'game.js'));
await import('../dist/cli.js');
