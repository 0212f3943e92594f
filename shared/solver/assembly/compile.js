// The kernels become a TypeScript module, so that the solver reads no file and bundles like any other code.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const here = new URL('.', import.meta.url);
const sources = readdirSync(here).filter((file) => file.endsWith('.ts'));
const flags = '-O3 --noAssert --runtime stub --enable simd';

let binary;
const { error, stderr } = await asc.main(
  [...sources, ...flags.split(' '), '--baseDir', fileURLToPath(here), '--outFile', 'kernels.wasm'],
  { writeFile: (_name, contents) => (binary = contents) },
);
if (error) throw new Error(stderr.toString());

const generated = new URL('../src/generated/', here);
mkdirSync(generated, { recursive: true });
writeFileSync(
  new URL('kernels.ts', generated),
  `export const KERNELS_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
