import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { bundleOptions, requireBanner, threadOptions } from './esbuild-options.js';
import { root } from './run.js';

const dist = join(root, 'dist');
rmSync(join(dist, 'chunks'), { recursive: true, force: true });

const builds = await Promise.all([
  build({
    ...bundleOptions,
    format: 'esm',
    entryPoints: ['services/client/src/index.ts', 'services/client/src/cli.ts'],
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    outdir: dist,
    banner: requireBanner,
  }),
  build({ ...threadOptions, outdir: join(dist, 'threads') }),
]);
chmodSync(join(dist, 'cli.js'), 0o755);

const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = new Set(inputs.flatMap((input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
const notices = [...packages].sort().map((folder) => {
  const licence = readdirSync(join(root, folder)).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${folder} has no licence file to ship: make it a dependency, so it is not bundled`);
  return `${folder.replace(/^.*node_modules\//, '')}\n\n${readFileSync(join(root, folder, licence), 'utf8')}`;
});
writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.txt'), notices.join('\n\n'));
