import type { Peeked } from '../stream/bytes.ts';
import { flagOf, isValue, MISSING_WORD } from '../cells/cells.ts';
import { areBits } from '../layout/bit-keys.ts';
import { roleOf } from '../layout/headings.ts';
import { type Input, quote } from '../input.ts';
import { agentColumnsChoice, askKeys, askOrder, contentChoice, maskChoice, numberedChoice } from '../questions.ts';
import { sampleLines } from '../stream/lines.ts';

export interface SequenceShape {
  /** Lines of titles, comments and a heading, before the first value. */
  skip: number;
  heading: string;
  /** The characters that part values within a line. */
  separators: string;
  sample: string[];
}

export const COMMENT = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/)/;

export function unquoted(token: string): string {
  const text = token.trim();
  return text.length > 1 && text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1).trim() : text;
}

const isEntry = (token: string): boolean => isValue(token) || MISSING_WORD.test(token) || /^nan$/i.test(token);

function tokensOf(line: string, separators: string): string[] {
  const tokens =
    separators === '' ? [line] : line.trim().split(separators === ' ' ? / +/ : new RegExp(`[${separators}]`));
  const texts = tokens.map(unquoted);
  return texts.slice(0, texts.findLastIndex((text) => text !== '') + 1);
}

function isMostlyValues(line: string): boolean {
  if (isValue(unquoted(line))) return true;
  const tokens = line
    .split(/[\s,;]+/)
    .map(unquoted)
    .filter((token) => token !== '');
  return tokens.filter(isEntry).length > 0.6 * tokens.length;
}

/** How a text is laid out if it is a bare list. Undefined if it is a table. */
export function sequenceShape(input: Input, text: Peeked<string>): SequenceShape | undefined {
  if (input.picksColumns) return undefined;
  const all = sampleLines(text);
  const skip = all.findIndex((line) => !COMMENT.test(line) && isMostlyValues(line));
  if (skip < 0) return undefined;
  const isContent = (line: string): boolean => /[^\s,;]/.test(line) && !COMMENT.test(line);
  const titles = all.slice(0, skip).filter(isContent);
  const heading = unquoted((titles.at(-1) ?? '').replace(/[,;\s]+$/, ''));
  const headsColumns =
    /[,;\t|]/.test(heading) || heading.split(/["\s]+/).some((word) => /^(mask|coalition)$/.test(roleOf(word) ?? ''));
  const below = all.slice(skip);
  if (headsColumns && below.some((line) => isContent(line) && /[,;\s]/.test(line.trim()))) return undefined;
  const lines = below.filter(isContent).map((line) => line.trim());
  if (lines.filter(isMostlyValues).length < 0.6 * lines.length) return undefined;

  // A header may be mostly numbers too, like `1,2,3,value`, or the `,0` that pandas gives a series.
  if (
    lines.length > 1 &&
    /^("")?[,;\t]"?0"?([,;\t]"?1"?)?$|[,;\t] *"?(?!inf|nan?\b|forbidden)\p{L}[^,;\t]*[,;\t]?$/iu.test(all[skip])
  )
    return undefined;

  const firsts = lines.map((line) => unquoted(/^([^,;\s]*)[,;\s]+\S/.exec(line)?.[1] ?? ''));
  if (areBits(firsts) || (lines.length > 1 && /coalition|mask/.test(roleOf(firsts[0]) ?? ''))) return undefined;

  const separators = separatorsOf(input, lines);
  if (separators === undefined) return undefined;
  const rows = lines.map((line) => tokensOf(line, separators));
  if (rows.length > 1 && rows.some((row) => row.length > 1)) {
    if (titles.length > 0 || rows.flat().some((token) => /["+|{([]/.test(token.replace(/(^|e)\+/gi, ''))))
      return undefined;
    if (rows.every((row) => row.length === 2) && rows.some(([first]) => !isEntry(first))) return undefined;
    checkNotTable(input, rows, skip + 1);
    if (
      rows.every((row, at) => row.length <= rows.length && row.every((cell, other) => cell === (rows[other][at] ?? '')))
    )
      input.notes.add('if it is a matrix of pairs, add --pairs');
  }
  // A long line is cut at the sample's end, perhaps inside a number.
  const sample = text.whole ? rows.flat() : rows.flat().slice(0, -1);
  if (titles.length === 0 && rows.every((row) => row.length === 1) && isHeadedByZero(input, sample)) {
    return { skip: skip + 1, heading: '0', separators, sample };
  }
  return { skip, heading, separators, sample };
}

/** pandas heads a series without a name with `0`. A program that writes 4.0 would write the empty set's value as 0.0. */
function isHeadedByZero(input: Input, [first, ...rest]: readonly string[]): boolean {
  if (first !== '0' || rest.length < 3 || rest.some((token) => /^-?\d+$/.test(token))) return false;
  if (rest.some((token) => /\d[.,]0$/.test(token))) return true;
  if (input.hasExtension('csv') && !input.options.order && rest.length > 3)
    input.notes.add("if the first 0 is pandas' heading, say the order with --order");
  return false;
}

function separatorsOf(input: Input, lines: readonly string[]): string | undefined {
  const { decimal } = input.options;
  const bare = lines.map((line) => (/^"[^"]*"$/.test(line) ? '' : line));
  const text = bare.join('\n');
  if (/[;\t]/.test(text)) return ';\t';
  const wholeLines = bare.every((line) => !/[, ]/.test(line) || isValue(line));
  if (!text.includes(',')) return wholeLines && (lines.length > 1 || !text.includes(' ')) ? '' : ' ';
  if (/\d,\d+ +[-+]?\d/.test(text) && !wholeLines && !/, /.test(text)) return ' ';
  if (decimal === 'comma') return '';
  if (!wholeLines || lines.length === 1)
    return /"[^"\n]*\d,\d[^"\n]*"/.test(text.replace(/" *, *"/g, '""')) ? undefined : ',';

  // Each line could be one number. A line without a comma settles it, unless it is the end of a list wrapped in twos.
  const single = bare.slice(0, -1).some((line) => !line.includes(','));
  if (decimal === 'point' || (single && lines.length > 2)) return '';
  const example = quote(bare.find((line) => line.includes(',')) ?? '');
  throw input.error(
    `${example} could be one number (--decimal comma) or a mask and its value (--mask-column 1); say which`,
    undefined,
    {
      text: `What does ${example} mean?`,
      choices: [{ label: 'One number, with a decimal comma', options: { decimal: 'comma' } }, maskChoice('1')],
    },
  );
}

/** Rows of numbers without a header could be a list that is wrapped, or coalitions beside their values. */
function checkNotTable(input: Input, rows: readonly string[][], line: number): void {
  const [{ length: width }] = rows;
  const regular = rows.filter((row) => row.length === width).length > 0.75 * rows.length;
  const column = (index: number): string[] => rows.map((row) => row[index] ?? '0');
  const isKey = (cells: string[]): boolean =>
    cells.every((cell) => flagOf(cell) !== undefined) ||
    (cells.every((cell) => /^\d/.test(cell) && Number.isInteger(Number(cell)) && Number(cell) <= rows.length) &&
      new Set(cells).size === cells.length);
  const endsInValue = rows.every((row) => row.slice(0, -1).every((cell) => /^\d\d?$/.test(cell) && Number(cell) <= 30));
  const tableLike = width <= 2 || endsInValue || (regular && rows[0].some((_, index) => isKey(column(index))));
  if (!tableLike || (input.options.order && width > 2)) return;
  const flags = [...rows[0].keys()].filter(
    (index) => index < width - 1 && column(index).every((cell) => flagOf(cell) !== undefined),
  );
  const choices = [
    ...(flags.length > 1
      ? [agentColumnsChoice(flags.map((index) => String(index + 1)))]
      : [maskChoice('1'), numberedChoice('1')]),
    ...(width > 2
      ? askOrder().choices.map((choice) => ({ ...choice, label: `One long list of values. ${choice.label}` }))
      : []),
    contentChoice('pairs'),
  ];
  throw input.error(
    'these rows of numbers have no header. If they are a table, add one, or pick columns by position with --mask-column, ' +
      `--coalition-column or --agent-columns; if they are one list, ${width > 2 ? 'give its --order' : 'put one value on each line'}`,
    line,
    askKeys(choices, 'The rows are all numbers, and have no headings.'),
  );
}
