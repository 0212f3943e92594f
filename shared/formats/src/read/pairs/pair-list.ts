import { allocateWeights } from '@ddpstar/game/pair-game';
import { withRoom } from '@ddpstar/game/with-room';
import { type Cell, textOf } from '../cells/cells.ts';
import { type Declared, type Input, quote } from '../input.ts';
import { looseName, sortedNames } from '../layout/name-order.ts';
import { askDuplicates, askName } from '../questions.ts';
import type { DirectedWeights, PairBuilder } from './builder.ts';
import { isBlank, nameIn, type WeightCells } from './pair-cells.ts';
import { Roster } from './roster.ts';
import { namesListedIn } from './wish-list.ts';

export interface PairColumns {
  first: number;
  /** The same as `first` where one cell holds both. */
  second: number;
  /** Without one, each pair weighs 1. */
  weight?: number;
  /** No row may have more cells than this. */
  width: number;
}

/** Rows of two agents and their weight. A row with one name adds an agent that has no pair. */
export class PairList implements PairBuilder {
  private readonly roster: Roster;
  /** Most cells repeat an earlier one, and need not be tidied again. */
  private readonly agentOfCell = new Map<Cell | undefined, number>();
  /** Two agents and a line for each pair. */
  private entries = new Int32Array(0);
  private weights = new Float64Array(0);
  private count = 0;

  constructor(
    private readonly input: Input,
    private readonly cells: WeightCells,
    private readonly columns: PairColumns,
    private readonly layout: string,
  ) {
    this.roster = new Roster(input);
  }

  add(cells: Cell[], line: number): void {
    const { columns, input, count } = this;
    if (cells.length > columns.width && !cells.slice(columns.width).every(isBlank)) {
      const fault = `the row has ${cells.length} cells where the others have ${columns.width}`;
      throw input.error(`${fault}; put a name or a number that holds the delimiter in double quotes`, line);
    }
    const ends = columns.first === columns.second ? namesListedIn(cells[columns.first]) : undefined;
    if (ends && ends.length > 2) throw input.error(`${quote(textOf(cells[columns.first]))} is not a pair`, line);
    const first = this.agentIn(ends ? ends[0] : cells[columns.first], line);
    const second = this.agentIn(ends ? ends[1] : cells[columns.second], line);
    const weight = columns.weight === undefined ? 1 : this.cells.read(cells[columns.weight], line);
    if (first < 0 || second < 0) {
      if (first >= 0 || second >= 0) input.notes.add('a row with one name adds an agent without a pair');
      if (columns.weight === undefined || !weight) return;
      throw input.error(`the weight ${quote(textOf(cells[columns.weight]))} needs two agents beside it`, line);
    }
    if (Number.isNaN(weight) && input.options.modularity)
      throw input.error('this link has no weight, and others have one', line);
    if (Number.isNaN(weight)) return void input.notes.add('blank weights count as 0');
    this.entries = withRoom(this.entries, 3 * count + 3, Int32Array);
    this.weights = withRoom(this.weights, count + 1, Float64Array);
    this.entries[3 * count] = first;
    this.entries[3 * count + 1] = second;
    this.entries[3 * count + 2] = line;
    this.weights[count] = weight;
    this.count++;
    input.allowance?.earnByMembers([first, second], 2);
  }

  async finish(declared?: Declared): Promise<DirectedWeights> {
    const { input, roster, entries } = this;
    if (!(input.options.agents ?? declared?.agents)) this.refuseTwins();
    const { agents, places } = await roster.place(sortedNames(roster.names), declared);
    const weights = allocateWeights(agents.length).fill(NaN);
    const better = input.sense(declared) === 'cost' ? Math.min : Math.max;
    await input.pacer.inStretches(this.count, (first, end) => {
      for (let pair = first; pair < end; pair++) {
        const at = places[entries[3 * pair]] * agents.length + places[entries[3 * pair + 1]];
        const weight = this.weights[pair];
        if (Number.isNaN(weights[at])) weights[at] = weight;
        else if (weights[at] === weight) input.notes.add('a repeated row counts once');
        else if (input.options.duplicates) weights[at] = better(weights[at], weight);
        else throw this.conflictAt(pair);
      }
    });
    return { agents, weights, layout: this.layout };
  }

  private agentIn(cell: Cell | undefined, line: number): number {
    let agent = this.agentOfCell.get(cell);
    if (agent !== undefined) return agent;
    const name = nameIn(cell);
    agent = name === '' ? -1 : this.roster.enter(name, line);
    if (typeof cell !== 'object') this.agentOfCell.set(cell, agent);
    return agent;
  }

  private refuseTwins(): void {
    const { names, lines } = this.roster;
    const spellings = new Map<string, string>();
    names.forEach((name, agent) => {
      const loose = looseName(name).replace(/[.,;]$/, '');
      const twin = spellings.get(loose);
      spellings.set(loose, name);
      if (twin === undefined) return;
      const fault = `${quote(name)} looks like another spelling of ${quote(twin)}`;
      throw this.input.error(
        `${fault}; if they are two agents, list all with --agents`,
        lines[agent],
        askName(`In ${this.input.position(lines[agent])}, ${fault}.`, sortedNames(names)),
      );
    });
  }

  private conflictAt(pair: number): Error {
    const { entries, weights, input, roster } = this;
    const [first, second, line] = entries.subarray(3 * pair);
    const earlier = weights.findIndex((_, at) => entries[3 * at] === first && entries[3 * at + 1] === second);
    const given = `${roster.names[first]} and ${roster.names[second]} have the weight ${weights[pair]}`;
    const other = `${weights[earlier]} in ${input.position(entries[3 * earlier + 2])}`;
    return input.error(
      `${given} here, and ${other}; keep one, or add --duplicates best`,
      line,
      askDuplicates(`${given} in ${input.position(line)}, and ${other}.`),
    );
  }
}
