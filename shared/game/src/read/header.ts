import type { ReadOptions } from '../read-options.ts';
import { filledCount, isValue, type Row, textOf } from './cells.ts';
import { findColumn, roleOf } from './headings.ts';

const MAX_TITLE_ROWS = 50;

export interface Header {
  /** Titles and remarks above the table. */
  above: Row[];
  header?: Row;
  body: Row[];
}

/** Finds the header among a table's first rows, none of which is blank. */
export function findHeader(rows: readonly Row[], options: ReadOptions): Header {
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const { coalitionColumn, maskColumn, agentColumns = [], valueColumn } = options;
  const has = (row: Row, roles: string[], picked: (string | undefined)[]): boolean => {
    const headings = row.cells.map(textOf);
    const isPicked = (name?: string): boolean =>
      /\D/.test(name ?? '') && findColumn(headings, name ?? '', false).length > 0;
    return picked.some(isPicked) || headings.some((heading) => roles.includes(roleOf(heading) ?? ''));
  };
  const namesKey = (row: Row): boolean =>
    has(row, ['coalition', 'mask'], [coalitionColumn, maskColumn, ...agentColumns]);
  const namesValue = (row: Row): boolean => has(row, ['value'], [valueColumn]);
  const endsInWord = (row: Row): boolean => !isValue(row.cells.findLast((cell) => cell !== ''));
  const hasValue = (row: Row): boolean => row.cells.some(isValue);
  const width = Math.min(2, Math.max(...top.map((row) => filledCount(row.cells))));
  const wide = (row: Row): boolean => filledCount(row.cells) >= width;

  const named =
    top.find((row) => namesKey(row) && namesValue(row)) ??
    top.find(
      (row) =>
        (namesKey(row) || namesValue(row)) &&
        (wide(row) || row.cells[0] === '') &&
        endsInWord(row) &&
        isLastHeading(row),
    );
  function isLastHeading(row: Row): boolean {
    const next = rows[rows.indexOf(row) + 1];
    return !next || hasValue(next) || !wide(next);
  }
  const split = (at: number, header?: Row): Header => ({
    above: rows.slice(0, at),
    header,
    body: rows.slice(header ? at + 1 : at),
  });
  if (named) return split(rows.indexOf(named), named);

  // With no heading that is known, the header is the row of words right above the first numbers.
  const first = top.findIndex((row) => wide(row) && hasValue(row));
  if (first < 0) return split(Math.max(0, top.findIndex(wide)), top.find(wide));
  const numbered =
    endsInWord(top[first]) && top[first + 1] && !endsInWord(top[first + 1]) && top[first].cells.length > 2;
  if (numbered) return split(first, top[first]);
  const above = top[first - 1];
  // The heading over an index may be blank, as in the `,0` that pandas writes for a series.
  const isHeader =
    above && (wide(above) || above.cells[0] === '') && !isMember(textOf(above.cells[0]), rows.slice(first));
  if (isHeader) return split(first - 1, above);
  return split(Math.max(0, top.findIndex(wide)));
}

/** Whether what looks like a heading is an agent, in a first row whose value is mistyped. */
function isMember(text: string, body: readonly Row[]): boolean {
  return (
    text !== '' &&
    body.some((row) =>
      textOf(row.cells[0])
        .split(/\s*[,;|+{}]\s*/)
        .includes(text),
    )
  );
}
