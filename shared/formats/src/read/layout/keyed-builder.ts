import { MAX_AGENTS, maskOf } from '@ddpstar/game/coalition';
import { allocateTable, forbiddenValue, type Sense } from '@ddpstar/game/game';
import { gameOfList, type GivenGame, isListed } from '@ddpstar/game/kinds';
import { checkAgentCount, MAX_LISTED_AGENTS, roomForZeros, tableBytes } from '@ddpstar/game/limits';
import { formatBytes } from '@ddpstar/game/text';
import { lexicographicMembers, renumbering } from '@ddpstar/game/orders';
import type { Question } from '@ddpstar/game/question';
import type { Cell } from '../cells/cells.ts';
import { MISSING_EXAMPLES, ValueCells } from '../cells/value-cells.ts';
import { type Declared, type Input, quote } from '../input.ts';
import { askMissing, contentChoice } from '../questions.ts';
import { CoalitionStore } from './coalition-store.ts';
import type { Keys, Roster } from './keys.ts';
import { meaningOf } from './labels.ts';
import { LABELLED, NamedKeys } from './named-keys.ts';
import type { GameColumn } from './several-games.ts';
import { sumSubsets } from './sum-subsets.ts';

/** Collects coalitions and their values in any order, and gives a table or a list, whichever their number calls for. */
export class KeyedBuilder {
  readonly cells: ValueCells;
  private readonly store: CoalitionStore;
  private readonly members = new Int32Array(MAX_LISTED_AGENTS);
  private largestSize = 0;
  private hasSingles = false;
  private lastLine = 1;
  private sum = 0;
  private blankCount = 0;
  /** The rows with a label in place of members. */
  private readonly putOff: { row: readonly Cell[]; value: number; line: number }[] = [];

  constructor(
    private readonly input: Input,
    private readonly keys: Keys,
    private readonly gameColumn: () => GameColumn | undefined = () => undefined,
    private readonly askValues?: () => Question,
  ) {
    this.cells = new ValueCells(input);
    this.store = new CoalitionStore(input, () => keys.names(), gameColumn);
  }

  add(row: readonly Cell[], valueCell: Cell, line: number): void {
    const size = this.keys.readMembers(row, line, this.members);
    const value = this.cells.read(valueCell, line);
    this.lastLine = line;
    if (size === LABELLED) this.putOff.push({ row, value, line });
    else this.addMembers(size, value, line);
  }

  private addMembers(size: number, value: number, line: number): void {
    this.input.allowance?.earnByMembers(this.members, size);
    if (size === 0) {
      const mayBeTotal = this.store.count > 0;
      return this.cells.readEmptySet(value, line, mayBeTotal ? 'if the row is a total, remove it' : undefined);
    }
    if (!value && this.keys instanceof NamedKeys) this.keys.noteValue(this.members, size, value);
    if (Number.isNaN(value)) return void this.blankCount++;
    if (size > this.largestSize) this.largestSize = size;
    if (size === 1) this.hasSingles = true;
    this.sum += value;
    this.store.add(this.members, size, value, line, this.keys.agentCount);
  }

  /** Reads each row that was put off as the empty set, as all agents together, or as an agent of that name. */
  private readLabelledRows(keys: NamedKeys, declared?: Declared): void {
    const { input, members } = this;
    const { agents = declared?.agents, maxSize = Infinity, baseline } = input.options;
    keys.putsOffLabels = false;
    const rows = this.putOff.map((row, at) => ({ ...row, label: keys.labels[at] }));
    const asAgent = ({ row, value, line }: (typeof rows)[number]): void =>
      this.addMembers(keys.readMembers(row, line, members), value, line);

    const names = keys.names();
    const known = new Set([...names, ...(agents ?? [])]);
    // Named agents may be meant by their numbers.
    if (agents && names.every((name) => /^\d+$/.test(name))) known.add('0');
    const isAgent = ({ label }: (typeof rows)[number]): boolean =>
      known.has(label.text) || names.length === 0 || (maxSize === 1 && !label.isSure);
    rows.filter(isAgent).forEach(asAgent);

    const { agentCount } = keys;
    const hasGrand = this.largestSize === agentCount;
    const others = {
      areComplete:
        this.store.count + this.blankCount >=
        this.cells.neededCount(agentCount) - Number(!hasGrand && maxSize >= agentCount),
      hasGrand,
      hasCompany: this.largestSize > 1,
      hasNumberedAgents: names.some((name) => /^\d+$/.test(name)),
      sum: this.sum,
      hasGrandLabel: rows.some((row) => !isAgent(row) && row.label.means === 'grand'),
    };
    const labelled = rows
      .filter((row) => !isAgent(row))
      .map((row) => ({ ...row, means: meaningOf(row.label, row.value, others, { missing: input.missing, baseline }) }));
    const knowsAll =
      labelled.every(({ label, means }) => means ?? label.means === 'total') &&
      (agents?.length ?? agentCount) === agentCount;
    for (const row of labelled) {
      const { label, means, value, line } = row;
      if (means === 'empty') this.cells.readEmptySet(value, line);
      else if (means === 'grand' && knowsAll) {
        for (let agent = 0; agent < agentCount; agent++) members[agent] = agent;
        this.addMembers(agentCount, value, line);
      } else {
        asAgent(row);
        continue;
      }
      input.notes.add(`${quote(label.text)} taken as ${means === 'empty' ? 'the empty set' : 'all agents together'}`);
    }
  }

  async finish(layout: string, declared?: Declared): Promise<GivenGame> {
    const { input, cells, store } = this;
    input.missing ??= declared?.missing;
    if (this.keys instanceof NamedKeys && this.putOff.length > 0) this.readLabelledRows(this.keys, declared);
    if (input.missing === 'forbidden' && this.largestSize === 0 && this.keys.agentCount > 0) {
      const message = 'no coalition has a value; fill them in, or pick their column with --value-column';
      throw input.error(message, undefined, this.askValues?.());
    }
    const roster = this.keys.roster(declared);
    const { agents, places } = roster;
    const sense = input.sense(declared);
    cells.checkForbidden(sense);
    for (const agent of this.keys.idleAgents?.(sense) ?? []) store.add(Int32Array.of(agent), 1, 0, 0, agents.length);
    if (input.options.sumSubsets) checkAgentCount(agents.length, `${input.name}, under --sum-subsets`);

    const fillsWithZeros = input.missing === 'zero' && agents.length <= MAX_AGENTS;
    if (fillsWithZeros && isListed(agents.length, store.count)) this.checkRoomForZeros(agents.length);
    const isDense = fillsWithZeros || !isListed(agents.length, store.count);
    if (isDense) {
      await store.tabulate(agents.length);
      const asRead = renumbering(agents.map((_, agent) => places.indexOf(agent)));
      // Before the table is allocated, since a misread file can name many agents in few rows.
      this.checkComplete(agents, store.count, (members) => !Number.isNaN(store.get(asRead(maskOf(members)))), declared);
      if (fillsWithZeros || !isListed(agents.length, store.permittedCount)) return this.table(roster, sense, layout);
    } else if (input.missing !== 'forbidden' && agents.length > MAX_AGENTS) {
      // What a long list lacks above all is the option, so that comes before any duplicate in it.
      if (2 * store.count < cells.neededCount(agents.length))
        this.checkComplete(agents, store.count, undefined, declared);
    }
    const { columns, sorted } = await store.sort(roster, sense, isDense);
    if (!isDense) this.checkComplete(agents, sorted.distinctCount, (members) => sorted.includes(members), declared);
    const baseline = cells.takeBaseline();
    if (baseline !== 0)
      for (let column = 0; column < columns.values.length; column++) columns.values[column] -= baseline;
    return gameOfList({ agents, sense, columns, readAs: input.readAs(layout) }, input.pacer);
  }

  private checkRoomForZeros(agentCount: number): void {
    if (tableBytes(agentCount) <= roomForZeros()) return;
    const [need, room] = [tableBytes(agentCount), roomForZeros()].map(formatBytes);
    const fault = `counting all other groups of ${agentCount} names as 0 takes ${need} of memory, and there is room for ${room}`;
    if (this.input.options.sumSubsets) throw this.input.error(fault);
    const question = askMissing(['forbidden'], `The sheet has too many names: ${fault}.`);
    throw this.input.error(`${fault}. If they cannot form, use --missing forbidden`, undefined, question);
  }

  private async table({ agents, places }: Roster, sense: Sense, layout: string): Promise<GivenGame> {
    const { input, store } = this;
    const settle = this.cells.settler(sense);
    const buffer = allocateTable(agents.length);
    const table = new Float64Array(buffer);
    const moved = renumbering(places);
    await input.pacer.inStretches(table.length, (first, end) => {
      for (let mask = first; mask < end; mask++) table[moved(mask)] = settle(mask, store.take(mask, sense));
    });
    if (input.options.sumSubsets) await sumSubsets(input, table, forbiddenValue(sense));
    return { kind: 'table', agents, sense, table: { kind: 'memory', buffer }, readAs: input.readAs(layout) };
  }

  /** Without `isGiven`, a refusal has no examples. */
  private checkComplete(
    agents: string[],
    givenCount: number,
    isGiven: ((members: number[]) => boolean) | undefined,
    declared?: Declared,
  ): void {
    const { input, cells, largestSize } = this;
    const missing = cells.neededCount(agents.length) - givenCount;
    if (missing === 0) return;
    const hints = this.keys.explainMissing(declared, givenCount);
    const games = input.missing ? undefined : this.gameColumn();
    if (games?.isSure)
      throw input.error(
        `coalitions are missing, and ${games.advice}. If it is one game, remove that column`,
        undefined,
        games.question,
      );
    if (largestSize === 2 && !this.hasSingles && agents.length > 2 && !input.missing) {
      throw input.error(
        'it lists only pairs. If a coalition is worth the sum of its pairs, add --pairs; if only these pairs can form, add --missing forbidden',
        undefined,
        {
          text: 'The sheet lists only pairs. Can larger groups form?',
          choices: [
            { ...contentChoice('pairs'), label: 'Yes', detail: 'A group is worth the sum of its pairs.' },
            { label: 'No, only these pairs', options: { missing: 'forbidden' } },
          ],
        },
      );
    }
    const examples: number[][] = [];
    if (isGiven && !input.missing) {
      for (const members of lexicographicMembers(agents.length, input.options.maxSize)) {
        if (!isGiven(members) && examples.push([...members]) === Math.min(MISSING_EXAMPLES, missing)) break;
      }
    }
    const hasAllSmaller = isGiven
      ? examples[0]?.length > largestSize
      : givenCount === cells.neededCount(agents.length, largestSize);
    if (hasAllSmaller && largestSize > 1) {
      hints.push(`If larger coalitions cannot form, say so with --max-size ${largestSize}.`);
    }
    if (largestSize === 1) hints.push('If these are voters and their weights, add --quota, as in --quota majority.');
    hints.push(`The table ends at ${input.position(this.lastLine)}; check that it is not cut off.`);
    if (agents.length > MAX_AGENTS && !input.options.cost && !declared?.sense) {
      hints.push('The values are taken to be profits; if they are costs, add --cost.');
    }
    const vote = { ...contentChoice('vote'), label: 'There are no groups: these are voters and their weights' };
    cells.acceptMissing(missing, examples, agents, hints, largestSize === 1 ? [vote] : []);
  }
}
