import { countOfSize, describeCoalition, type Mask, MAX_AGENTS, membersOf, sizeOf } from '@ddpstar/game/coalition';
import type { InputError } from '@ddpstar/game/errors';
import { allocateTable, forbiddenValue } from '@ddpstar/game/game';
import type { GivenGame } from '@ddpstar/game/kinds';
import { checkAgentCount } from '@ddpstar/game/limits';
import { binaryMasks, lexicographicMasks, renumbering } from '@ddpstar/game/orders';
import type { Pacer } from '@ddpstar/game/pacer';
import type { Order } from '../../read-options.ts';
import type { Cell } from '../cells/cells.ts';
import type { Declared, Input } from '../input.ts';
import { MISSING_EXAMPLES, ValueCells } from '../cells/value-cells.ts';
import { askOrder } from '../questions.ts';
import { sumSubsets } from './sum-subsets.ts';
import { ValueStore } from './value-store.ts';

const MAX_COUNT = 2 ** MAX_AGENTS;

/** The number of agents whose list is this long, with or without the empty set. */
export function agentCountOfSequence(input: Input, count: number, lastLine?: number): number {
  if (count === 0) throw input.error('it holds no values');
  const agentCount = Math.max(1, Math.ceil(Math.log2(count)));
  checkAgentCount(agentCount, input.name);
  const full = 2 ** agentCount;
  if (count >= full - 1) return agentCount;
  const cause = count === full / 2 + 1 ? 'its first line may be a count or a heading' : 'it may be cut off';
  throw input.error(
    `the list ends after ${count} values, but ${agentCount} agents need ${full - 1} or ${full}, and ` +
      `${agentCount - 1} need ${full / 2 - 1} or ${full / 2}; ${cause}`,
    lastLine,
  );
}

/** Collects a bare list, whose values say only by their position which coalition they belong to. */
export class SequenceBuilder {
  readonly cells: ValueCells;
  private readonly store: ValueStore;
  private count = 0;
  private lastLine = 1;
  private firstLine = 1;

  constructor(private readonly input: Input) {
    this.cells = new ValueCells(input);
    this.store = new ValueStore(input.name);
  }

  add(cell: Cell, line: number): void {
    const index = this.count++;
    if (index === MAX_COUNT) checkAgentCount(MAX_AGENTS + 1, this.input.place(line));
    if (index === 0) this.firstLine = line;
    this.store.set(index, this.cells.read(cell, line));
    this.lastLine = line;
    this.input.valuesRead = this.count;
    this.input.allowance?.earnByValues(1);
  }

  async finish(format: string, declared?: Declared): Promise<GivenGame> {
    const { input, cells, store, count } = this;
    input.missing ??= declared?.missing;
    const agentCount = agentCountOfSequence(input, count, this.lastLine);
    const agents = input.agentsByPosition(agentCount, declared);
    const sense = input.sense(declared);
    const start = count === 2 ** agentCount ? 1 : 0;
    if (start === 1) {
      const cause = `a list of ${count} values starts with it, so remove a count or a heading that stands there`;
      cells.readEmptySet(store.get(0), this.firstLine, cause);
    }
    // Up to two agents, both orders are the same.
    const order = input.options.order ?? declared?.order ?? (start === 1 || agentCount <= 2 ? 'binary' : undefined);
    if (!order) throw this.unknownOrder(agents);
    if (agentCount > 2 && !declared?.order) input.offer(() => askOrder({}, order));
    cells.checkForbidden(sense);

    const settle = cells.settler(sense);
    const buffer = allocateTable(agentCount);
    const table = new Float64Array(buffer);
    if (order === 'lexicographic') {
      await fillFromLexicographic(table, agentCount, (position) => store.take(position + start), input.pacer);
    }

    const { maxSize = agentCount } = input.options;
    const examples: number[][] = [];
    let missing = 0;
    await input.pacer.inStretches(table.length, (first, end) => {
      for (let mask = Math.max(1, first); mask < end; mask++) {
        const value = order === 'binary' ? store.take(mask - 1 + start) : table[mask];
        if (Number.isNaN(value) && sizeOf(mask) <= maxSize && missing++ < MISSING_EXAMPLES)
          examples.push(membersOf(mask));
        table[mask] = settle(mask, value);
      }
    });
    cells.acceptMissing(missing, examples, agents);
    if (input.options.sumSubsets) await sumSubsets(input, table, forbiddenValue(sense));
    const layout = `${format}, ${count} values in ${order} order, ${start === 1 ? 'from' : 'without'} the empty set`;
    return { kind: 'table', agents, sense, table: { kind: 'memory', buffer }, readAs: input.readAs(layout) };
  }

  private unknownOrder(agents: string[]): InputError {
    const start = (masks: Generator<Mask>): string => {
      const [first, second, third, fourth] = masks;
      const shown = [first, second, third, fourth].map(
        (mask, position) => `${describeCoalition(mask, agents)} = ${this.store.get(position)}`,
      );
      return `${shown.join(', ')}, ...`;
    };
    const starts = {
      lexicographic: start(lexicographicMasks(agents.length)),
      binary: start(binaryMasks(agents.length)),
    };
    const meaning = (order: Order): string => `  --order ${order.padEnd(13)}  ${starts[order]}`;
    const lines = [
      `${this.count} values fit ${agents.length} agents in two orders. Say which:`,
      `${meaning('lexicographic')}  (by size, as in R's CoopGame and TUGLab)`,
      meaning('binary'),
      ...(this.store.get(0) === 0
        ? ['If the first 0 is the empty set, a value is missing: the list may be cut off.']
        : []),
    ];
    return this.input.error(lines.join('\n'), undefined, askOrder(starts));
  }
}

/**
 * Within one size, lexicographic order is the descending order of the masks with their bits reversed. Filling the
 * table by reversed mask thus reads and writes in sequence, which lets the store free its blocks on the way.
 */
async function fillFromLexicographic(
  table: Float64Array,
  agentCount: number,
  take: (position: number) => number,
  pacer: Pacer,
): Promise<void> {
  const next = new Int32Array(agentCount + 1);
  for (let size = 2; size <= agentCount; size++) next[size] = next[size - 1] + countOfSize(agentCount, size - 1);
  const last = table.length - 1;
  await pacer.inStretches(last, (first, end) => {
    for (let reversed = last - first; reversed > last - end; reversed--)
      table[reversed] = take(next[sizeOf(reversed)]++);
  });

  const reverse = renumbering(Array.from({ length: agentCount }, (_, agent) => agentCount - 1 - agent));
  await pacer.inStretches(table.length, (first, end) => {
    for (let mask = first; mask < end; mask++) {
      const partner = reverse(mask);
      if (partner <= mask) continue;
      const value = table[mask];
      table[mask] = table[partner];
      table[partner] = value;
    }
  });
}
