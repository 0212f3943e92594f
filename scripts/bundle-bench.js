// The benchmark is built only when it is run or tested, and is no part of the package.
import { build } from 'esbuild';
import { bundleOptions, requireBanner } from './esbuild-options.js';

const source = 'test/bench/src';
const options = { ...bundleOptions, format: 'esm', outbase: source, outdir: 'test/bench/dist' };

await Promise.all([
  build({ ...options, entryPoints: [`${source}/main.ts`], banner: requireBanner }),
  build({ ...options, entryPoints: [`${source}/baselines/*.ts`, `${source}/functions/*.ts`] }),
  build({ ...options, entryPoints: [`${source}/peak-memory.ts`], format: 'cjs', outExtension: { '.js': '.cjs' } }),
]);
