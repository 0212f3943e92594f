import { tidyName } from '@ddpstar/game/text';
import { withoutFormulaGuard } from '../../csv-text.ts';
import type { InputError } from '@ddpstar/game/errors';
import { flagOf as flagOfOption } from '@ddpstar/game/options';
import type { Question } from '@ddpstar/game/question';
import { type Cell, flagOf, isValue, MISSING_WORD, type Row, textOf } from '../cells/cells.ts';
import { areBits, bitsIn } from './bit-keys.ts';
import { BIDDER, findColumn, ITEMS, type Role, roleOf } from './headings.ts';
import { type Input, joinSome, quote } from '../input.ts';
import {
  agentColumnsChoice,
  askColumn,
  askKeys,
  columnName,
  type ColumnOption,
  contentChoice,
  maskChoice,
  withChoices,
} from '../questions.ts';
import { findMemberColumns } from './member-columns.ts';
import { findSeparators, membersIn } from './spelling.ts';

const BID = /^(bid[\s_.]?)?(bid|price|amount|offer|valuation)\b/i;

export interface Column {
  index: number;
  heading: string;
  role?: Role;
  /** The sample's cells that are not blank. */
  filled: Cell[];
}

export type Layout = { value: Column } & (
  | { kind: 'coalition' | 'mask'; key: Column }
  | { kind: 'bids'; key: Column; bidder: Column }
  | { kind: 'members'; members: Column[] }
  | { kind: 'flags'; agents: Column[] }
  | { kind: 'sequence'; counter?: Column }
);

export function labelOf({ heading, index }: Column): string {
  return heading === '' ? String(index + 1) : quote(heading);
}

function shareOf({ filled }: Column, test: (cell: Cell) => boolean): number {
  return filled.length === 0 ? 0 : filled.filter(test).length / filled.length;
}

const isNumeric = (column: Column): boolean => shareOf(column, isValue) > 0.5;
const isFlag = (cell: Cell): boolean => flagOf(cell) !== undefined;

function isWholeTable(cells: readonly Cell[]): boolean {
  const separators = findSeparators(cells);
  const sets = cells.map((cell) => membersIn(cell, separators).sort()).filter(({ length }) => length > 0);
  const distinctCount = new Set(sets.map(String)).size;
  return distinctCount === sets.length && distinctCount === 2 ** new Set(sets.flat()).size - 1;
}

/** Works out what each column holds, from the options, the headings and a sample. Where two would do, it asks. */
export class ColumnChooser {
  private readonly columns: Column[];
  /** Those that have no part yet. */
  free: Column[];

  constructor(
    private readonly input: Input,
    private readonly header: Row | undefined,
    private readonly body: readonly Row[],
  ) {
    const width = header?.cells.length ?? body[0].cells.length;
    this.columns = Array.from({ length: width }, (_, index) => {
      const heading = tidyName(withoutFormulaGuard(textOf(header?.cells[index])));
      const filled = body.map((row) => row.cells[index]).filter((cell) => !MISSING_WORD.test(textOf(cell)));
      return { index, heading, role: header && roleOf(heading), filled };
    });
    this.free = this.columns.filter((column) => column.heading !== '' || column.filled.length > 0);
  }

  choose(): Layout {
    const { coalitionColumn, maskColumn, agentColumns, valueColumn } = this.input.options;
    const picked = valueColumn === undefined ? undefined : this.pick(valueColumn, 'valueColumn');
    const value = (): Column => picked ?? this.valueColumn();
    if (coalitionColumn !== undefined) {
      return { kind: 'coalition', key: this.pick(coalitionColumn, 'coalitionColumn'), value: value() };
    }
    if (maskColumn !== undefined) return { kind: 'mask', key: this.pick(maskColumn, 'maskColumn'), value: value() };
    if (agentColumns) {
      return { kind: 'flags', agents: agentColumns.map((name) => this.pick(name, 'agentColumns')), value: value() };
    }

    const bids = this.bidLayout(picked);
    if (bids) return bids;
    // A heading such as `members` may span the columns to its right.
    const maySpan = this.withRole('coalition').length === 1 && this.free.some(({ heading }) => heading === '');
    const spanned = maySpan ? this.memberColumns() : undefined;
    if (spanned?.[0].role === 'coalition') return { kind: 'members', members: this.use(spanned), value: value() };
    const coalition = this.only(this.withRole('coalition'), 'the coalitions', 'coalitionColumn');
    if (coalition) return { kind: 'coalition', key: coalition, value: value() };
    const mask = this.only(this.withRole('mask'), 'the masks', 'maskColumn');
    if (mask) return { kind: 'mask', key: mask, value: value() };
    return this.layoutByContent(picked);
  }

  private bidLayout(picked?: Column): Layout | undefined {
    const headed = (pattern: RegExp): Column[] => this.free.filter(({ heading }) => pattern.test(heading));
    const [[bidder], [key]] = [headed(BIDDER), headed(ITEMS)];
    if (!bidder) return undefined;
    // A bundle with its best bid is a game as it stands, if the table is whole or --missing completes it.
    const standsAlone =
      !key || (key.role !== undefined && (this.input.missing !== undefined || isWholeTable(key.filled)));
    if (standsAlone || this.withRole('coalition').length > 0) {
      this.input.notes.add(`the column ${labelOf(bidder)} limits nobody to one bid`);
      return undefined;
    }
    this.use([bidder, key]);
    const prices = headed(BID).filter(({ heading }) => !/id$|no$/i.test(heading.replace(/bid$/i, '')));
    const price = prices.length === 1 && this.withRole('value').length === 0 ? this.use(prices)[0] : undefined;
    return { kind: 'bids', key, bidder, value: picked ?? price ?? this.valueColumn() };
  }

  private memberColumns(): Column[] | undefined {
    return findMemberColumns(this.free, this.body, this.input.missing === 'forbidden');
  }

  private use(columns: Column[]): Column[] {
    this.free = this.free.filter((column) => !columns.includes(column));
    return columns;
  }

  private layoutByContent(picked?: Column): Layout {
    const namedValue = picked ?? this.namedValueColumn();
    const value = (): Column => namedValue ?? this.valueColumn();
    const mayBeBits = ({ filled }: Column): boolean =>
      filled.every(bitsIn) && filled.some((cell) => bitsIn(cell)?.length !== 1);
    const bits = this.input.options.bits
      ? this.only(this.free.filter(mayBeBits), 'the bits', 'coalitionColumn')
      : undefined;
    if (bits) return { kind: 'coalition', key: bits, value: value() };
    const agents = this.flagColumns();
    const oneAgent = agents.length === 1 && namedValue !== undefined && this.body.length <= 2;
    if (this.header && (agents.length > 1 || oneAgent)) {
      return { kind: 'flags', agents: this.use(agents), value: value() };
    }
    const members = this.memberColumns();
    if (members) return { kind: 'members', members: this.use(members), value: value() };

    // `1,2` reads as a number too, but `1,2,3`, `1+2` and `{1}` do not.
    const texts = this.free.filter(
      (column) => column.role !== 'remark' && shareOf(column, (cell) => !isValue(cell)) > 0,
    );
    const likely = this.withRole('maybe-coalition').filter((column) => texts.includes(column) || texts.length === 0);
    const wordy = texts.filter((column) => !isNumeric(column));
    const firstOfTwo = (columns: Column[]): Column[] =>
      columns.length === 2 - Number(Boolean(namedValue)) ? texts.filter((column) => column === columns[0]) : [];
    const pastIndex = this.free.filter((column) => column.role !== 'index');
    const key = this.only(
      [
        likely,
        wordy,
        firstOfTwo(this.free),
        firstOfTwo(pastIndex),
        this.free.filter(({ filled }) => areBits(filled)),
      ].find((found) => found.length > 0) ?? [],
      'the coalitions',
      'coalitionColumn',
    );
    if (key) return { kind: 'coalition', key, value: value() };

    const counters = this.withRole('index');
    if (counters.length <= 1 && this.free.length - counters.length === (namedValue ? 0 : 1)) {
      return { kind: 'sequence', counter: counters[0], value: value() };
    }
    throw this.unclear(
      `no column is known to hold the coalitions; the columns are ${this.labels(this.columns)}. ` +
        'Pick with --coalition-column, --mask-column or --agent-columns',
      this.askKeys(),
    );
  }

  private askKeys(): Question {
    const nameOf = ({ index }: Column): string => columnName(this.headings, index);
    const named = askColumn('coalitionColumn', this.headings, this.free).choices;
    const masks = this.free.filter(({ filled }) => filled.every((cell) => /^\d+$/.test(textOf(cell))));
    const flags = this.free.filter(({ filled }) => filled.every(isFlag));
    return askKeys([
      ...(flags.length > 1 ? [agentColumnsChoice(flags.map(nameOf))] : []),
      ...named.map((choice) => ({ ...choice, label: `${choice.label} lists the members` })),
      ...masks
        .filter((column) => !flags.includes(column))
        .slice(0, 3)
        .map(nameOf)
        .map(maskChoice),
    ]);
  }

  /** The columns that could hold the values or the names, now that `chosen` does. */
  askOther(option: 'valueColumn' | 'coalitionColumn', chosen: Column): Question {
    const fits = (column: Column): boolean =>
      column.role !== 'index' && column.filled.length > 0 && isNumeric(column) === (option === 'valueColumn');
    const columns = this.columns.filter((column) => column === chosen || (this.free.includes(column) && fits(column)));
    return askColumn(option, this.headings, columns, chosen.index);
  }

  private get headings(): string[] {
    return this.columns.map(({ heading }) => heading);
  }

  private flagColumns(): Column[] {
    const candidates = this.free.filter(
      // Past two rows, an index is more than 0 and 1. R's CoopGame leaves the agents' headings blank.
      ({ role }) => role !== 'remark' && (role !== 'index' || this.body.length > 2),
    );
    // A few other cells do not rule a column out: they are slips, and are reported with their line.
    const flags = candidates.filter((column) => shareOf(column, isFlag) >= 0.8);
    const blankMeansNo = flags.length > 0 && flags.every((column) => column.filled.every(flagOf));
    // In a long table, an agent may join only after the sample.
    return candidates.filter((column) => flags.includes(column) || (blankMeansNo && column.filled.length === 0));
  }

  private namedValueColumn(): Column | undefined {
    // An agent may be called V.
    const named = this.withRole('value');
    const spelledOut = named.filter((column) => column.heading.length > 1 || shareOf(column, isFlag) < 1);
    const otherNumbers = this.free.some((column) => !column.role && isNumeric(column) && shareOf(column, isFlag) < 1);
    return this.only(spelledOut.length > 0 || otherNumbers ? spelledOut : named, 'the values', 'valueColumn');
  }

  private valueColumn(): Column {
    const numeric = (): Column[] =>
      this.free.filter(
        (column) => column.role !== 'index' && column.role !== 'remark' && column.role !== 'mask' && isNumeric(column),
      );
    const mayHoldValues = ({ role, heading }: Column): boolean =>
      role === undefined || (/^count$/i.test(heading) && Boolean(this.input.options.sumSubsets));
    const last = (): Column[] => (this.free.length === 1 && mayHoldValues(this.free[0]) ? this.free : []);
    const value =
      this.namedValueColumn() ??
      this.only(numeric(), 'the values', 'valueColumn') ??
      this.only(last(), 'the values', 'valueColumn');
    if (value) return value;
    throw this.unclear(
      `no column is known to hold the values; the columns are ${this.labels(this.columns)}. Pick one with --value-column`,
      askColumn('valueColumn', this.headings, this.free),
    );
  }

  private withRole(role: Role): Column[] {
    return this.free.filter((column) => column.role === role);
  }

  private only(candidates: Column[], content: string, option: ColumnOption): Column | undefined {
    if (candidates.length > 1) {
      const question = askColumn(option, this.headings, candidates);
      const pairs = { ...contentChoice('pairs'), label: 'Several: the rows are pairs or wishes' };
      throw this.unclear(
        `the columns ${this.labels(candidates)} could each hold ${content}; pick one with ${flagOfOption(option)}`,
        option === 'coalitionColumn' ? withChoices(question, pairs) : question,
      );
    }
    this.free = this.free.filter((column) => column !== candidates[0]);
    return candidates[0];
  }

  private pick(wanted: string, name: ColumnOption | 'agentColumns'): Column {
    const option = flagOfOption(name);
    const ask = (): Question => (name === 'agentColumns' ? this.askKeys() : askColumn(name, this.headings, this.free));
    const found = findColumn(this.headings, tidyName(wanted));
    if (found.length === 0) {
      throw this.unclear(
        `${option}: there is no column ${quote(wanted)}; the columns are ${this.labels(this.columns)}`,
        ask(),
      );
    }
    if (found.length > 1) {
      const positions = found.map((index) => index + 1).join(' and ');
      throw this.unclear(
        `${option}: the columns ${positions} are each named ${quote(wanted)}; give the position`,
        ask(),
      );
    }
    const column = this.columns[found[0]];
    if (!this.free.includes(column))
      throw this.unclear(`${option}: the column ${labelOf(column)} is empty, or is picked twice`, ask());
    this.free = this.free.filter((other) => other !== column);
    return column;
  }

  private labels(columns: readonly Column[]): string {
    return joinSome(columns.map(labelOf), 40);
  }

  private unclear(message: string, question: Question): InputError {
    const sideways = this.body.length <= 2 && this.columns.length >= 7;
    const hint = sideways ? '.\nIf each column is a coalition, transpose the table: each needs a row.' : '';
    return this.input.error(message + hint, (this.header ?? this.body[0]).line, question);
  }
}
