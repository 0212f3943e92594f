import { readdirSync, readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, extname, join, resolve } from 'node:path';

const SOURCE_EXTENSION = /^\.([cm]?[jt]s|py|r|jl|rb|pl|lua|sh)$/i;
const MAX_SOURCE_BYTES = 2 ** 24;
const MAX_PATH_LENGTH = 1000;

export interface Dependencies {
  code: Set<string>;
  /** Any path that the code or the parameters may be naming. Most are other text, and do not exist. */
  named: Set<string>;
}

/**
 * The files that a function's values may depend on. They are found by reading its text, which serves for any
 * language and for imports that happen late. A file too many only costs a fresh start; one too few, a wrong answer.
 */
export function dependenciesOf(path: string, params: unknown): Dependencies {
  const main = realpathSync(path);
  const code = new Set([main]);
  const named = new Set<string>();
  const note = (file: string): void => {
    if (SOURCE_EXTENSION.test(extname(file)) && statOf(file)?.isFile()) code.add(realpathSync(file));
    else named.add(file);
  };

  for (const text of stringsIn(params).filter(mayBePath)) {
    for (const place of [resolve(text), resolve(dirname(main), text)]) {
      if (statOf(place)?.isDirectory()) for (const file of readdirSync(place)) note(join(place, file));
      else note(place);
    }
  }
  // The loop also visits the files that it adds.
  for (const source of code) {
    if (statSync(source).size > MAX_SOURCE_BYTES) continue;
    const text = readFileSync(source, 'utf8');
    if (text.includes('\0')) continue;
    for (const quoted of quotedIn(text).filter(mayBePath)) {
      for (const folder of [dirname(source), dirname(main), '.']) note(resolve(folder, quoted));
    }
    const imported = [...javaScriptImports(source, text), ...pythonImports(source, text, dirname(main))];
    for (const file of imported) if (statOf(file)?.isFile()) note(file);
  }
  return { code, named };
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function mayBePath(text: string): boolean {
  return text !== '' && text.length <= MAX_PATH_LENGTH;
}

function stringsIn(data: unknown): string[] {
  if (typeof data === 'string') return [data];
  return typeof data === 'object' && data !== null ? Object.values(data).flatMap(stringsIn) : [];
}

/** What lies between any two like quotes on a line, so that a stray apostrophe hides nothing. */
function quotedIn(text: string): string[] {
  return Array.from(text.matchAll(/(["'`])(?=([^\n]{0,1000}?)\1)/g), (match) => match[2]);
}

/** An installed package stands for itself by its package.json, which has its version. */
function javaScriptImports(source: string, text: string): string[] {
  const { resolve: locate } = createRequire(source);
  return [...text.matchAll(/\b(?:from|import|require)\s*\(?\s*["'`]([^"'`\n]+)["'`]/g)].flatMap(([, specifier]) => {
    const packageName = /^(@[^/]+\/)?\w[^/]*/.exec(specifier)?.[0];
    const manifests = packageName
      ? (locate.paths(packageName) ?? []).map((folder) => join(folder, packageName, 'package.json'))
      : [];
    try {
      const file = locate(specifier);
      return /[/\\]node_modules[/\\]/.test(file) && packageName ? manifests : [file, ...manifests];
    } catch {
      return manifests;
    }
  });
}

function pythonImports(source: string, text: string, mainFolder: string): string[] {
  const statements = text.replace(/#.*|\\\r?\n/g, '').matchAll(/(?:\bfrom +([\w.]+) +)?\bimport\b *(\([^)]*|[^\n;]*)/g);
  const searchPath = [mainFolder, dirname(source), ...(process.env.PYTHONPATH?.split(delimiter) ?? [])];
  return [...statements].flatMap(([, from = '', names]) => {
    const dots = /^\.*/.exec(from)?.[0].length ?? 0;
    const roots = dots > 0 ? [resolve(source, '../'.repeat(dots))] : searchPath;
    const modules = ['', ...(names.match(/[\w.]+/g) ?? [])].map((name) => `${from}.${name}`.split('.').filter(Boolean));
    // Importing a.b also runs a/__init__.py.
    const prefixes = modules.flatMap((parts) => parts.map((_, last) => join(...parts.slice(0, last + 1))));
    return roots.flatMap((root) => [
      ...prefixes.flatMap((prefix) => [resolve(root, `${prefix}.py`), resolve(root, prefix, '__init__.py')]),
      ...(dots > 0 ? [join(root, '__init__.py')] : []),
    ]);
  });
}
