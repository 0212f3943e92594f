import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { asking, InputError, messageOf } from '@ddpstar/game/errors';
import { checkListedAgentCount, MAX_LISTED_AGENTS, MAX_NAME_LENGTH } from '@ddpstar/game/limits';
import type { Question } from '@ddpstar/game/question';
import { printable } from '@ddpstar/game/text';
import { type Cell, type Row, textOf } from '../cells/cells.ts';
import { BASELINE_ADVICE, type Declared, type Input, joinSome, quote } from '../input.ts';
import { askBaseline, askBits, askKeys, askName, maskChoice, numberedChoice, separatorChoice } from '../questions.ts';
import type { Keys, Roster } from './keys.ts';
import { BITS_ADVICE } from './bit-keys.ts';
import type { Label } from './labels.ts';
import { type Doubt, findDoubt, findRunTogether, findUnparted, type Mentions } from './name-doubts.ts';
import { NameIndex } from './name-index.ts';
import { sortedNames } from './name-order.ts';
import { findPrefix, type Prefix } from './prefix.ts';
import { bareText, findSeparators, labelIn, membersIn, rareSeparatorIn, separatorShownBy } from './spelling.ts';

const IF_MEANT = 'If it is an agent of its own, name all agents with --agents';
const MOST_LABELS = 64;
/** What `readMembers` returns for a row that it has put off. */
export const LABELLED = -1;

export interface KeyTraits {
  /** Set where the layout has parted the members already. */
  separator?: string;
  /** Whether to put off a row with a label such as `N`, since only the whole table shows what that means. */
  putsOffLabels?: boolean;
}

/** Coalitions spelled out by their members' names, in one column. */
export class NamedKeys implements Keys {
  agentCount = 0;
  /** One for each row that was put off, in order. */
  readonly labels: Label[] = [];
  putsOffLabels: boolean;
  readonly prefix?: Prefix;
  private readonly separatorIsStated: boolean;
  private separators: string[];
  private index: NameIndex;
  private readonly startsWithZeroAndOne: boolean;
  private readonly sampleLength: number;
  private readonly numbers = new Map<string, number>();
  private readonly firstLines: (number | undefined)[] = [];
  /** For each agent: how many rows name it, the last of them, and the size of the largest. */
  private readonly rowCounts = new Int32Array(MAX_LISTED_AGENTS);
  private readonly lastRows = new Int32Array(MAX_LISTED_AGENTS);
  private readonly largestRows = new Int32Array(MAX_LISTED_AGENTS);
  /** For each agent: how many of its rows have no value. */
  private readonly blankCounts = new Int32Array(MAX_LISTED_AGENTS);
  /** The agents that are worth 0 alone, and those whose own row has the name in quotes. */
  private readonly isZero = new Uint8Array(MAX_LISTED_AGENTS);
  private readonly isQuoted = new Uint8Array(MAX_LISTED_AGENTS);
  private rowCount = 0;
  private hasCompany = false;
  private hasOnlyDigits = true;

  constructor(
    private readonly input: Input,
    private readonly column: number,
    sample: readonly Row[],
    { separator = input.options.memberSeparator, putsOffLabels = false }: KeyTraits = {},
  ) {
    let cells = sample.map((row) => row.cells[column] ?? '');
    this.sampleLength = sample.length;
    this.startsWithZeroAndOne = sample[0]?.cells.map(textOf).join() === '0,1';
    this.putsOffLabels = putsOffLabels;
    this.separatorIsStated = separator !== undefined;
    const { agents, maxSize } = input.options;
    const mayLackSingles = input.missing === 'forbidden' || (input.missing === 'zero' && !agents);
    const separatorsOf = (some: readonly Cell[]): string[] =>
      separator === undefined ? findSeparators(some, mayLackSingles) : [separator];
    this.separators = separatorsOf(cells);
    const mayHavePrefix = maxSize !== 1 && !cells.some((cell) => cell === agents?.[0]);
    const prefix = (this.prefix = mayHavePrefix ? findPrefix(cells, this.separators, separatorsOf) : undefined);
    if (prefix) {
      input.notes.add(`${quote(prefix.text.trim())} before the members left out`);
      cells = cells.flatMap((cell) => prefix.strip(textOf(cell)) ?? []);
      this.separators = separatorsOf(cells);
    }
    if (this.separators[0] === '') input.notes.add('each character is a member');
    this.index = new NameIndex(this.separators);
    this.numberInOrder(cells);
  }

  readMembers(cells: readonly Cell[], line: number, members: Int32Array): number {
    const cell = this.prefix ? this.withoutPrefix(cells, this.prefix, line) : (cells[this.column] ?? '');
    let size = typeof cell === 'string' ? this.index.find(cell, members) : -1;
    if (size < 0) size = this.spellOut(cell, line, members);
    if (size === LABELLED) return size;
    const { rowCounts, lastRows, largestRows } = this;
    const row = ++this.rowCount;
    for (let at = 0; at < size; at++) {
      const agent = members[at];
      if (lastRows[agent] === row) throw this.fault(cell, `lists ${quote(this.names()[agent])} twice`, line);
      lastRows[agent] = row;
      if (rowCounts[agent]++ === 0) this.firstLines[agent] = line;
      if (size > largestRows[agent]) largestRows[agent] = size;
    }
    if (size > 1) this.hasCompany = true;
    if (this.hasOnlyDigits) this.hasOnlyDigits = /^\d*$/.test(textOf(cell));
    return size;
  }

  /** Is told of each row whose value is blank or 0. */
  noteValue(members: Int32Array, size: number, value: number): void {
    if (value !== 0) for (let at = 0; at < size; at++) this.blankCounts[members[at]]++;
    else if (size === 1) this.isZero[members[0]] = 1;
  }

  names(): string[] {
    return [...this.numbers.keys()];
  }

  roster(declared?: Declared): Roster {
    const names = this.names();
    this.checkNotMasks();
    const agents = [...(this.input.options.agents ?? declared?.agents ?? sortedNames(names))];
    checkListedAgentCount(agents.length, this.input.name);
    const placeOf = new Map(agents.map((agent, place) => [agent.normalize('NFC'), place]));
    let places = names.map((name) => placeOf.get(name) ?? -1);
    if (places.every((place) => place < 0)) places = this.placesByNumber(agents.length) ?? places;
    const stranger = places.indexOf(-1);
    if (stranger >= 0) {
      const fault = `${quote(names[stranger])} is not among the agents (${joinSome(agents)})`;
      throw this.input.error(fault, this.firstLines[stranger]);
    }
    if (places.length === agents.length) return { agents, places };
    const mentioned = new Set(places);
    return { agents, places: places.concat([...agents.keys()].filter((agent) => !mentioned.has(agent))) };
  }

  explainMissing(declared?: Declared, givenCount?: number): string[] {
    const { input } = this;
    if (input.options.agents ?? declared?.agents ?? declared?.namesAreMeant) return [];
    const names = this.names();
    const mentions = names.map((name, agent) => ({
      name,
      firstLine: this.firstLines[agent],
      rows: this.rowCounts[agent],
      hasCompany: this.largestRows[agent] > 1,
      isBlank: this.blankCounts[agent] === this.rowCounts[agent],
      isZero: this.isZero[agent] === 1,
      isQuoted: this.isQuoted[agent] === 1,
    }));
    // With --missing, a slip would pass as one more agent, so this comes before any advice to add that.
    const doubt = this.doubtAmong(mentions, givenCount);
    if (doubt) {
      const inQuotes = doubt.isLabel ? `, or write it in quotes and brackets: ['${printable(doubt.name)}']` : '';
      throw input.error(
        `${quote(doubt.name)} ${doubt.reason}. ${IF_MEANT}${inQuotes}.`,
        doubt.firstLine,
        this.askAbout(doubt),
      );
    }
    if (!this.hasCompany && names.length > 1) input.notes.add('no row has more than one agent');
    const blank = mentions.find(({ isBlank }) => isBlank);
    if (blank) input.notes.add(`${quote(blank.name)} is an agent, though none of its rows has a value`);
    const shown = names.slice(0, MAX_AGENTS + 1).map(quote);
    const hints = [`The agents found are ${joinSome(shown, names.length > MAX_AGENTS ? 8 : MAX_AGENTS)}.`];
    const where = ({ firstLine = 1 }: Mentions): string => input.position(firstLine);
    const rare = mentions.find(({ rows }) => rows === 1);
    if (!rare || names.length > MAX_AGENTS || mentions.every(({ rows }) => rows <= 2)) return hints;
    const onlyOnce = `${quote(rare.name)} appears only in ${where(rare)}`;
    if (!input.missing && (givenCount ?? 0) >= 2 ** (names.length - 1) - 1) {
      throw input.error(
        `${onlyOnce}, and the rows are enough for the other agents; correct it. ${IF_MEANT}.`,
        undefined,
        askName(`${onlyOnce}.`, sortedNames(names)),
      );
    }
    return [...hints, `${onlyOnce}.`];
  }

  private askAbout({ name, reason, firstLine = 1, separator }: Doubt): Question {
    // A reason's advice follows its semicolon.
    const detail = `In ${this.input.position(firstLine)}, “${name}” ${reason.replace(/; [^"]*("[^"]*"[^"]+)?$/, '')}.`;
    if (reason.endsWith(BASELINE_ADVICE)) return askBaseline(detail);
    return askName(detail, sortedNames(this.names()), ...(separator ? [separatorChoice(separator)] : []));
  }

  private doubtAmong(mentions: readonly Mentions[], givenCount?: number): Doubt | undefined {
    const heading = mentions.find(({ name, rows, firstLine }) => name === '0' && rows === 1 && firstLine === 1);
    if (heading && this.startsWithZeroAndOne) {
      return { ...heading, reason: 'looks like the heading that pandas gives a column' };
    }
    const { separatorIsStated } = this;
    const mayBeJoined = !this.hasCompany && !separatorIsStated;
    return (
      (mayBeJoined && this.input.missing !== 'zero' ? findUnparted(mentions) : undefined) ??
      findDoubt(mentions, separatorIsStated, givenCount) ??
      (mayBeJoined ? findRunTogether(mentions) : undefined)
    );
  }

  private withoutPrefix(cells: readonly Cell[], prefix: Prefix, line: number): Cell {
    const cell = cells[this.column] ?? '';
    const inside = prefix.strip(textOf(cell));
    if (inside !== undefined) return inside;
    if (labelIn(cell) || membersIn(cell, this.separators).length === 0) return cell;
    throw this.fault(cell, `does not start with ${quote(prefix.text)}, as the others do; correct or remove it`, line);
  }

  /** Reads any cell, and takes note of new names. */
  private spellOut(cell: Cell, line: number, members: Int32Array): number {
    if (cell instanceof Map || (Array.isArray(cell) && !cell.every(isName))) {
      throw this.fault(cell, 'is not a list of names', line);
    }
    if (!this.hasCompany && !this.separatorIsStated) this.reconsiderSeparators(cell);
    let names = membersIn(cell, this.separators);
    const label = names.every((name) => this.numbers.has(name)) ? undefined : labelIn(cell);
    if (label && this.putsOffLabels && this.labels.length < MOST_LABELS) {
      this.labels.push(label);
      return LABELLED;
    }
    if (label) names = [label.text];
    for (let at = 0; at < names.length; at++) {
      const name = names[at];
      if (name === '') throw this.fault(cell, 'has a member without a name', line);
      if (name.length > MAX_NAME_LENGTH) {
        throw this.fault(cell, `has a name of more than ${MAX_NAME_LENGTH} characters`, line);
      }
      members[at] = this.numbers.get(name) ?? this.register(name, line);
    }
    if (names.length > members.length) throw this.fault(cell, 'lists a member twice', line);
    if (names.length === 1 && bareText(cell) === undefined) this.isQuoted[members[0]] = 1;
    return names.length;
  }

  /** A list may start with thousands of single agents, which show nothing of what parts the members. */
  private reconsiderSeparators(cell: Cell): void {
    if (typeof cell !== 'string' || this.rowCount < this.sampleLength || membersIn(cell, this.separators).length > 1)
      return;
    const shown = separatorShownBy(
      cell,
      (name) => this.numbers.has(name) || this.labels.some(({ text }) => text === name),
    );
    if (shown === undefined) return;
    this.separators = [shown];
    this.index = new NameIndex(this.separators);
    for (const name of this.numbers.keys()) this.index.add(name);
  }

  /** Where the agents are few enough for a table, its values then seldom have to move at the end. */
  private numberInOrder(cells: readonly Cell[]): void {
    const names = new Set<string>();
    const wholes = new Set(cells);
    for (const cell of cells) {
      const members = membersIn(cell, this.separators);
      if (members.every((name) => names.has(name))) continue;
      if (labelIn(cell) && (members.length === 1 || !members.every((name) => wholes.has(name)))) continue;
      for (const name of members) names.add(name);
      if (names.size > MAX_AGENTS) return;
    }
    for (const name of sortedNames([...names])) if (name !== '') this.register(name);
  }

  /** Where agents are named and members are numbers, those count from 0 or from 1. */
  private placesByNumber(agentCount: number): number[] | undefined {
    const numbers = this.names().map((name) => (/^(0|[1-9]\d*)$/.test(name) ? Number(name) : NaN));
    if (numbers.includes(0) === numbers.includes(agentCount)) return undefined;
    const first = numbers.includes(0) ? 0 : 1;
    this.input.notes.add(`members numbered from ${first}`);
    return numbers.map((number) => (number - first < agentCount ? number - first : -1));
  }

  private checkNotMasks(): void {
    const { maxSize, coalitionColumn } = this.input.options;
    if (this.hasCompany || !this.hasOnlyDigits || this.agentCount < 3) return;
    if (maxSize === 1 || coalitionColumn !== undefined) return;
    if (this.names().every((name) => /^[01]+$/.test(name))) {
      throw this.input.error(
        `each coalition is a string of 0 and 1 (${joinSome(this.names(), 4)}). If it has a digit for each agent, ${BITS_ADVICE}`,
        undefined,
        askBits(this.names().slice(0, 4).join(', ')),
      );
    }
    throw this.input.error(
      `each coalition is one number (${joinSome(this.names(), 4)}). If its bits are the members, say so with ` +
        `--mask-column ${this.column + 1}; if it is one agent, with --coalition-column ${this.column + 1}`,
      undefined,
      askKeys(
        [maskChoice, numberedChoice].map((choice) => choice(String(this.column + 1))),
        `Each group is one number: ${joinSome(this.names(), 4)}`,
      ),
    );
  }

  private register(name: string, line?: number): number {
    if (this.agentCount === MAX_LISTED_AGENTS) this.refuseAnotherAgent(name, line);
    // A long piece of a text keeps all of that text alive, and a copy does not.
    this.numbers.set(name.length > 12 ? structuredClone(name) : name, this.agentCount);
    this.index.add(name);
    return this.agentCount++;
  }

  private refuseAnotherAgent(name: string, line?: number): void {
    this.checkNotMasks();
    try {
      checkListedAgentCount(this.agentCount + 1, this.input.place(line));
    } catch (error) {
      const last = [...this.names().slice(-3), name].map(quote);
      const hint = `The names include ${joinSome(last)}; --member-separator says what parts them.`;
      const separator = rareSeparatorIn(name);
      throw asking(new InputError(`${messageOf(error)}\n${hint}`, { cause: error }), {
        text: `Is “${name}” one name?`,
        choices: separator ? [separatorChoice(separator)] : [],
      });
    }
  }

  private fault(cell: Cell, fault: string, line: number): InputError {
    return this.input.error(`the coalition ${quote(textOf(cell))} ${fault}`, line);
  }
}

function isName(member: Cell): boolean {
  return typeof member === 'string' || typeof member === 'number';
}
