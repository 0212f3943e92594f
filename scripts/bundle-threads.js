// Worker threads cannot run TypeScript, so tests of the source need these built too.
import { build } from 'esbuild';
import { threadOptions } from './esbuild-options.js';

await build({ ...threadOptions, outdir: 'services/agent/dist/threads' });
