// Finds the header of a table of voters, and its columns of names and weights.
import type { Question } from '@ddpstar/game/question';
import { type Cell, filledCount, type Row, textOf } from '../cells/cells.ts';
import { isNumberText } from '../cells/numbers.ts';
import { type Input, joinSome, quote } from '../input.ts';
import { findColumn, roleOf } from '../layout/headings.ts';
import { looseName } from '../layout/name-order.ts';
import { isBlank, isNumbering } from '../pairs/pair-cells.ts';
import { askColumn, type ColumnOption } from '../questions.ts';

const NAME_HEADING =
  /^((political|party|voter|member|state|country) ?)?(names?|part(y|ies|ei|i|ido|ito)|voters?|players?|agents?|members?|states?|countr(y|ies)|(share)?holders?|groups?|fraktion)$/;
const SEATS = /\b(weights?|seats|seat count|me?ps|electors|mandates?|sitze|sieges|escanos|seggi|zetels)\b/;
const VOTES = /\b(votes|stimmen|voix)\b/;
/** A table of election results has both votes and seats, and it is the seats that vote. So the earlier wins. */
const WEIGHT_HEADINGS = [SEATS, VOTES, /\bshares\b/];
const PERCENTAGE = /%|percent|pct|share\b/;

export interface VoterColumns {
  header?: Row;
  body: Row[];
  weight: number;
  /** Absent where the voters have no names. */
  name?: number;
}

export function withoutPercent(text: string): string {
  return text.replace(/\s*%$/, '');
}

export function isAmount(cell: Cell | undefined): boolean {
  return typeof cell === 'number' || (typeof cell === 'string' && isNumberText(withoutPercent(cell)));
}

function wordsOf(cell: Cell | undefined): string {
  return looseName(
    textOf(cell)
      .slice(0, 200)
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'),
  ).replace(/[_.-]/g, ' ');
}

export function findVoterColumns(input: Input, rows: readonly Row[]): VoterColumns {
  const { header, body } = splitAtHeader(input, upright(rows));
  const width = Math.max(...body.map(({ cells }) => cells.length));
  const headings = Array.from({ length: width }, (_, column) => textOf(header?.cells[column]));
  const filled = headings.map((_, column) => body.map(({ cells }) => cells[column]).filter((cell) => !isBlank(cell)));
  const used = [...headings.keys()].filter((column) => filled[column].length > 0);
  const isNumeric = (column: number): boolean => 2 * filled[column].filter(isAmount).length >= filled[column].length;
  const isNamed = (column: number): boolean => NAME_HEADING.test(wordsOf(headings[column]));
  const isIndex = (column: number): boolean =>
    isNamed(column) ||
    (headings[column] !== '' && roleOf(headings[column]) === 'index') ||
    (column === used[0] && isNumbering(filled[column].map(textOf)));
  const labels = (columns: number[]): string => joinSome(columns.map((column) => labelOf(header, column)));
  const ask = (option: ColumnOption, columns: readonly number[], chosen?: number): Question =>
    askColumn(
      option,
      headings,
      columns.map((index) => ({ index, filled: filled[index] })),
      chosen,
    );
  const picked = (option: 'valueColumn' | 'coalitionColumn', flag: string): number | undefined => {
    const wanted = input.options[option];
    const found = wanted === undefined ? undefined : findColumn(headings, wanted);
    if (!found || found.length === 1) return found?.[0];
    throw input.error(
      `${flag}: there is not exactly one column ${quote(wanted ?? '')}; the columns are ${labels(used)}`,
      undefined,
      ask(option, used),
    );
  };

  const pickedName = picked('coalitionColumn', '--coalition-column');
  const numeric = used.filter((column) => isNumeric(column) && column !== pickedName);
  const amounts = numeric.filter((column) => !isIndex(column));
  const counts = used.filter((column) => column !== pickedName && !PERCENTAGE.test(wordsOf(headings[column])));
  // Seats that are hard to read, as in `38 (+2)`, must not give way to another column.
  const [seats, votes, shares] = WEIGHT_HEADINGS.map((pattern) =>
    counts.filter(
      (column) =>
        pattern.test(wordsOf(headings[column])) && filled[column].some((cell) => /^-?[\d.,]/.test(textOf(cell))),
    ),
  );
  const digitsIn = (column: number): number => filled[column].map(textOf).join('').length;
  // Smaller whole numbers beside the votes may be the seats, under any heading.
  const mayBeSeats = (column: number): boolean =>
    column !== used[0] &&
    headings[column] !== '' &&
    roleOf(headings[column]) !== 'index' &&
    filled[column].every((cell) => /^\d+$/.test(textOf(cell))) &&
    votes.some((other) => digitsIn(column) < digitsIn(other));
  const votesOrSeats = counts.filter((column) => votes.includes(column) || mayBeSeats(column));
  const candidates = [seats, votesOrSeats, shares, amounts, numeric.slice(-1)].find(({ length }) => length > 0) ?? [];
  const weight = picked('valueColumn', '--value-column') ?? (candidates.length === 1 ? candidates[0] : undefined);
  if (weight === undefined) {
    if (candidates.length === 0)
      throw input.error('no column holds weights; give each voter a row with its name and weight');
    throw input.error(
      `the columns ${labels(candidates)} could each hold the weights; pick one with --value-column`,
      undefined,
      ask('valueColumn', candidates),
    );
  }

  const others = used.filter((column) => column !== weight);
  const texts = others.filter((column) => !isNumeric(column));
  const isDistinct = (column: number): boolean => new Set(filled[column]).size === filled[column].length;
  const choices = [
    texts.filter(isNamed).find(isDistinct),
    texts.find(isNamed),
    texts.find(isDistinct),
    texts[0],
    others.find(isIndex),
  ];
  const name =
    pickedName ??
    choices.find((column) => column !== undefined) ??
    others.find((column) => column < weight && isDistinct(column));
  input.offer(() =>
    ask(
      'valueColumn',
      used.filter((column) => column === weight || (column !== name && amounts.includes(column))),
      weight,
    ),
  );
  if (name !== undefined && texts.includes(name)) input.offer(() => ask('coalitionColumn', texts, name));
  return { header, body, weight, name };
}

export function labelOf(header: Row | undefined, column: number): string {
  return header?.cells[column] ? quote(textOf(header.cells[column])) : String(column + 1);
}

/** A table may lie on its side: one row of weights, below a row of names or alone. */
function upright(rows: readonly Row[]): readonly Row[] {
  const last = rows.at(-1);
  const isWide =
    last &&
    last.cells.filter(isAmount).length > 1 &&
    last.cells.slice(1).every((cell) => cell === '' || isAmount(cell));
  if (!isWide || rows.length > 2 || (rows.length === 2 && rows[0].cells.some(isAmount))) return rows;
  return last.cells
    .map((_, column) => ({ cells: rows.map(({ cells }) => cells[column] ?? ''), line: last.line }))
    .filter(({ cells }) => filledCount(cells) > 0);
}

function splitAtHeader(input: Input, rows: readonly Row[]): Pick<VoterColumns, 'header' | 'body'> {
  const least = Math.min(2, Math.max(...rows.map(({ cells }) => filledCount(cells))));
  const isFull = ({ cells }: Row): boolean => filledCount(cells) >= least;
  const hasAmount = (row: Row): boolean => isFull(row) && row.cells.some(isAmount);
  const isHeading = (cell: Cell): boolean =>
    [NAME_HEADING, ...WEIGHT_HEADINGS].some((pattern) => pattern.test(wordsOf(cell)));
  // As in `party,2019,2024`, and as pandas heads columns that have no names.
  const isNumberedHeader = ({ cells }: Row): boolean =>
    ((NAME_HEADING.test(wordsOf(cells[0])) || cells.some((cell) => textOf(cell) === input.options.valueColumn)) &&
      cells.filter(isAmount).every((cell) => /^\d{4}$/.test(textOf(cell)))) ||
    /^(,0|,?0,1)$/.test(joined(cells));
  const first = rows.findIndex(hasAmount);
  if (first < 0)
    throw input.error(
      rows.length === 0 ? 'it is empty' : 'it holds no weights; give each voter a row with its name and weight',
    );

  const above = rows.slice(0, first);
  const amountAt = rows[first].cells.findLastIndex(isAmount);
  // A voter whose weight is mistyped or left open must not pass for the header.
  const isVoter = (row: Row): boolean =>
    isFull(row) && (isBlank(row.cells[amountAt] || 'x') || /^[-\d?]\S*$/.test(textOf(row.cells[amountAt])));
  const known = above.findLastIndex((row) => isFull(row) && row.cells.some(isHeading));
  const plain = above.findLastIndex(
    (row) => !isVoter(row) && (isFull(row) || (row.cells[0] === '' && !isBlank(row.cells[amountAt]))),
  );
  const found = known >= 0 ? known : plain;
  const at = found < 0 && rows.length > first + 1 && isNumberedHeader(rows[first]) ? first : found;
  const start = at >= 0 ? at + 1 : rows.findIndex((row) => hasAmount(row) || isVoter(row));
  if (at < 0 && start > 0)
    input.notes.add(`${quote(textOf(rows[start - 1].cells.find((cell) => cell !== '')))} taken as a title`);
  const header = rows[at] as Row | undefined;
  // The header may come again where tables were joined.
  return { header, body: rows.slice(start).filter(({ cells }) => joined(cells) !== joined(header?.cells)) };
}

function joined(cells: readonly Cell[] = []): string {
  return cells.map(textOf).join();
}
