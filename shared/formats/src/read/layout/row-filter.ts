import { tidyName } from '@ddpstar/game/text';
import { type Cell, filledCount, textOf } from '../cells/cells.ts';
import { type Input, joinSome, quote } from '../input.ts';
import { askGame } from '../questions.ts';
import { MAX_TITLE_ROWS } from './header.ts';
import { findColumn } from './headings.ts';

const REMEMBERED_TEXTS = 13;

interface Condition {
  heading: string;
  wanted: string;
  column: number;
  /** The first few texts in the column. */
  found: Set<string>;
  firstBlankLine?: number;
}

/** Lets through the rows that `--where` asks for. It empties their columns, which then cannot pass for any other. */
export class RowFilter {
  private readonly conditions: Condition[];
  /** The header's, once it is found. */
  private width?: number;
  private readonly above: string[][] = [];
  private keptCount = 0;

  constructor(
    private readonly input: Input,
    where: string | readonly string[],
    private readonly isDelimited: boolean,
  ) {
    this.conditions = [where].flat().map((condition) => {
      const [heading, ...wanted] = condition.split('=');
      return { heading: tidyName(heading), wanted: tidyName(wanted.join('=')), column: -1, found: new Set() };
    });
  }

  keeps(cells: Cell[], line: number): boolean {
    if (this.width === undefined) {
      if (!this.isHeader(cells)) return true;
    } else {
      if (this.isDelimited && cells.length > this.width && filledCount(cells.slice(this.width)) > 0) {
        const fault = `the row has ${cells.length} cells where the table has ${this.width}`;
        throw this.input.error(`${fault}; put a coalition or a number that holds the delimiter in double quotes`, line);
      }
      if (!this.conditions.every((condition) => holds(condition, cells, line))) return false;
      this.keptCount++;
    }
    for (const { column } of this.conditions) if (column < cells.length) cells[column] = '';
    return true;
  }

  finish(): void {
    const { input, conditions, keptCount } = this;
    if (this.width === undefined) this.refuseHeadings();
    for (const { heading, found, firstBlankLine } of conditions) {
      // As where only the first row of each game names it.
      if (firstBlankLine === undefined || found.size < 2) continue;
      throw input.error(`--where: the row has nothing under ${quote(heading)}; fill that in every row`, firstBlankLine);
    }
    const asked = conditions.map(({ heading, wanted }) => `${quote(heading)} is ${quote(wanted)}`).join(' and ');
    if (keptCount > 0) return input.apply('where', `only the ${keptCount} rows where ${asked}`);
    const { heading, found } = conditions.findLast((condition) => condition.found.size > 0) ?? conditions[0];
    throw input.error(
      `--where: there is no row where ${asked}; ${quote(heading)} has ${joinSome([...found].map(quote)) || 'nothing'}`,
      undefined,
      conditions.length === 1 ? askGame(heading, [...found]) : undefined,
    );
  }

  private isHeader(cells: readonly Cell[]): boolean {
    const headings = cells.map((cell) => tidyName(textOf(cell)));
    const columns = this.conditions.map(({ heading }) => findColumn(headings, heading, false));
    if (columns.every(({ length }) => length === 1) && filledCount(cells) > new Set(columns.flat()).size) {
      this.conditions.forEach((condition, at) => (condition.column = columns[at][0]));
      this.width = cells.length;
      return true;
    }
    if (this.above.push(headings) > MAX_TITLE_ROWS) this.refuseHeadings();
    return false;
  }

  private refuseHeadings(): never {
    const header = this.above.reduce((widest, row) => (row.length > widest.length ? row : widest), []);
    const lacking = this.conditions.find(({ heading }) => findColumn(header, heading, false).length !== 1);
    const { heading } = lacking ?? this.conditions[0];
    throw this.input.error(
      `--where: no one column is headed ${quote(heading)}; the columns are ${joinSome(header.map(quote), 40)}`,
    );
  }
}

function holds(condition: Condition, cells: readonly Cell[], line: number): boolean {
  const { wanted, found } = condition;
  const text = tidyName(textOf(cells[condition.column]));
  if (text === '' && wanted !== '' && filledCount(cells) > 1) condition.firstBlankLine ??= line;
  else if (text !== '' && text !== condition.heading && found.size < REMEMBERED_TEXTS) found.add(text);
  // A program may write the year 2024 as 2024.0.
  return text === wanted || text.replace(/^(-?\d+)[.,]0+$/, '$1') === wanted;
}
