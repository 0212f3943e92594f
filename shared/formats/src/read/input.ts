import { asking, InputError, SenseConflict } from '@ddpstar/game/errors';
import { numberedAgents, type Sense } from '@ddpstar/game/game';
import { flagOf } from '@ddpstar/game/options';
import { Pacer } from '@ddpstar/game/pacer';
import type { Question } from '@ddpstar/game/question';
import type { MissingRule, ReadOptions } from '../read-options.ts';
import type { Allowance } from './stream/allowance.ts';
import type { Peeked } from './stream/bytes.ts';
import { printable } from '@ddpstar/game/text';
import { askSense } from './questions.ts';

/** These change what the values mean, so a reader that has no use for one must not pass it over in silence. */
export const RESHAPING = ['baseline', 'bits', 'sumSubsets', 'where'] as const;

export const BASELINE_ADVICE = 'if that is a baseline, --baseline subtract takes it off every value';

/** What a file says of its game besides the values. Options win over it, but cannot turn profits into costs. */
export interface Declared {
  agents?: readonly string[];
  sense?: Sense;
  order?: ReadOptions['order'];
  missing?: MissingRule;
  /** Set where a program gives the names, so that none is a slip of the pen. */
  namesAreMeant?: boolean;
}

/** One reading of one file: what its stages share, and how they name a place in it. */
export class Input {
  name: string;
  /** What the numbers in places count. */
  unit: 'line' | 'row' | 'column' | 'value' = 'line';
  /** Known only for a regular file that is not packed. */
  fileSize?: number;
  /** The first bytes, unpacked. */
  start?: Peeked<Buffer>;
  /** Set for packed data. Whatever stores a value must fill it up. */
  allowance?: Allowance;
  /** Distinct values so far. */
  valuesRead = 0;
  /** Set where the format itself says so, as the keys of records do. */
  startsWithHeader = false;
  /** Whether the file proved too large, so that a second look at it would only double the wait. */
  isOversized = false;
  /** A fault that may lie behind any error, and is named after each. */
  likelyCause?: string;
  /** Whatever was detected or assumed, for the summary. */
  readonly notes = new Set<string>();
  /** What a coalition without a value means. The options say, or else the file may. */
  missing?: MissingRule;
  readonly pacer: Pacer;
  private readonly unapplied: Set<(typeof RESHAPING)[number]>;

  constructor(
    readonly path: string,
    readonly options: ReadOptions,
  ) {
    this.name = path === '-' ? 'standard input' : path;
    this.missing = options.missing ?? (options.sumSubsets ? 'zero' : undefined);
    this.unapplied = new Set(RESHAPING.filter((name) => [options[name] || []].flat().length > 0));
    this.pacer = new Pacer(options.signal);
  }

  /** Whether the options name a column, so that the file must be a table. */
  get picksColumns(): boolean {
    const { coalitionColumn, maskColumn, agentColumns, valueColumn, bits, where } = this.options;
    return (
      (coalitionColumn ?? maskColumn ?? agentColumns ?? valueColumn ?? bits) !== undefined || Boolean(where?.length)
    );
  }

  /** Whether the values may be used as a file holds them, so that they need not be loaded. */
  get keepsValues(): boolean {
    const { order, baseline, sumSubsets } = this.options;
    return order !== 'lexicographic' && !baseline && !sumSubsets;
  }

  /** Notes that a reader has done what the option asks. */
  apply(option: (typeof RESHAPING)[number], note: string): void {
    this.unapplied.delete(option);
    this.notes.add(note);
  }

  checkAllApplied(readAs: string): void {
    for (const option of this.unapplied) throw this.error(`${flagOf(option)} does not apply to ${readAs}`);
  }

  hasExtension(...extensions: string[]): boolean {
    return extensions.includes(/\.(\w+)(\.gz)?$/.exec(this.path.toLowerCase())?.[1] ?? '');
  }

  position(line: number): string {
    return `${this.unit} ${line}`;
  }

  place(line?: number): string {
    return line === undefined ? this.name : `${this.name}, ${this.position(line)}`;
  }

  /** A message that names an option comes with the `question` that sets it. */
  error(message: string, line?: number, question?: Question): InputError {
    const cause = this.likelyCause ? `\n${this.likelyCause}` : '';
    return asking(new InputError(`${this.place(line)}: ${message}${cause}`), question);
  }

  /** Offers other ways to read the file. Few callers listen, so the question is made only for those. */
  offer(guess: () => Question): void {
    this.options.onGuess?.(guess());
  }

  oversized(message: string, line?: number): InputError {
    this.isOversized = true;
    return this.error(message, line);
  }

  sense(declared?: Declared): Sense {
    if (this.options.cost && declared?.sense === 'profit') {
      const message = `${this.name}: the file says that its values are profits, so drop --cost or change its "sense"`;
      throw asking(new SenseConflict(message), askSense('The file says that they are profits.', undefined, ['profit']));
    }
    return this.options.cost ? 'cost' : (declared?.sense ?? 'profit');
  }

  /** The names of agents that the table knows only by position. */
  agentsByPosition(agentCount: number, declared?: Declared): string[] {
    const agents = this.options.agents ?? declared?.agents ?? numberedAgents(agentCount);
    if (agents.length === agentCount) return [...agents];
    throw this.error(`${agents.length} agents are named, but the values are those of ${agentCount} agents`);
  }

  readAs(layout: string): string {
    return printable([layout, ...this.notes].join('; '));
  }
}

/** A piece of the user's file, as a message shows it. */
export function quote(text: string): string {
  return printable(JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text));
}

export function joinSome(items: readonly string[], most = 12): string {
  return items.length > most ? `${items.slice(0, most).join(', ')}, ...` : items.join(', ');
}
