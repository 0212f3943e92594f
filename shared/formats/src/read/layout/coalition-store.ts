import { type Mask, MAX_AGENTS, maskOf, membersOf, sizeOf } from '@ddpstar/game/coalition';
import type { Columns } from '@ddpstar/game/columns';
import { ColumnsBuilder } from '@ddpstar/game/columns-builder';
import type { InputError } from '@ddpstar/game/errors';
import { type Sense, signOf } from '@ddpstar/game/game';
import { isListed, MAX_AGENTS_ALWAYS_TABLE } from '@ddpstar/game/kinds';
import { checkListLength, MAX_LISTED_COALITIONS, MAX_LISTED_MEMBERS } from '@ddpstar/game/limits';
import { FORBIDDEN } from '../cells/value-cells.ts';
import { type Input, joinSome } from '../input.ts';
import { askDuplicates, withChoices } from '../questions.ts';
import type { Roster } from './keys.ts';
import type { GameColumn } from './several-games.ts';
import { ValueStore } from './value-store.ts';

/** A conflict within the table names both of its lines while no more than this many have to be remembered. */
const REMEMBERED_LINES = 2 ** 16;
/** Where only a full table can be right, a list turns into one this much sooner, so that it adds little memory. */
const HEAD_START = 16;

/**
 * Holds coalitions while it is unknown whether they make a table or a list. Those of the first `tableAgents` agents go
 * into a table, and the rest into a list. The table takes in more agents only once there are rows enough to fill a
 * good part of it, so a short list never pays for 2^n, and a full table is never held as a list.
 */
export class CoalitionStore {
  /** Coalitions in the table, without those that `maxSize` forbids. */
  private tableCount = 0;
  private tableForbiddenCount = 0;
  private tableAgents = MAX_AGENTS_ALWAYS_TABLE;
  private readonly table: ValueStore;
  /** Where a coalition has several values, `table` has the highest and this the lowest: the sense may come last. */
  private readonly lowest: ValueStore;
  private readonly lines = new Map<Mask, number>();
  private list = new ColumnsBuilder();
  /** A list that is on its way into the table. It moves a little with each row, so that no step takes long. */
  private moving?: { list: ColumnsBuilder; next: number };
  private readonly maxSize: number;
  private readonly headStart: number;
  /** Whether a coalition's rows are counts, as of one set of channels in several orders. */
  private readonly addsUp: boolean;
  private hasAddedUp = false;

  constructor(
    private readonly input: Input,
    private readonly names: () => readonly string[],
    private readonly gameColumn: () => GameColumn | undefined,
  ) {
    const { maxSize, missing } = input.options;
    this.table = new ValueStore(input.name);
    this.lowest = new ValueStore(input.name);
    this.maxSize = maxSize ?? Infinity;
    this.addsUp = Boolean(input.options.sumSubsets) && !input.options.duplicates;
    this.headStart = missing === 'forbidden' || maxSize !== undefined ? 1 : HEAD_START;
  }

  /** The coalitions that were given, forbidden ones too. Those in the list count as often as they were given. */
  get count(): number {
    const { moving } = this;
    return this.tableCount + this.list.count + (moving ? moving.list.count - moving.next : 0);
  }

  /** Right once the table holds all. */
  get permittedCount(): number {
    return this.tableCount - this.tableForbiddenCount;
  }

  /** `agentCount` is how many agents have appeared so far. */
  add(members: Int32Array, size: number, value: number, line: number, agentCount: number): void {
    if (this.moving) this.moveOn(2);
    else if (agentCount > this.tableAgents && agentCount <= MAX_AGENTS) {
      if (!isListed(agentCount, this.headStart * this.count)) this.startMoving(agentCount);
    }
    if (this.fitsTable(members, size)) return this.addToTable(maskOf(members, 0, size), value, line);
    this.input.valuesRead++;
    if (size <= this.maxSize) this.addToList(members, size, value, line);
  }

  /** Moves all into the table, where `get` and `take` find it. */
  async tabulate(agentCount: number): Promise<void> {
    await this.finishMoving();
    this.startMoving(agentCount);
    await this.finishMoving();
  }

  /** `FORBIDDEN` for a forbidden coalition, and NaN for one that was not given. */
  get(mask: Mask): number {
    return this.table.get(mask);
  }

  /** Like `get`, but only once for each coalition, and the best of its values. */
  take(mask: Mask, sense: Sense): number {
    const highest = this.table.take(mask);
    const lowest = sense === 'cost' ? this.lowest.take(mask) : NaN;
    return Number.isNaN(lowest) ? highest : lowest;
  }

  /** Moves all into the list and sorts it. `sorted` can say which coalitions were given, unless `dropsForbidden`. */
  async sort(
    { agents, places }: Roster,
    sense: Sense,
    dropsForbidden: boolean,
  ): Promise<{ columns: Columns; sorted: ColumnsBuilder }> {
    await this.finishMoving();
    const { input, list } = this;
    const toList = (mask: Mask): void => {
      const value = this.take(mask, sense);
      if (Number.isNaN(value) || sizeOf(mask) > this.maxSize || (dropsForbidden && value === FORBIDDEN)) return;
      this.addToList(membersOf(mask), sizeOf(mask), value, 0);
    };
    if (this.lines.size < REMEMBERED_LINES) for (const mask of this.lines.keys()) toList(mask);
    else {
      await input.pacer.inStretches(2 ** this.tableAgents, (first, end) => {
        for (let mask = first; mask < end; mask++) toList(mask);
      });
    }
    const choose = (earlier: number, later: number): number => {
      const [kept, value] = [list.valueAt(earlier), list.valueAt(later)];
      if (value === kept) return earlier;
      if (!input.options.duplicates) {
        const names = Array.from(list.membersAt(later), (member) => agents[member]);
        throw this.conflict(names, value, list.originAt(later), kept, list.originAt(earlier));
      }
      return kept === FORBIDDEN || (value !== FORBIDDEN && signOf(sense) * (value - kept) > 0) ? later : earlier;
    };
    const columns = await list.finish({ agentCount: agents.length, places, choose, pacer: input.pacer });
    return { columns, sorted: list };
  }

  private fitsTable(members: Int32Array, size: number): boolean {
    for (let at = 0; at < size; at++) if (members[at] >= this.tableAgents) return false;
    return true;
  }

  private addToList(members: ArrayLike<number>, size: number, value: number, line: number): void {
    const { list } = this;
    if (list.count === MAX_LISTED_COALITIONS || list.memberCount + size > MAX_LISTED_MEMBERS) {
      checkListLength(list.count + 1, list.memberCount + size, this.input.place(line || undefined));
    }
    list.add(members, size, value, line);
  }

  private addToTable(mask: Mask, value: number, line: number): void {
    const { input, table, lowest } = this;
    const earlier = table.get(mask);
    if (this.addsUp && Number.isFinite(value) && Number.isFinite(earlier))
      return this.addUp(mask, earlier + value, line);
    if (value === earlier) return;
    const counts = sizeOf(mask) <= this.maxSize;
    if (Number.isNaN(earlier)) {
      table.set(mask, value);
      input.valuesRead++;
      if (this.lines.size < REMEMBERED_LINES) this.lines.set(mask, line);
      if (counts) this.tableCount++;
      if (counts && value === FORBIDDEN) this.tableForbiddenCount++;
    } else if (!input.options.duplicates) {
      const names = this.names();
      const members = membersOf(mask).map((member) => names[member]);
      throw this.conflict(members, value, line, earlier, this.lines.get(mask));
    } else if (earlier === FORBIDDEN) {
      table.set(mask, value);
      if (counts) this.tableForbiddenCount--;
    } else if (value !== FORBIDDEN) {
      table.set(mask, Math.max(value, earlier));
      lowest.set(mask, Math.min(value, Number.isNaN(lowest.get(mask)) ? earlier : lowest.get(mask)));
    }
  }

  private addUp(mask: Mask, sum: number, line: number): void {
    if (!Number.isFinite(sum)) throw this.input.error('the sum of the rows of this coalition is too large', line);
    if (!this.hasAddedUp) this.input.notes.add('rows of the same coalition added up');
    this.hasAddedUp = true;
    this.table.set(mask, sum);
  }

  private startMoving(agentCount: number): void {
    this.tableAgents = Math.max(this.tableAgents, agentCount);
    if (this.list.count === 0) return;
    this.moving = { list: this.list, next: 0 };
    this.list = new ColumnsBuilder();
  }

  private moveOn(count: number): void {
    const { moving } = this;
    if (!moving) return;
    const { list } = moving;
    for (const end = Math.min(list.count, moving.next + count); moving.next < end; moving.next++) {
      // It was counted when it was listed.
      this.input.valuesRead--;
      this.addToTable(maskOf(list.membersAt(moving.next)), list.valueAt(moving.next), list.originAt(moving.next));
    }
    if (moving.next === list.count) this.moving = undefined;
  }

  private async finishMoving(): Promise<void> {
    // Few at a time, since each may be the first in a block of the table.
    for (; this.moving; await this.input.pacer.pause()) this.moveOn(1024);
  }

  private conflict(names: string[], value: number, line: number, other: number, otherLine?: number): InputError {
    const { input } = this;
    const shown = (given: number): string => (given === FORBIDDEN ? 'forbidden' : String(given));
    const where = otherLine === undefined ? `an earlier ${input.unit}` : input.position(otherLine);
    const games = this.gameColumn();
    const best = 'add --duplicates best to take the better';
    const otherwise = games?.isSure ? '' : `. Only if the rows are rival offers in one game, ${best}`;
    const values = `${shown(other)} in ${where} and ${shown(value)} in ${input.position(line)}`;
    const rivals = askDuplicates(`${joinSome(names, MAX_AGENTS)} has two different values: ${values}.`);
    const rivalChoice = { ...rivals.choices[0], label: 'All rows, with the better value where a group has several' };
    return input.error(
      `{${joinSome(names, MAX_AGENTS)}} has two different values, ${shown(value)} here and ${shown(other)} in ${where}; ` +
        (games ? games.advice + otherwise : `keep one, or ${best}`),
      line,
      games ? withChoices(games.question, rivalChoice) : rivals,
    );
  }
}
