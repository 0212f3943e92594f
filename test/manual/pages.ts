import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const within = (folder: string): string[] => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);

/** Paths from the root. */
export const PAGES = [
  'README.md',
  ...within('docs').filter((path) => path.endsWith('.md')),
  ...within('examples').map((folder) => `${folder}/README.md`),
].filter((path) => existsSync(join(ROOT, path)));

export const textOf = (page: string): string => readFileSync(join(ROOT, page), 'utf8');

export interface Block {
  language: string;
  /** From the words after the language, as in ```csv file=game.csv. */
  marks: Record<string, string | undefined>;
  text: string;
}

const FENCED = /^ *```(.*)\n([^]*?)^ *```$/gm;

export function blocksOf(page: string): Block[] {
  return [...textOf(page).matchAll(FENCED)].map(([, info, text]) => {
    const [language, ...marks] = info.split(' ');
    return { language, marks: Object.fromEntries(marks.map((mark) => mark.split('=') as [string, string])), text };
  });
}

export const proseOf = (page: string): string => textOf(page).replace(FENCED, '');
