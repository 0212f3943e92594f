// Each check throws a Refutation, or says what it proved. It may rely on the checks before it in verify.ts.
import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { describeRule, describeRules } from '@ddpstar/game/rule-text';
import { listRules } from '@ddpstar/game/rules';
import { actorCountOf } from '@ddpstar/protocol/layout';
import type { ProvisionalResult, RankedStructure, Result } from '@ddpstar/protocol/result';
import { rounded, sum, sumAmong, tidyTotal } from './amounts.ts';
import { type AnyExamination, type Examination, type Group, type ProvenExamination, someOf } from './examination.ts';
import { type Members, valueAt } from './plain-game.ts';
import { ensure, Refutation } from './refutation.ts';
import { ruleBeyond, ruleBrokenBy } from './rules.ts';

const RULES_OF_LARGE_GAMES = ['weak-least-core', 'equal-surplus', 'none'];

export function checkGame(exam: AnyExamination): string {
  const { game, result } = exam;
  ensure(JSON.stringify(result.agents) === JSON.stringify(game.agents), () => difference(result.agents, game.agents));
  ensure(result.sense === game.sense, `the result is for a ${result.sense} game, and this is a ${game.sense} game`);
  const stated = listRules(result.options, game.agents);
  const [unmet, extra] = [ruleBeyond(game.rules, stated), ruleBeyond(stated, game.rules)];
  if (unmet) throw new Refutation(`the result was not solved with --${describeRule(unmet, game.agents)}`);
  if (extra) throw new Refutation(`the result was solved with --${describeRule(extra, game.agents)} as well`);
  ensure(
    !result.optimal || result.certificate.gameHash === game.hash(),
    'the result is for a game with other values: the fingerprints differ. Give the same file and options as to solve',
  );
  const isLarge = exam.agentCount > MAX_AGENTS;
  const hasClosedForm = game.pairs && isLarge && result.payoffRule === 'shapley' && result.options.grandCoalition;
  ensure(
    (!isLarge && !game.pairs) || hasClosedForm || RULES_OF_LARGE_GAMES.includes(result.payoffRule),
    `the rule ${result.payoffRule} is for ${isLarge ? `games of up to ${MAX_AGENTS} agents` : 'a game that was solved as a table'}`,
  );
  ensure(
    !('epsilonBounds' in result && result.epsilonBounds) || (isLarge && !!game.pairs),
    'epsilonBounds is out of place',
  );
  ensure(
    result.standAlone.length === exam.agentCount,
    `standAlone has ${result.standAlone.length} amounts for ${exam.agentCount} agents`,
  );
  result.standAlone.forEach((claimed, agent) =>
    ensureStated(exam, claimed, exam.standAlone[agent], `the stand-alone value of ${game.agents[agent]}`),
  );
  if ('coalitions' in result && result.coalitions) {
    const listed = new Set(exam.listedProper(result.coalitions, 'coalitions'));
    const of = (each: number): number => (listed.has(each) || game.values[each] === -Infinity ? -Infinity : Infinity);
    exam.ensureNone({ game, of }, 0, (name) => `coalitions leaves out ${name}`);
  }
  const { maxSize } = result.options;
  const limit = maxSize === null ? '' : ` in coalitions of at most ${maxSize}`;
  const others = stated.filter(({ name }) => name !== 'maxSize');
  const rules = others.length > 0 ? `, under these rules: ${describeRules(others, game.agents)}` : '';
  return `The agents${result.optimal ? ', the fingerprint' : ''} and the stand-alone values are this game's, read as ${game.sense}s${limit}${rules}.`;
}

function difference(claimed: readonly string[], agents: readonly string[]): string {
  const named = new Set(claimed);
  return claimed.length === agents.length && agents.every((name) => named.has(name))
    ? `the game has its agents in another order: ${someOf(agents)}. Give the result's order with --agents`
    : `the result is for the agents ${someOf(claimed)}, and the game has ${someOf(agents)}`;
}

/** A result has null for the value of a forbidden coalition. */
function ensureStated(exam: AnyExamination, claimed: number | null, profit: number, what: string): void {
  const actual = profit === -Infinity ? null : exam.sign * profit;
  ensure(claimed === actual, () => `${what} is given as ${claimed}, but is ${actual}`);
}

/** For each agent, the place of its part. */
function ensurePartition(exam: AnyExamination, parts: readonly Members[], field: string): Int32Array {
  const partOf = new Int32Array(exam.agentCount).fill(-1);
  parts.forEach((members, part) => {
    const twice = members.filter((agent) => partOf[agent] >= 0);
    ensure(twice.length === 0, () => `${field} places ${exam.nameOf(twice)} twice`);
    for (const agent of members) partOf[agent] = part;
  });
  const left = exam.everyone.members.filter((agent) => partOf[agent] < 0);
  ensure(left.length === 0, `${field} leaves out ${exam.nameOf(left)}`);
  return partOf;
}

function roomForTotal({ tolerance }: AnyExamination, total: number): number {
  return Math.min(tolerance.tie, tolerance.amount) + 1e-14 * Math.abs(total);
}

/** A partition that keeps the rules, with the game's values. `path` leads to its fields in the result. */
export function ensureStructure(exam: AnyExamination, { structure, value }: RankedStructure, path: string): Group[] {
  const { game } = exam;
  const field = `${path}structure`;
  const parts = structure.map(({ members }) => exam.membersNamed(members, field));
  const broken = ruleBrokenBy(game.rules, parts, ensurePartition(exam, parts, field));
  if (broken) throw new Refutation(`${field} breaks the rule ${describeRule(broken, game.agents)}`);
  const groups = exam.groupsOf(structure, field);
  exam.ensureEqual(
    value,
    sum(structure.map((coalition) => coalition.value)),
    `${path}value`,
    roomForTotal(exam, value),
  );
  return groups;
}

export function checkPartition(exam: AnyExamination): string {
  const { result } = exam;
  const { structure, value, options } = result;
  ensureStructure(exam, result, '');
  ensure(
    !options.grandCoalition || structure.length === 1,
    'the options keep all agents together, but the structure does not',
  );
  if (result.optimal) exam.ensureEqual(result.bound, value, 'bound', roomForTotal(exam, value));
  else {
    const { bound, gap } = result;
    ensure((bound === null) === (gap === null), 'only one of bound and gap is given');
    if (bound !== null && gap !== null) {
      ensure(gap >= 0, 'gap is below 0');
      exam.ensureEqual(gap, exam.sign * (bound - value), 'gap', exam.tolerance.around(bound));
    }
  }
  const kept = exam.game.rules.some(({ name }) => name !== 'maxSize') ? ' every rule is kept,' : '';
  return `Each agent is in one permitted coalition,${kept} and their values add up to ${tidyTotal(value)}.`;
}

export function checkSums(exam: Examination<Result | ProvisionalResult>): string {
  if (exam.result.payoffRule === 'banzhaf')
    return `The Banzhaf values add up to ${rounded(exam.sign * sum(exam.payoffs()))}, and do not claim to divide that value.`;
  ensureDivides(exam, exam.payoffs(), exam.groups, 'payoffs');
  return exam.result.options.sidePayments
    ? 'The payoffs add up to that value.'
    : "Each coalition's payoffs add up to its own value.";
}

export function ensureDivides(exam: AnyExamination, payoffs: number[], groups: readonly Group[], field: string): void {
  const room = exam.tolerance.around(sum(payoffs.map(Math.abs)));
  for (const { members, value } of groups) {
    const given = sumAmong(members, payoffs);
    ensure(
      Math.abs(given - value) <= room,
      () => `${field} for ${exam.nameOf(members)} add up to ${exam.sign * given}, not ${exam.sign * value}`,
    );
  }
}

export function checkSidePayments(exam: Examination): string {
  const { structure, tolerance } = exam;
  const payoffs = exam.payoffs();
  const { sidePayments, options } = exam.result;
  ensure(
    options.sidePayments || sidePayments.length === 0,
    'side payments are listed, though the options rule them out',
  );
  if (exam.result.payoffRule === 'banzhaf') {
    ensure(sidePayments.length === 0, 'side payments are listed, though Banzhaf values imply none');
    return 'Banzhaf values imply none.';
  }
  const paid = structure.map(() => 0);
  const payees = new Set(sidePayments.map(({ to }) => to));
  for (const { from, to, amount } of sidePayments) {
    ensure(
      from < paid.length && to < paid.length && amount > 0,
      'a side payment needs two coalitions of the structure and an amount above 0',
    );
    ensure(!payees.has(from), () => `${exam.nameOf(structure[from].members)} both pays and is paid`);
    paid[from] += amount;
    paid[to] -= amount;
  }
  // Payments too small to list can all be owed to one coalition.
  const room = Math.max(tolerance.total, tolerance.around(sum(payoffs.map(Math.abs))));
  structure.forEach(({ members, value }, index) => {
    const what = `what ${exam.nameOf(members)} pays to other coalitions`;
    exam.ensureEqual(paid[index], value - sumAmong(members, payoffs), what, room);
  });
  return sidePayments.length === 0 ? 'The payoffs need none.' : 'They are the transfers that the payoffs imply.';
}

export function checkGrandDecision(exam: ProvenExamination): string {
  const { grand, value } = exam.result;
  const parts = grand.f1.map((names) => exam.membersNamed(names, 'grand.f1'));
  const partOf = ensurePartition(exam, parts, 'grand.f1');
  ensure(
    parts.length === Math.min(2, exam.structure.length) &&
      exam.structure.every(({ members }) => members.every((agent) => partOf[agent] === partOf[members[0]])),
    'grand.f1 is not a split that leads to the structure',
  );
  exam.ensureEqual(grand.f2, value, 'grand.f2');
  ensureStated(exam, grand.value, valueAt(exam.game, exam.game.everyone), 'grand.value');
  // The turn moves on by one for each proper coalition of actors.
  const actors = actorCountOf(exam.agentCount);
  exam.ensureEqual(grand.bal, ((2 ** actors - 2) % actors) + 1, 'grand.bal', 0);
  return "The solver's record of its last step agrees with the structure and the game.";
}
