import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import {
  bundleOptions,
  bytecodeOptions,
  requireBanner,
  scriptOptions,
  taskSetOptions,
  threadOptions,
} from './esbuild-options.js';
import { root } from './run.js';

const dist = join(root, 'dist');
for (const folder of ['chunks', 'threads', 'page']) rmSync(join(dist, folder), { recursive: true, force: true });
cpSync(join(root, 'services', 'page', 'dist'), join(dist, 'page'), { recursive: true });

const builds = await Promise.all([
  build({
    ...bundleOptions,
    format: 'esm',
    entryPoints: ['services/library/src/index.ts'],
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    outdir: dist,
    banner: requireBanner,
  }),
  build({
    ...bytecodeOptions,
    minifyIdentifiers: true,
    entryPoints: ['services/command/src/cli.ts'],
    outfile: join(dist, 'command.cjs'),
  }),
  build({
    ...scriptOptions,
    entryPoints: { serve: 'services/http/src/serve.ts', 'threads/http': 'services/http/src/tasks/http.thread.ts' },
    outdir: dist,
  }),
  build({
    ...bytecodeOptions,
    entryPoints: { 'threads/http-tasks': 'services/http/src/tasks/run-task.ts' },
    outdir: dist,
  }),
  build({ ...threadOptions, outdir: join(dist, 'threads') }),
  build({ ...taskSetOptions, outdir: join(dist, 'threads') }),
  build({ ...scriptOptions, entryPoints: ['services/agent/src/compute/load-script.ts'], outdir: dist }),
  build({ ...scriptOptions, entryPoints: ['services/command/src/launch.ts'], outdir: dist }),
]);
const { saveBytecode } = createRequire(import.meta.url)('../dist/load-script.cjs');
for (const script of ['threads/http-tasks', ...taskSetOptions.entryPoints.map(({ out }) => `threads/${out}`)]) {
  await saveBytecode(join(dist, `${script}.cjs`));
}
const rehearsal = spawnSync(process.execPath, [join(root, 'scripts', 'rehearse.js')], { encoding: 'utf8' });
if (rehearsal.status !== 0) {
  console.error(`The command will start more slowly, since its rehearsal failed:\n${rehearsal.stderr}`);
  await saveBytecode(join(dist, 'command.cjs'));
}
writeFileSync(
  join(dist, 'cli.js'),
  `#!/usr/bin/env node
import { createRequire } from 'node:module';
createRequire(import.meta.url)('./launch.cjs');
`,
);
chmodSync(join(dist, 'cli.js'), 0o755);

// The page has a build of its own, with one package in it.
const inputs = ['node_modules/preact', ...builds.flatMap(({ metafile }) => Object.keys(metafile.inputs))];
const packages = new Set(inputs.flatMap((input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
const notices = [...packages].sort().map((folder) => {
  const licence = readdirSync(join(root, folder)).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${folder} has no licence file to ship: make it a dependency, so it is not bundled`);
  return `${folder.replace(/^.*node_modules\//, '')}\n\n${readFileSync(join(root, folder, licence), 'utf8')}`;
});
writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.txt'), notices.join('\n\n'));
