/** Users' text made safe for a terminal: control and direction-changing codes become visible escapes. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The text as one word of a command line. */
export function shellWord(text: string): string {
  return /^[\w,.=-]+$/.test(text) ? text : `'${printable(text).replaceAll("'", "'\\''")}'`;
}

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'];
  const power = Math.min(units.length - 1, Math.max(0, Math.floor(Math.log2(bytes) / 10)));
  return `${Number((bytes / 1024 ** power).toPrecision(4))} ${units[power]}`;
}

/** An amount for a sentence: six digits, or more where the cents need them. */
export function readable(amount: number): number {
  return Number(amount.toPrecision(Math.min(15, Math.max(6, Math.floor(Math.log10(Math.abs(amount))) + 3))));
}

/** One name, however it was typed: the same accents and the same spaces. */
export function tidyName(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  return text
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .normalize('NFC');
}

const MOST_NAMED = 8;

/** "a, b and c". A long list ends with how many more there are. */
export function inWords(items: readonly string[], conjunction = 'and'): string {
  const shown =
    items.length > MOST_NAMED ? [...items.slice(0, MOST_NAMED - 1), `${items.length - MOST_NAMED + 1} more`] : items;
  return shown.length === 1 ? shown[0] : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}
