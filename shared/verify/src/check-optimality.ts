// The prices bound every partition, and all partitions within the gap that they leave are searched. The searches use no
// linear programming library, and add each bound up from the game's values: poor prices cost time, never a false proof.
import { describeRules } from '@ddpstar/game/rule-text';
import { rounded, sum, tidyTotal } from './amounts.ts';
import type { Budget } from './budget.ts';
import type { Group, ProvenExamination } from './examination.ts';
import { commonStep } from './optimality/common-step.ts';
import { countStructures, searchIn } from './optimality/rivals.ts';
import type { Precision, Search } from './optimality/search.ts';
import { stepOf } from './pairs/units.ts';
import type { PlainGame } from './plain-game.ts';
import { ensure, LeftOpen } from './refutation.ts';
import { hasStructure } from './rules.ts';

const GO_ON = 'Raise --effort, or give `ddpstar convert GAME --out FILE.mps` to a solver that you trust.';

/** The search for structures that the result should have preferred. Its checks share one budget. */
export interface Challenge {
  search: Search;
  precision: Precision;
  budget: Budget;
}

export function challengeTo(exam: ProvenExamination, budget: Budget): Challenge {
  const { game, structure } = exam;
  const prices = exam.perAgent(exam.result.certificate.prices, 'certificate.prices');
  const { tie, structureScale } = exam.tolerance;
  // Where all values are multiples of one step, a better structure is better by a whole step.
  const least = Math.min(1, 2 * tie);
  const step = game.pairs ? stepOf(game.pairs.stated, least) : commonStep(game.values, least);
  const isExact = step >= 1 && Number.isInteger(step) && exam.agentCount * structureScale < 2 ** 52;
  const margin = isExact ? step - 1 / 2 : Math.max(tie, step - tie);
  const precision = { margin, step: isExact || margin > tie ? step : 0 };
  return { search: searchIn(game, { prices, structure, precision, budget }), precision, budget };
}

/** Not the claimed value, which may be off by the tolerance. */
export function totalOf(structure: readonly Group[]): number {
  return sum(structure.map(({ value }) => value));
}

export function checkOptimality(exam: ProvenExamination, { search, precision }: Challenge): string {
  const { margin, step } = precision;
  const { value } = exam.result;
  const total = totalOf(exam.structure);
  const better = exam.sign > 0 ? 'earns more' : 'costs less';
  const { values, ceiling } = search.above(total + margin, 1);
  ensure(values.length === 0, `another structure does better than ${value}`);
  if (ceiling === undefined) return `No structure ${better} than ${tidyTotal(value)}.`;
  const gap = step > 0 ? step * Math.ceil((ceiling - total - margin) / step) : ceiling - total;
  const known = `No structure ${better} than ${rounded(exam.sign * (total + gap), 12)}, a gap of ${rounded(gap, 4)}`;
  throw new LeftOpen(`${known}. The search within that gap was too long for its budget. ${GO_ON}`);
}

export function checkNoStructure(game: PlainGame, budget: Budget): string {
  const byRules = game.pairs && hasStructure(game.rules, game.agents.length);
  const { found, isAll } =
    byRules === undefined ? countStructures(game, [], 1, budget) : { found: Number(byRules), isAll: true };
  ensure(found === 0, 'the result says that no structure is possible, but there is one');
  if (!isAll) throw new LeftOpen(`The search for a structure was too long for its budget. ${GO_ON}`);
  const rules = game.rules.length > 0 ? ` under these rules: ${describeRules(game.rules, game.agents)}` : '';
  return `The permitted coalitions cannot hold each agent exactly once${rules}.`;
}
