// The kernels become TypeScript modules, so that the solver reads no file and bundles like any other code.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';

// The compiler is itself WebAssembly, and V8 would spend longer on optimising it than it runs.
setFlagsFromString('--no-wasm-dynamic-tiering');
setFlagsFromString('--no-wasm-tier-up');
const { default: asc } = await import('assemblyscript/asc');

const here = new URL('.', import.meta.url);
const generated = new URL('../src/generated/', here);
const flags = [...'-O3 --noAssert --runtime stub --enable simd'.split(' '), '--baseDir', fileURLToPath(here)];

async function compile(name, sources) {
  let binary;
  const { error, stderr } = await asc.main([...sources, ...flags, '--outFile', `${name}.wasm`], {
    // TypeScript's tools allow no decorator on a function, so there it is written as a comment.
    readFile: (name, base) =>
      readFile(join(base, name), 'utf8').then(
        (source) => source.replace(/^\/\/ @inline$/gm, '@inline'),
        () => null,
      ),
    writeFile: (_name, contents) => (binary = contents),
  });
  if (error) throw new Error(stderr.toString());
  const text = Buffer.from(binary).toString('base64');
  writeFileSync(new URL(`${name}.ts`, generated), `export const ${name.toUpperCase()}_BASE64: string = '${text}';\n`);
}

mkdirSync(generated, { recursive: true });
await compile(
  'kernels',
  readdirSync(here).filter((file) => file.endsWith('.ts')),
);
await compile('simplex', ['simplex/relaxation.ts']);
await compile('sweep', ['sweep/kernel.ts']);
