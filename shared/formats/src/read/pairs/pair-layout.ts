// Tells from a table's first rows whether it is a matrix, a list of pairs or a list of wishes.
import { type Cell, type Row, textOf } from '../cells/cells.ts';
import type { Input } from '../input.ts';
import { looseName } from '../layout/name-order.ts';
import { findList, type ListLayout } from './list-layout.ts';
import { findMatrix } from './matrix-layout.ts';
import type { MatrixLayout } from './matrix.ts';
import { isWeight, nameIn } from './pair-cells.ts';
import {
  filledIn,
  headingsOf,
  isDiagonal,
  isListHeading,
  isStaircase,
  isWord,
  mentionsIn,
  mostly,
  widthOf,
} from './sample.ts';

export type PairLayout = {
  header?: Row;
  /** The rows from the first that holds data. */
  body: Row[];
} & ({ kind: 'counted' } | { kind: 'matrix'; matrix: MatrixLayout } | ListLayout);

const MAX_TITLE_ROWS = 50;

/** `sample` may hold blank rows. `isWhole` says that no row follows it. */
export function findPairLayout(input: Input, sample: readonly Row[], isWhole: boolean): PairLayout {
  const filled = sample.filter((row) => widthOf(row) > 0);
  if (filled.length === 0) throw input.error('it is empty');
  const mentions = mentionsIn(filled);
  const isUnique = (cell: Cell): boolean => mentions.get(looseName(nameIn(cell))) === 1;
  const titles = input.startsWithHeader ? 0 : titleCount(filled, isUnique);
  if (titles > 0) input.notes.add(`from ${input.position(filled[titles].line)} on`);
  const rows = filled.slice(titles);
  if (isCounted(rows, isWhole)) return { kind: 'counted', body: rows };
  if (!input.startsWithHeader && startsWithCounts(rows, isWhole)) {
    input.notes.add(`${input.position(rows[0].line)} only counts what follows`);
    rows.shift();
  }

  const matrix = input.options.valueColumn === undefined && findMatrix(input, rows, isWhole);
  if (!matrix) return findList(input, rows, isUnique);
  // Without names, a blank row may be an agent's.
  const first = matrix.header || rows[0] !== filled[0] ? sample.indexOf(rows[0]) + Number(!!matrix.header) : 0;
  return { kind: 'matrix', matrix, header: matrix.header && rows[0], body: sample.slice(first) };
}

/** A title names nobody who appears in the table. It has one cell, or two if a header follows. */
function titleCount(rows: readonly Row[], isUnique: (cell: Cell) => boolean): number {
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const isHeader = (row: Row): boolean =>
    filledIn(row).length > 1 &&
    filledIn(row).every(isWord) &&
    (row.cells[0] === '' ||
      headingsOf(row).some(isListHeading) ||
      (filledIn(row).length > 2 && (filledIn(row).every(isUnique) || top[top.indexOf(row) + 1]?.cells.some(isWeight))));
  const isTitle = (row: Row, at: number): boolean => {
    const cells = filledIn(row);
    if (cells.length === 0) return true;
    if (cells.length > 2 || !isWord(cells[0]) || !isUnique(cells[0])) return false;
    if (cells.length === 1) return !isLabelledStaircase(rows.slice(at));
    return !headingsOf(row).some(isListHeading) && top.slice(at + 1, at + 5).some(isHeader);
  };
  return Math.max(
    0,
    top.findIndex((row, at) => !isTitle(row, at)),
  );
}

/** Its first row is a name alone, unless the rows end in a diagonal. */
function isLabelledStaircase(rows: readonly Row[]): boolean {
  if (!isStaircase(rows) || !isWord(rows[1].cells[0]) || !isWeight(rows[1].cells[1])) return false;
  return !isDiagonal(rows.slice(1).map((row) => Number(filledIn(row).at(-1))));
}

function isCount(cell: Cell | undefined): boolean {
  return /^[1-9]\d*$/.test(textOf(cell));
}

/** Some lists of links start with a count, or with that of the agents (twice in Matrix Market) and that of the links. */
function startsWithCounts(rows: readonly Row[], isWhole: boolean): boolean {
  const [top, ...links] = rows;
  const cells = filledIn(top);
  if (links.length === 0 || !cells.every(isCount)) return false;
  if (widthOf(top) === 1) return !isStaircase(rows);
  const [agentCount, linkCount] = [Number(cells[0]), Number(cells.at(-1))];
  const isLink = (row: Row): boolean =>
    [2, 3].includes(widthOf(row)) && row.cells.slice(0, 2).every((cell) => Number(cell) <= agentCount);
  const mayBeLink = cells.length === 2 && widthOf(links[0]) === 2 && linkCount < agentCount;
  return (
    (cells.length === 2 || (cells.length === 3 && cells[0] === cells[1])) &&
    !mayBeLink &&
    links.length > 3 &&
    (isWhole ? linkCount === links.length : linkCount >= links.length) &&
    links.every(isLink)
  );
}

/** Whether the number of agents comes first, and their weights follow. */
function isCounted(rows: readonly Row[], isWhole: boolean): boolean {
  const [first, ...rest] = rows.map(filledIn);
  if (!isCount(first[0]) || !mostly([...first, ...rest.slice(0, 2).flat()], isWeight)) return false;
  const agentCount = Number(first[0]);
  const found = rest.reduce((sum, cells) => sum + cells.length, first.length - 1);
  const isComplete = isWhole && found === (agentCount * (agentCount - 1)) / 2;
  if (first.length > 1) return rest.length === 0 && isComplete && found > 2;
  const isList = rest.length > 3 && [2, 3].some((width) => rest.every((cells) => cells.length === width));
  return !isList && (isComplete || !isStaircase(rows));
}
