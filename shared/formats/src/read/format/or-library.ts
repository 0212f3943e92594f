import { numberedAgents } from '@ddpstar/game/game';
import { gameOfList, type GivenGame } from '@ddpstar/game/kinds';
import { checkListedAgentCount, checkListLength, MAX_MAGNITUDE } from '@ddpstar/game/limits';
import { type Input, quote } from '../input.ts';
import { askMissing } from '../questions.ts';
import type { Peeked } from '../stream/bytes.ts';
import { checkLength } from '../stream/lines.ts';
import { NumberedList } from './numbered-list.ts';

const COMMENTS = /^(\s*[#%].*\n)*/;
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const NEWLINE = 10;
const SPACE = 32;
const ZERO = 48;

/**
 * Whether the text starts as a set partitioning file does: with two counts and a column that fits them. A bare list
 * that needs no option starts with 0, and a table without a header needs one too, so neither can be taken for it.
 */
export function isOrLibrary(input: Input, { head, whole }: Peeked<string>): boolean {
  if (input.options.order || input.picksColumns) return false;
  const text = head.replace(COMMENTS, '');
  if (!/^\s*[1-9]\d*\s+[1-9]\d*\s/.test(text) || /^\s*(\S+[ \t]+\S+[ \t]*(\n\s*|$))+$/.test(text)) return false;
  const numbers = text.trim().split(/\s+/, 4096).map(Number);
  const [rowCount, columnCount, cost, size] = numbers;
  const fits = (row: number): boolean => Number.isInteger(row) && row >= 1 && row <= rowCount;
  const rows = numbers.slice(4, 4 + size);
  if (!Number.isFinite(cost) || !fits(size) || !rows.every(fits) || new Set(rows).size < rows.length) return false;
  if (/^\s*\d+[ \t]+\d+[ \t]*\n/.test(text)) return true;

  // Line ends mean nothing in this format. Without their evidence, the columns must go on to the end that is due.
  let [at, found] = [2, 0];
  for (; fits(numbers[at + 1]); found++) at += 2 + numbers[at + 1];
  return whole && numbers.length < 4096 ? at === numbers.length && found === columnCount : at + 2 > numbers.length;
}

/**
 * A set partitioning problem from the OR-Library: the numbers of rows and of columns, and then each column's cost, its
 * size and its rows. The rows are the agents, and the columns are the permitted coalitions.
 */
export async function readOrLibrary(input: Input, text: Peeked<string>): Promise<GivenGame> {
  if (input.missing === 'zero') {
    throw input.error(
      'an OR-Library file forbids the coalitions that it does not list, so drop --missing zero',
      undefined,
      askMissing(['forbidden']),
    );
  }
  const reader = new OrLibraryReader(input);
  for await (const chunk of text.chunks) reader.write(chunk);
  return reader.finish();
}

class OrLibraryReader {
  private readonly list: NumberedList;
  private expected: 'row count' | 'column count' | 'cost' | 'size' | 'row' = 'row count';
  private columnCount = 0;
  private columnsRead = 0;
  /** The column being read. */
  private cost = 0;
  private size = 0;
  private filled = 0;
  private members = new Int32Array();
  /** For each row, the last column that had it, from 1. */
  private lastColumns = new Int32Array();
  private descents = 0;
  private rest = '';
  private line = 1;
  private lastLine = 1;

  constructor(private readonly input: Input) {
    this.list = new NumberedList(input, 'cost');
  }

  write(chunk: string): void {
    const text = this.rest + chunk;
    let start = 0;
    // The token so far as a whole number, or NaN.
    let whole = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > SPACE) {
        whole = code >= ZERO && code <= ZERO + 9 && at - start < 15 ? 10 * whole + code - ZERO : NaN;
        continue;
      }
      if (at > start && !Number.isNaN(whole)) this.take(whole);
      else if (at > start && /[#%]/.test(text[start])) {
        if (code !== NEWLINE) continue;
      } else if (at > start) this.take(this.numberIn(text.slice(start, at)));
      if (code === NEWLINE) this.line++;
      start = at + 1;
      whole = 0;
    }
    this.rest = text.slice(start);
    checkLength(this.input, this.rest.length, 'number', this.line);
  }

  async finish(): Promise<GivenGame> {
    const { input, columnCount, members } = this;
    const endsInNumber = this.rest !== '';
    const { descents } = this;
    this.write('\n');
    if (this.columnsRead < columnCount) {
      const fault = `the file announces ${columnCount} columns and ends after ${this.columnsRead}; it is cut off`;
      throw input.error(fault, this.lastLine);
    }
    if (endsInNumber && descents === 0 && this.descents > 0 && columnCount > 1) {
      const fault = 'the last row alone is out of order, so the file seems cut off inside it; if not, end the line';
      throw input.error(fault, this.lastLine);
    }
    const layout = `OR-Library set partitioning, ${columnCount} columns over ${members.length} rows; costs`;
    return gameOfList(await this.list.finish(numberedAgents(members.length), layout), this.input.pacer);
  }

  private numberIn(token: string): number {
    if (NUMBER.test(token) && Math.abs(Number(token)) <= MAX_MAGNITUDE) return Number(token);
    throw this.input.error(`${quote(token)} is not a number, where a ${this.expected} is due`, this.line);
  }

  private take(number: number): void {
    const { input, line } = this;
    this.lastLine = line;
    switch (this.expected) {
      case 'row':
        return this.takeRow(number);
      case 'cost':
        if (this.columnsRead === this.columnCount) {
          throw input.error(`the file announces ${this.columnCount} columns, and there is more after them`, line);
        }
        this.cost = number;
        this.expected = 'size';
        return;
      case 'size':
        this.size = this.checked(number);
        this.filled = 0;
        this.expected = 'row';
        return;
      case 'row count':
        checkListedAgentCount(number, input.place(line));
        this.members = new Int32Array(number);
        this.lastColumns = new Int32Array(number);
        this.expected = 'column count';
        return;
      case 'column count':
        checkListLength(number, 0, input.place(line));
        this.columnCount = number;
        this.expected = 'cost';
    }
  }

  private takeRow(row: number): void {
    const { members, lastColumns } = this;
    const agent = this.checked(row) - 1;
    const column = this.columnsRead + 1;
    if (lastColumns[agent] === column) throw this.input.error(`column ${column} lists row ${row} twice`, this.line);
    lastColumns[agent] = column;
    if (this.filled > 0 && agent < members[this.filled - 1]) this.descents++;
    members[this.filled++] = agent;
    if (this.filled < this.size) return;
    this.list.add(members, this.size, this.cost, this.line);
    this.columnsRead++;
    this.expected = 'cost';
  }

  /** A size and a row have the same range. */
  private checked(number: number): number {
    const rowCount = this.members.length;
    if (Number.isInteger(number) && number >= 1 && number <= rowCount) return number;
    const fault = `column ${this.columnsRead + 1} has ${number} where a ${this.expected} from 1 to ${rowCount} is due`;
    throw this.input.error(fault, this.line);
  }
}
