// Compiling a bundle takes longer than solving a small game, so the build leaves V8's bytecode beside each large one.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

const CHECKSUM_BYTES = 4;

/** Like `require` for a CommonJS bundle, without its cache of modules. The bundle must not call `import()`. */
export function loadScript(path: string, script = compileScript(path)): unknown {
  const module = { exports: {} };
  const run = script.runInThisContext() as (...scope: unknown[]) => void;
  run(module, module.exports, createRequire(path), path);
  return module.exports;
}

/** From the bytecode if that fits, and otherwise from the source. */
export function compileScript(path: string): Script {
  const source = readFileSync(path);
  return compile(path, source, readBytecode(path, source));
}

/**
 * For the build alone, since it sets a flag of the whole process. Even reading bytecode takes time, so with a rehearsal
 * it keeps only that of the functions which ran.
 */
export async function saveBytecode(path: string, rehearse?: (load: () => unknown) => Promise<void>): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  const source = readFileSync(path);
  if (!rehearse) setFlagsFromString('--no-lazy');
  const script = compile(path, source);
  setFlagsFromString('--lazy');
  await rehearse?.(() => loadScript(path, script));
  const bytecode = script.createCachedData();
  writeFileSync(bytecodePath(path), Buffer.concat([checksumOf(source, bytecode), bytecode]));
}

function compile(filename: string, source: Buffer, cachedData?: Buffer): Script {
  return new Script(`(function (module, exports, require, __filename) {${source.toString()}\n})`, {
    filename,
    cachedData,
  });
}

/** V8 checks only its own version, its flags and the source's length. It would run stale or damaged bytecode. */
function readBytecode(path: string, source: Buffer): Buffer | undefined {
  try {
    const saved = readFileSync(bytecodePath(path));
    const bytecode = saved.subarray(CHECKSUM_BYTES);
    return checksumOf(source, bytecode).equals(saved.subarray(0, CHECKSUM_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function bytecodePath(path: string): string {
  return `${path}.bytecode`;
}

/** Covers the build of Node too, since each patches V8 in its own way. */
function checksumOf(source: Buffer, bytecode: Buffer): Buffer {
  const node = [process.version, process.versions.v8, process.platform, process.arch].join();
  return Buffer.from(Uint32Array.of(crc32(bytecode, crc32(source, crc32(node)))).buffer);
}
