import { MAX_AGENTS } from '@ddpstar/game/coalition';
import type { GivenGame } from '@ddpstar/game/kinds';
import type { Question } from '@ddpstar/game/question';
import { type Cell, filledCount, isValue, type Row, textOf } from '../cells/cells.ts';
import { BidKeys } from './bid-keys.ts';
import { areBits, BitKeys, BITS_ADVICE } from './bit-keys.ts';
import { type Column, ColumnChooser, labelOf, type Layout } from './column-chooser.ts';
import { findHeader, type Header } from './header.ts';
import { ALL_OTHERS, namesCosts, roleOf, senseByHeading } from './headings.ts';
import { type Declared, type Input, joinSome, quote } from '../input.ts';
import { askBits, askKeys, askSumSubsets, maskChoice, withChoices } from '../questions.ts';
import { KeyedBuilder } from './keyed-builder.ts';
import type { Keys } from './keys.ts';
import { SequenceBuilder } from './sequence-builder.ts';
import { joinMembers } from './member-columns.ts';
import { NamedKeys } from './named-keys.ts';
import { FlagKeys, MaskKeys } from './positional-keys.ts';
import { RowFilter } from './row-filter.ts';
import { findGameColumn, type GameColumn } from './several-games.ts';
import { findRowOfCoalitions, transposed } from './sideways.ts';
import { MAX_COLUMNS, SAMPLE_ROW_CHARACTERS, SAMPLE_ROWS } from '../read-limits.ts';

export interface TableTraits {
  /** For the summary: "CSV". */
  format: string;
  /** Set for delimited text, whose rows must be as wide as the header. */
  delimiter?: string;
  /** Set where the format makes the first row the header. */
  hasHeader?: boolean;
  /** For the summary, in place of the columns, where the user never wrote their headings. */
  described?: string;
}

interface Plan extends Header {
  layout: Layout;
  chooser: ColumnChooser;
}

interface Reading {
  plan: Plan;
  keys?: Keys;
  builder: KeyedBuilder | SequenceBuilder;
}

const COUNTS = /^(total.)?(conversions?|counts?|orders|sign.?ups)$/i;

export function planTable(input: Input, rows: Row[], traits: TableTraits): Plan {
  if (rows.length === 0) throw input.error('it holds no values');
  const wide = rows.find(({ cells }) => filledCount(cells) > MAX_COLUMNS);
  if (wide)
    throw input.error(`the row is past the limit of ${MAX_COLUMNS} columns; give each coalition a row`, wide.line);
  const found = traits.hasHeader
    ? { above: [], header: rows[0], body: rows.slice(1) }
    : findHeader(rows, input.options);
  const body = found.body.filter((row) => !isAside(row, found.header));
  if (body.length === 0)
    throw input.error('there are no values under the header, or this is not a table', found.header?.line);
  const chooser = new ColumnChooser(input, found.header, body);
  return { ...found, body, layout: chooser.choose(), chooser };
}

/** A comment, or the header again where tables were joined. */
function isAside({ cells }: Row, header?: Row): boolean {
  if (typeof cells[0] === 'string' && cells[0].startsWith('#') && /^#(\s|$)/.test(cells[0]) && !cells.some(isValue))
    return true;
  return (
    header !== undefined && header.cells[0] === cells[0] && header.cells.every((cell, column) => cell === cells[column])
  );
}

function forbidsOthers(cells: readonly Cell[]): boolean {
  return cells.includes(ALL_OTHERS) && cells.includes('forbidden') && filledCount(cells) === 2;
}

/** Takes the rows of any table. It holds the first few thousand to work out the layout, and streams the rest. */
export class RowReader {
  private sample: Row[] = [];
  private sampleLength = 0;
  private reading?: Reading;
  private nextCount?: number;
  private lastRow?: Row;
  private readonly filter?: RowFilter;

  constructor(
    private readonly input: Input,
    private traits: TableTraits,
  ) {
    const { where } = input.options;
    if (where?.length) this.filter = new RowFilter(input, where, traits.delimiter !== undefined);
  }

  add(cells: Cell[], line: number): void {
    if (!cells[0] && filledCount(cells) === 0) return;
    if (forbidsOthers(cells)) return void (this.input.missing = 'forbidden');
    if (this.filter && !this.filter.keeps(cells, line)) return;
    if (this.reading) return this.read({ cells, line }, this.reading.plan, this.reading.builder);
    this.input.valuesRead = this.sample.push({ cells, line });
    this.input.allowance?.earnByRow();
    for (const cell of cells) this.sampleLength += 1 + textOf(cell).length;
    if (this.sample.length === SAMPLE_ROWS || this.sampleLength > SAMPLE_ROW_CHARACTERS) this.start();
  }

  finish(declared?: Declared): Promise<GivenGame> {
    const { input } = this;
    this.filter?.finish();
    if (!this.reading) this.turnIfSideways();
    const { plan, keys, builder } = this.reading ?? this.start();
    const { layout } = plan;
    const { heading } = layout.value;
    const prefix = keys instanceof NamedKeys ? (keys.prefix?.text ?? '') : '';
    const isBid = layout.kind === 'bids' && !namesCosts(heading);
    const isNeutral = /^(values?|v)$/i.test(heading) || roleOf(heading) !== 'value';
    const sense =
      namesCosts(prefix) && isNeutral
        ? senseByHeading(input, prefix, 'the labels', declared?.sense)
        : senseByHeading(input, isBid ? '' : heading, 'the heading', declared?.sense);
    input.offer(() => plan.chooser.askOther('valueColumn', layout.value));
    if (layout.kind === 'coalition') input.offer(() => plan.chooser.askOther('coalitionColumn', layout.key));
    if (COUNTS.test(heading) && input.missing === 'zero') {
      const { sumSubsets = false } = input.options;
      if (!sumSubsets) input.notes.add("if a set also earns its subsets' counts, add --sum-subsets");
      input.offer(() => askSumSubsets(sumSubsets));
    }
    const games =
      input.missing || input.options.duplicates || input.options.sumSubsets ? this.gameColumn(plan) : undefined;
    if (games?.isSure) {
      input.notes.add(`all rows taken as one game, but ${games.advice}`);
      input.offer(() => withChoices(games.question, { label: 'All rows', options: {}, isChosen: true }));
    }
    const unheeded = plan.header?.cells.map(textOf).find((heading) => /^(is.?)?(in)?(feasible|valid)$/i.test(heading));
    if (unheeded) this.input.notes.add(`the column ${quote(unheeded)} forbids nothing`);
    const described = this.traits.described ?? describe(layout, this.traits.format);
    return builder.finish(described, { ...declared, sense });
  }

  private turnIfSideways(): void {
    const { input, sample, traits } = this;
    const at = input.options.agentColumns ? -1 : findRowOfCoalitions(sample);
    if (at < 0) return;
    this.sample = transposed(input, sample.slice(at), traits.delimiter !== undefined);
    this.traits = { ...traits, hasHeader: false };
  }

  private gameColumn({ chooser, body, layout }: Plan): GameColumn | undefined {
    const keyOf = ({ cells }: Row): string =>
      keyColumnsOf(layout)
        .map(({ index }) => textOf(cells[index]))
        .join('\n');
    return findGameColumn(chooser.free, body, this.lastRow ?? body[0], keyOf);
  }

  private start(): Reading {
    const { input } = this;
    const plan = planTable(input, this.sample, this.traits);
    const { layout, above, body } = plan;
    this.sample = [];
    input.valuesRead = 0;
    // Without --missing, a row that is wrongly passed over shows up as missing.
    const passedOver =
      input.missing && above.find(({ cells }) => filledCount(cells) > 1 && isValue(cells[layout.value.index]));
    if (passedOver)
      throw input.error('this row has a value but stands above the header; move or remove it', passedOver.line);
    for (const row of body) this.checkWidth(row, plan);

    if (layout.kind === 'bids') input.missing ??= 'forbidden';
    const keys = layout.kind === 'sequence' ? undefined : keysOf(input, layout, body);
    const askValues = (): Question => {
      const question = plan.chooser.askOther('valueColumn', layout.value);
      return { ...question, choices: question.choices.filter(({ isChosen }) => !isChosen) };
    };
    const builder = keys
      ? new KeyedBuilder(input, keys, () => this.gameColumn(plan), askValues)
      : new SequenceBuilder(input);
    const texts = layout.value.filled.filter((cell) => typeof cell === 'string');
    builder.cells.numbers.learnFrom(texts, this.traits.delimiter === ';');
    for (const row of body) this.read(row, plan, builder);
    return (this.reading = { plan, keys, builder });
  }

  private read(row: Row, plan: Plan, builder: KeyedBuilder | SequenceBuilder): void {
    if (isAside(row, plan.header)) return;
    this.checkWidth(row, plan);
    const { layout } = plan;
    const cell = row.cells[layout.value.index];
    const value = cell === undefined ? '' : cell;
    this.lastRow = row;
    if (builder instanceof KeyedBuilder) {
      return builder.add(
        layout.kind === 'members' ? [joinMembers(row.cells, layout.members)] : row.cells,
        value,
        row.line,
      );
    }
    if (layout.kind === 'sequence' && layout.counter) this.checkCounts(row, layout.counter.index);
    builder.add(value, row.line);
  }

  private checkWidth({ cells, line }: Row, { header, body, layout }: Plan): void {
    const width = (header ?? body[0]).cells.length;
    const { delimiter } = this.traits;
    const next = layout.value.index + 1;
    if (delimiter === undefined || (cells.length === width && header?.cells[next] !== '')) return;
    // Member columns after the value may be left out.
    const used = layout.kind === 'members' ? [] : keyColumnsOf(layout);
    const short = cells.length < width && [layout.value, ...used].some(({ index }) => index >= cells.length);
    // Digits under a blank heading, right after the value, are likely its decimals.
    const spilt = delimiter === ',' && header?.cells[next] === '' && /^\d+$/.test(textOf(cells[next]));
    if (spilt)
      throw this.input.error(
        'the value seems to go on in the next cell; put it in double quotes, or give that column a heading',
        line,
      );
    const long = cells.length > width && filledCount(cells.slice(width)) > 0;
    if (!(short || long)) return;
    const advice = short
      ? 'it is cut off, or is not part of the table'
      : `put a coalition or a number that holds ${quote(delimiter)} in double quotes`;
    const found = `${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}`;
    throw this.input.error(`the row has ${found} where the table has ${width}; ${advice}`, line);
  }

  /** An index is ignored only while it just counts the rows. */
  private checkCounts({ cells, line }: Row, column: number): void {
    const text = textOf(cells[column]);
    const expected = this.nextCount ?? (text === '0' ? 0 : 1);
    this.nextCount = expected + 1;
    if (text === String(expected)) return;
    const fault = `the index is ${quote(text)} where ${expected} is due`;
    throw this.input.error(
      `${fault}; if its bits are the members, say so with --mask-column ${column + 1}`,
      line,
      askKeys([maskChoice(String(column + 1))], `The column does not just count the rows: ${fault}.`),
    );
  }
}

function keyColumnsOf(layout: Layout): Column[] {
  if (layout.kind === 'sequence') return [];
  if (layout.kind === 'flags') return layout.agents;
  if (layout.kind === 'members') return layout.members;
  return layout.kind === 'bids' ? [layout.bidder, layout.key] : [layout.key];
}

function keysOf(input: Input, layout: Exclude<Layout, { kind: 'sequence' }>, sample: readonly Row[]): Keys {
  if (layout.kind === 'flags') {
    const names = layout.agents.map(({ heading }, agent) => heading || String(agent + 1));
    return new FlagKeys(
      input,
      layout.agents.map(({ index }) => index),
      names,
      layout.agents.map(({ heading, index }) => heading || String(index + 1)),
    );
  }
  if (layout.kind === 'members') {
    const joined = sample.map(({ cells, line }) => ({ cells: [joinMembers(cells, layout.members)], line }));
    return new NamedKeys(input, 0, joined, { separator: '\n', putsOffLabels: true });
  }
  const { index, filled } = layout.key;
  if (layout.kind === 'bids') return new BidKeys(input, layout.bidder.index, new NamedKeys(input, index, sample));
  if (input.options.bits) return new BitKeys(input, index);
  if (areBits(filled) && !input.options.agents?.includes(textOf(filled[0]))) {
    const fault = `coalitions such as ${quote(textOf(filled[1]))} seem to have a digit for each agent`;
    throw input.error(`${fault}; ${BITS_ADVICE}`, sample[1].line, askBits(textOf(filled[1])));
  }
  return layout.kind === 'mask'
    ? new MaskKeys(input, index)
    : new NamedKeys(input, index, sample, { putsOffLabels: true });
}

function describe(layout: Layout, format: string): string {
  const value = labelOf(layout.value);
  if (layout.kind === 'sequence') return `${format} column ${value}`;
  const columns = joinSome(keyColumnsOf(layout).map(labelOf), MAX_AGENTS);
  const keys = {
    flags: `agents in columns ${columns}`,
    members: `members in columns ${columns}`,
    bids: `bidders and items in columns ${columns}`,
    coalition: `coalitions in column ${columns}`,
    mask: `masks in column ${columns}`,
  }[layout.kind];
  return `${format}, ${keys} and values in ${value}`;
}
