import { lowestMember, type Mask, MAX_AGENTS, maskOf } from '@ddpstar/game/coalition';
import { numberedAgents } from '@ddpstar/game/game';
import { checkAgentNames, checkListedAgentCount } from '@ddpstar/game/limits';
import type { Question } from '@ddpstar/game/question';
import { type Cell, flagOf, textOf } from '../cells/cells.ts';
import { type Declared, type Input, joinSome, quote } from '../input.ts';
import { agentColumnsChoice, askBits } from '../questions.ts';
import { BITS_ADVICE, bitsIn } from './bit-keys.ts';
import type { Keys, Roster } from './keys.ts';

/** As NumPy's savetxt writes them. A spreadsheet's 1.2E+06 has lost digits, so it does not count. */
const SAVED_AS_FLOAT = /^\d\.\d{15,}e\+0\d$/;
const REMEMBERED_MASKS = 2 ** 16;

function inPlace(agents: string[]): Roster {
  return { agents, places: [...agents.keys()] };
}

/** Coalitions as whole numbers, whose lowest bit is the first agent. */
export class MaskKeys implements Keys {
  agentCount = 0;
  /** How many masks there were, while all have only the digits 0 and 1. Then -1. */
  private bitStringCount = 0;

  constructor(
    private readonly input: Input,
    private readonly column: number,
  ) {}

  readMembers(cells: readonly Cell[], line: number, members: Int32Array): number {
    const given = textOf(cells[this.column]);
    const text = SAVED_AS_FLOAT.test(given) ? String(Number(given)) : given;
    // A leading zero is refused because 011 may be a string of bits, in either direction.
    if (!/^((0|[1-9]\d*)([.,]0{1,2})?|0b[01]+|0x[\da-f]+)$/i.test(text)) {
      const advice = bitsIn(text) ? `. If it has a digit for each agent, ${BITS_ADVICE}` : '';
      throw this.input.error(
        `the mask ${quote(text)} is not a whole number such as 5, 0b101 or 0x5${advice}`,
        line,
        advice ? askBits(text) : undefined,
      );
    }
    if (this.bitStringCount >= 0) this.bitStringCount = /^[01]+$/.test(text) ? this.bitStringCount + 1 : -1;
    const mask = Number(text.replace(',', '.'));
    let size = 0;
    if (mask < 2 ** MAX_AGENTS)
      for (let rest = mask; rest !== 0; rest &= rest - 1) members[size++] = lowestMember(rest);
    else {
      if (typeof cells[this.column] === 'number' && !Number.isSafeInteger(mask)) {
        throw this.input.error(`the mask ${text} is too large to be stored as a number; store it as text`, line);
      }
      const bits = BigInt(text.split(/[.,]/)[0]).toString(2);
      checkListedAgentCount(bits.length, this.input.place(line));
      for (let agent = 0; agent < bits.length; agent++)
        if (bits[bits.length - 1 - agent] === '1') members[size++] = agent;
    }
    if (size > 0) this.agentCount = Math.max(this.agentCount, members[size - 1] + 1);
    return size;
  }

  names(): string[] {
    const { agents = [] } = this.input.options;
    return numberedAgents(this.agentCount).map((number, agent) => agents[agent] ?? number);
  }

  roster(declared?: Declared): Roster {
    const named = this.input.options.agents ?? declared?.agents ?? [];
    const agentCount = Math.max(this.agentCount, named.length);
    checkListedAgentCount(agentCount, this.input.name);
    return inPlace(this.input.agentsByPosition(agentCount, declared));
  }

  explainMissing(declared?: Declared): string[] {
    const { input } = this;
    if (this.bitStringCount > 2 && this.agentCount > 1 && !(input.options.agents ?? declared?.agents)) {
      throw input.error(
        `the masks have only the digits 0 and 1. If each is an agent's, ${BITS_ADVICE}; if not, name all agents with --agents`,
        undefined,
        askBits('101', {
          label: 'They are ordinary numbers, whose bits are the members',
          options: { agents: this.names() },
        }),
      );
    }
    return [];
  }
}

/** One column of 0 and 1 for each agent. */
export class FlagKeys implements Keys {
  readonly agentCount: number;
  private readonly firstMasks = new Set<Mask>();

  constructor(
    private readonly input: Input,
    private readonly columns: readonly number[],
    private readonly headings: string[],
    /** As an option would name them. */
    private readonly columnNames: string[] = headings,
  ) {
    checkAgentNames(headings, input.name, checkListedAgentCount);
    this.agentCount = headings.length;
  }

  readMembers(cells: readonly Cell[], line: number, members: Int32Array): number {
    const { columns, firstMasks } = this;
    let size = 0;
    for (let agent = 0; agent < columns.length; agent++) {
      const flag = flagOf(cells[columns[agent]]);
      if (flag) members[size++] = agent;
      if (flag !== undefined) continue;
      const cell = `${quote(textOf(cells[columns[agent]]))} in the column ${quote(this.headings[agent])}`;
      throw this.input.error(
        `${cell} is not 0, 1, true or false; --agent-columns says which columns are agents`,
        line,
        this.askWithout(
          this.headings[agent],
          `In ${this.input.position(line)}, ${cell} is neither yes nor no. If it is a slip, correct the sheet.`,
        ),
      );
    }
    if (columns.length <= MAX_AGENTS && firstMasks.size < REMEMBERED_MASKS) firstMasks.add(maskOf(members, 0, size));
    return size;
  }

  names(): string[] {
    return this.headings;
  }

  /** Named agents put the columns in order if they are the same names, and rename them if all are different. */
  roster(declared?: Declared): Roster {
    const named = this.input.options.agents ?? declared?.agents;
    if (!named) return inPlace(this.headings);
    const agents = this.input.agentsByPosition(this.headings.length, declared);
    const placeOf = new Map(agents.map((agent, place) => [agent, place]));
    const places = this.headings.map((heading) => placeOf.get(heading) ?? -1);
    if (places.every((place) => place < 0)) return inPlace(agents);
    if (!places.includes(-1)) return { agents, places };
    throw this.input.error(
      `the column ${quote(this.headings[places.indexOf(-1)])} is not among the agents (${joinSome(agents)})`,
    );
  }

  explainMissing(): string[] {
    const { input, headings, firstMasks } = this;
    // If the table is complete without one column, that column describes the coalitions and is no agent.
    const isExtra = (agent: number): boolean =>
      new Set([...firstMasks].map((mask) => mask & ~(1 << agent))).size === firstMasks.size;
    const half = 2 ** (headings.length - 1);
    const halfFull = headings.length > 2 && (input.valuesRead === half || input.valuesRead === half - 1);
    const extra = halfFull && !input.options.agentColumns ? headings.findLast((_, agent) => isExtra(agent)) : undefined;
    if (extra !== undefined) {
      throw input.error(
        `the table is complete without the column ${quote(extra)}; say which columns are agents with --agent-columns`,
        undefined,
        this.askWithout(extra, 'The table is complete without it.'),
      );
    }
    return [
      `The agents' columns are taken to be ${joinSome(this.headings.map(quote), MAX_AGENTS)}; --agent-columns picks others.`,
    ];
  }

  private askWithout(heading: string, detail: string): Question {
    const rest = this.columnNames.filter((_, agent) => this.headings[agent] !== heading);
    return {
      text: `Is the column “${heading}” a member?`,
      detail,
      choices: [agentColumnsChoice(rest, 'No, leave it out')],
    };
  }
}
