import { countOfSize, type Mask, MAX_AGENTS, sizeOf } from '@ddpstar/game/coalition';
import { forbiddenValue, type Sense } from '@ddpstar/game/game';
import { MAX_MAGNITUDE } from '@ddpstar/game/limits';
import type { Choice } from '@ddpstar/game/question';
import { inWords } from '@ddpstar/game/text';
import { valueFault } from '@ddpstar/game/value-fault';
import { type Cell, FORBIDDEN_WORD, INFINITY_WORD, MISSING_WORD, textOf } from './cells.ts';
import { BASELINE_ADVICE, type Input, joinSome, quote } from '../input.ts';
import { askBaseline, askMissing, askSense } from '../questions.ts';
import { NumberReader } from './numbers.ts';

/** How a forbidden coalition is held until the end, since JSON may name the game's sense after its values. */
export const FORBIDDEN = Infinity;
export const MISSING_EXAMPLES = 5;
/** Zeros fill a table of all coalitions, and one click should not cost gigabytes. */
const MOST_OFFERED_ZEROS = 25;
const ANY_PAIR: Mask = 3;

/** Turns cells into values, and says in the end what the missing and the forbidden ones become. */
export class ValueCells {
  readonly numbers: NumberReader;
  private readonly infinityLines = new Map<number, number>();
  private firstBlankLine?: number;
  private forbiddenCount = 0;
  private baseline?: number;

  constructor(private readonly input: Input) {
    this.numbers = new NumberReader(input);
  }

  /** A finite number, `FORBIDDEN`, or NaN for a blank. */
  read(cell: Cell, line: number): number {
    let value = typeof cell === 'string' ? this.numbers.read(cell, line) : typeof cell === 'number' ? cell : NaN;
    if (Math.abs(value) <= MAX_MAGNITUDE) return value;

    if (Array.isArray(cell) && cell.length === 1) return this.read(cell[0], line);
    const text = textOf(cell);
    if (MISSING_WORD.test(text)) {
      this.firstBlankLine ??= line;
      return NaN;
    }
    if (INFINITY_WORD.test(text)) {
      value = /^[-−]/.test(text) ? -Infinity : Infinity;
      if (!this.infinityLines.has(value)) this.infinityLines.set(value, line);
    } else if (cell !== null && !FORBIDDEN_WORD.test(text)) {
      const fault = Number.isNaN(value) ? 'is not a number' : `is past the limit of ±${MAX_MAGNITUDE}`;
      throw this.input.error(`the value ${quote(text)} ${fault}`, line);
    }
    this.forbiddenCount++;
    return FORBIDDEN;
  }

  /** `cause` is what else may have put a value there. */
  readEmptySet(value: number, line: number, cause?: string): void {
    const { input, baseline = value } = this;
    if (Number.isNaN(value)) return;
    if (value === FORBIDDEN) throw input.error('the empty set is forbidden, but it must be worth 0', line);
    if (value !== 0 && !input.options.baseline) {
      const advice = cause === undefined ? BASELINE_ADVICE : `${cause}. Only ${BASELINE_ADVICE}`;
      throw input.error(
        `the empty set has the value ${value}, but it must be worth 0; ${advice}`,
        line,
        askBaseline(`The empty group has the value ${value}, in ${input.position(line)}.`),
      );
    }
    if (value !== baseline) throw input.error(`the empty set has two different values, ${value} and ${baseline}`, line);
    this.baseline = value;
  }

  /** What to take off every value that is given. Call it once all are read. */
  takeBaseline(): number {
    const { input, baseline } = this;
    if (!input.options.baseline) return 0;
    if (baseline === undefined)
      throw input.error('--baseline subtract needs a value for the empty set, and there is none');
    input.apply('baseline', `the empty set's ${baseline} taken off every value`);
    // Each sum of subsets would hold it once.
    return input.options.sumSubsets ? 0 : baseline;
  }

  /** How many coalitions need a value. Infinity if they are too many to count exactly. */
  neededCount(agentCount: number, maxSize = this.input.options.maxSize ?? agentCount): number {
    let count = 0;
    for (let size = 1; size <= Math.min(agentCount, maxSize); size++) {
      count += countOfSize(agentCount, size);
      if (count > Number.MAX_SAFE_INTEGER) return Infinity;
    }
    return count;
  }

  /** Throws unless `--missing` says what they mean. */
  acceptMissing(
    count: number,
    examples: number[][],
    agents: readonly string[],
    hints: string[] = [],
    others: Choice[] = [],
  ): void {
    if (count === 0) return;
    const { input, firstBlankLine } = this;
    const hasTable = agents.length <= MAX_AGENTS;
    if (input.missing === 'zero' && !hasTable) {
      throw input.error(
        `--missing zero would make a table of all coalitions, and ${agents.length} agents are past its limit of ` +
          `${MAX_AGENTS}. Use --missing forbidden, and give each agent that may stay alone a row with the value 0`,
        undefined,
        askMissing(['forbidden'], `They can count as 0 only among up to ${MAX_AGENTS} names.`),
      );
    }
    const rules =
      agents.length <= MOST_OFFERED_ZEROS || input.missing === 'zero'
        ? (['forbidden', 'zero'] as const)
        : (['forbidden'] as const);
    if (input.missing) {
      if (input.options.missing) input.offer(() => askMissing(rules, undefined, input.missing));
      input.notes.add(hasTable ? `${count} missing taken as ${input.missing}` : 'all others taken as forbidden');
      return;
    }
    const shown = examples.map((members) => `{${members.map((member) => agents[member]).join(', ')}}`);
    const lines = [
      shown.length === 0 || count === Infinity
        ? `it names ${agents.length} agents, and lists only some of their coalitions.`
        : `${count} of ${this.neededCount(agents.length)} coalitions ${count === 1 ? 'is' : 'are'} missing: ` +
          joinSome(count > shown.length ? [...shown, '...'] : shown),
      ...(firstBlankLine === undefined ? [] : [`The first blank value is in ${input.position(firstBlankLine)}.`]),
      ...hints,
      hasTable
        ? 'Give their values, or say what they mean with --missing forbidden or --missing zero.'
        : 'If the coalitions without a value cannot form, add --missing forbidden.',
    ];
    const such = examples.slice(0, 3).map((members) => members.map((member) => agents[member]).join(' + '));
    const detail = `The sheet has ${agents.length.toLocaleString('en')} names, and no value for some of their groups`;
    const question = askMissing(rules, `${detail}${such.length > 0 ? `, such as ${inWords(such, 'or')}` : ''}.`);
    throw input.error(lines.join('\n'), undefined, { ...question, choices: [...others, ...question.choices] });
  }

  /** Once the sense is known, an infinity may turn out to have the wrong sign. */
  checkForbidden(sense: Sense): void {
    const { input } = this;
    const wrong = -forbiddenValue(sense);
    const line = this.infinityLines.get(wrong);
    if (line !== undefined) {
      const other = sense === 'cost' ? 'profit' : 'cost';
      const detail = `The value in ${input.position(line)} is ${wrong}, which rules a group out only among ${other}s.`;
      throw input.error(`the value ${valueFault(ANY_PAIR, wrong, sense)}`, line, askSense(detail, undefined, [other]));
    }
    if (this.forbiddenCount > 0) input.notes.add(`${this.forbiddenCount} forbidden`);
  }

  /** Returns what the table holds for a coalition, given what `read` made of its cell. */
  settler(sense: Sense): (mask: Mask, value: number) => number {
    const forbidden = forbiddenValue(sense);
    const { maxSize = Infinity } = this.input.options;
    const { missing } = this.input;
    const blank = missing === 'forbidden' ? forbidden : 0;
    const baseline = this.takeBaseline();
    return (mask, value) => {
      if (mask === 0) return 0;
      if (value === FORBIDDEN || sizeOf(mask) > maxSize) return forbidden;
      return Number.isNaN(value) ? blank : value - baseline;
    };
  }
}
