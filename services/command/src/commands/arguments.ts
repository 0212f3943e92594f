import { conditions } from '@ddpstar/game/option-kinds';
import { InvalidArgumentError } from 'commander';

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number, ${range}.`);
  };
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (Number.isFinite(value) && value > 0) return value;
  throw new InvalidArgumentError('It must be a number above 0.');
}

export function onlyOnce(path: string, earlier?: string): string {
  if (earlier === undefined) return path;
  throw new InvalidArgumentError(`The option takes one file, and ${earlier} was already given.`);
}

/** As in CSV, a name with a comma goes in double quotes. */
export function nameList(text: string): string[] {
  const fields = [...`${text},`.matchAll(/\s*(?:"((?:[^"]|"")*)"\s*|([^,]*)),/gy)];
  return fields.map(([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare.trim());
}

export function anotherCondition(text: string, earlier: string[] = []): string[] {
  if (conditions.accepts(text)) return [...earlier, text];
  throw new InvalidArgumentError('It must be a heading, "=" and a text, as in dataset=forests.');
}

/** One more set for a flag that may be repeated. */
export function anotherSet(text: string, earlier: string[][] = []): string[][] {
  const names = nameList(text);
  if (names.length >= 2 && !names.includes('') && new Set(names).size === names.length) return [...earlier, names];
  throw new InvalidArgumentError('It must be two or more different names, with commas between them.');
}
