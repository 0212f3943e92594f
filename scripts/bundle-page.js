// The page's files and its examples. The package's bundle copies them to dist/page.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './run.js';

const browser = join(root, 'services', 'page', 'browser');
const dist = join(root, 'services', 'page', 'dist');
rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);

// The page shares the report's sentences. Their modules also import parts of Node, for functions that it never calls.
const withoutNode = {
  name: 'without-node',
  setup: (hooks) => hooks.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, external: true, sideEffects: false })),
};
const { metafile } = await build({
  entryPoints: [join(browser, 'page.tsx'), join(browser, 'page.css')],
  outdir: dist,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  plugins: [withoutNode],
  metafile: true,
  logLevel: 'warning',
});
const [outside] = Object.values(metafile.outputs).flatMap(({ imports }) => imports);
if (outside) throw new Error(`the page uses ${outside.path}, which no browser has`);
for (const file of ['index.html', 'icon.svg']) copyFileSync(join(browser, file), join(dist, file));

const examples = join(root, 'examples');
const copied = ['class/wishes.csv', 'carriers/costs.csv', 'network/links.csv', 'parliament/seats.csv'];
for (const file of copied) copyFileSync(join(examples, file), join(dist, file.split('/')[1]));
writeFileSync(join(dist, 'rides.csv'), execFileSync(process.execPath, [join(examples, 'shared-rides', 'rides.js')]));
