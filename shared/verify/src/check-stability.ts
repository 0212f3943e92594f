import { readable } from '@ddpstar/game/text';
import type { EpsilonProof, WeightedCoalition } from '@ddpstar/protocol/result';
import { sum, sumAmong } from './amounts.ts';
import type { Budget } from './budget.ts';
import { ensureDivides } from './check-structure.ts';
import type { AnyExamination, Examination, Group, ProvenExamination } from './examination.ts';
import { canBalance } from './find-balance.ts';
import type { Coalition, PlainGame } from './plain-game.ts';
import { ensure, LeftOpen } from './refutation.ts';

export const TEMPTED_COUNT = 10;

export const PRICES_HOLD = "The result gives each agent a price. No group does better than its members' prices";
export const STABLE_EXIST = 'Stable payoffs exist: the total can be shared so that no group would leave.';
export const NONE_STABLE = 'However the total is shared, some group would leave.';

/** What epsilon means. It is below 0 where every group would lose by leaving. */
export function describeEpsilon(exam: Examination, epsilon: number): string {
  const each = exam.result.payoffRule === 'least-core' ? '' : ' per member';
  if (epsilon < 0) return `every group loses at least ${readable(-epsilon)}${each} by leaving`;
  const amount = epsilon > 0 ? `more than ${readable(epsilon)}${each}` : 'anything';
  return `no group ${exam.sign > 0 ? 'gains' : 'saves'} ${amount} by leaving`;
}

/** Prices that cover every coalition, and balanced weights of the same total, prove each other the best there are. */
function ensureLeastPrices(exam: ProvenExamination): void {
  const { certificate } = exam.result;
  const prices = exam.perAgent(certificate.prices, 'certificate.prices');
  exam.ensureNone(exam.excessAt(prices, false), 0, (name, excess) => `${name} beats its members' prices by ${excess}`);
  ensureTolerance(exam);
  if (claimsNoBalance(exam)) {
    ensure(
      exam.structure.length === 1 && pricesGap(exam) <= roomForTotal(exam, exam.result.value),
      'certificate.balancedWeights is empty',
    );
    return;
  }
  const claimed = weighBalanced(exam);
  const room = roomForTotal(exam, claimed);
  exam.ensureEqual(exam.sign * sum(prices), exam.sign * claimed, 'the least total of prices', room);
}

export function ensureTolerance(exam: ProvenExamination): void {
  const { tolerance } = exam.result;
  ensure(
    tolerance >= 0 && tolerance <= exam.tolerance.at(Infinity),
    `a tolerance of ${tolerance} is out of range for this game`,
  );
}

/** What the balanced coalitions claim together. No prices that cover them add up to less. */
export function weighBalanced(exam: ProvenExamination): number {
  const { perAgent, claimed } = weigh(exam, exam.result.certificate.balancedWeights, 'certificate.balancedWeights');
  perAgent.forEach((weight, agent) => {
    ensure(
      Math.abs(weight - 1) <= exam.tolerance.weight,
      () => `the balanced weights of ${exam.game.agents[agent]} add up to ${weight}, not 1`,
    );
  });
  return claimed;
}

/** No weights say that nothing but the grand coalition can cover the agents, so that prices can fall without end. */
function claimsNoBalance(exam: ProvenExamination): boolean {
  return exam.result.certificate.balancedWeights.length === 0;
}

/** Throws LeftOpen if it cannot tell, so it comes last in a check. */
function ensureNoBalance(exam: ProvenExamination, budget: Budget): void {
  const found = canBalance(exam.game, budget);
  ensure(found !== true, 'certificate.balancedWeights is empty, but there are such weights');
  if (found === undefined)
    throw new LeftOpen(
      'The result says that no weights on smaller groups cover all agents. The budget did not settle that.',
    );
}

export function roomForTotal({ tolerance }: AnyExamination, total: number): number {
  return Math.max(tolerance.total, tolerance.around(total));
}

export function pricesGap(exam: ProvenExamination): number {
  return exam.sign * (sum(exam.result.certificate.prices) - exam.result.value);
}

export function ensureOnlyPrices(exam: ProvenExamination): void {
  const { epsilonProof, epsilonWithSidePaymentsProof, nearestPointWeights } = exam.result.certificate;
  ensure(
    !epsilonProof && !epsilonWithSidePaymentsProof && !nearestPointWeights,
    'the certificate has evidence on payoffs, and the result has none',
  );
}

/** For a result without payoffs. */
export function checkPrices(exam: ProvenExamination, budget: Budget): string {
  const { prices } = exam.result.certificate;
  ensureOnlyPrices(exam);
  ensureLeastPrices(exam);
  if (!claimsNoBalance(exam))
    return `${PRICES_HOLD}, and no such prices have a tighter total than their ${readable(sum(prices))}.`;
  ensureNoBalance(exam, budget);
  return `${PRICES_HOLD}, and smaller groups cannot hold all agents.`;
}

export function checkCore(exam: Examination): string {
  const { coreNonEmpty, costOfStability } = exam.result;
  ensureLeastPrices(exam);
  const gap = pricesGap(exam);
  exam.ensureEqual(costOfStability, Math.max(0, gap), 'costOfStability', roomForTotal(exam, gap));
  ensure(
    coreNonEmpty
      ? costOfStability === 0
      : coreNonEmpty === false && costOfStability > 0 && gap > 0 && !claimsNoBalance(exam),
    `the core is ${coreNonEmpty ? '' : 'not '}empty, but coreNonEmpty is ${coreNonEmpty}`,
  );
  return coreNonEmpty
    ? STABLE_EXIST
    : `${NONE_STABLE} The least subsidy that would hold them all is ${readable(costOfStability)}.`;
}

/** Each agent's total weight, and the weighted sum of the values. */
export function weigh(
  exam: AnyExamination,
  claims: readonly WeightedCoalition[],
  field: string,
  game = exam.game,
): { coalitions: Coalition[]; perAgent: number[]; claimed: number } {
  const perAgent = exam.standAlone.map(() => 0);
  const coalitions = exam.listedProper(claims, field, game);
  const terms = coalitions.map((coalition, index) => {
    const [{ weight }, members] = [claims[index], game.membersOf(coalition)];
    ensure(weight > 0, () => `the weight of ${exam.nameOf(members)} in ${field} is not above 0`);
    for (const agent of members) perAgent[agent] += weight;
    return weight * game.values[coalition];
  });
  return { coalitions, perAgent, claimed: sum(terms) };
}

/**
 * What rules on whole excesses apply to. Where the core is not empty, no excess need be positive, so a union never has
 * more than its parts and the game can stand in for its cover (Huberman, 1980).
 */
export function gameForWholeExcesses(exam: Examination): PlainGame {
  return exam.result.coreNonEmpty ? exam.game : exam.ruleGame;
}

export function checkEpsilon(exam: Examination, budget: Budget): string {
  const { epsilon, withoutSidePayments, certificate, options, payoffRule } = exam.result;
  const perMember = payoffRule !== 'least-core';
  const ensureLeast = (claimed: number, field: string, groups: Group[] | undefined, proof?: EpsilonProof): void => {
    ensure(!groups === !proof, `the proof of ${field} in the certificate is ${proof ? 'out of place' : 'missing'}`);
    if (groups && proof) ensureProves(exam, proof, claimed, groups, field);
    else exam.ensureEqual(claimed, pricesGap(exam) / exam.agentCount, field);
    if (claimsNoBalance(exam)) exam.ensureEqual(claimed, 0, field);
  };
  ensure(options.sidePayments === !withoutSidePayments, 'withoutSidePayments does not agree with options.sidePayments');
  ensureLeast(
    epsilon,
    'epsilon',
    perMember && options.sidePayments ? undefined : exam.groups,
    certificate.epsilonProof,
  );

  const pooled = withoutSidePayments?.epsilonWithSidePayments ?? epsilon;
  if (withoutSidePayments) {
    const proof = certificate.epsilonWithSidePaymentsProof;
    ensureLeast(pooled, 'epsilonWithSidePayments', perMember ? undefined : [exam.everyone], proof);
    exam.ensureEqual(withoutSidePayments.epsilonIncrease, epsilon - pooled, 'epsilonIncrease');
  } else {
    ensure(!certificate.epsilonWithSidePaymentsProof, 'certificate.epsilonWithSidePaymentsProof is out of place');
  }
  if (claimsNoBalance(exam)) {
    ensureNoBalance(exam, budget);
    return 'The reason to leave counts as 0, since smaller groups cannot hold all agents.';
  }
  const best = `the most stable payoffs, ${describeEpsilon(exam, epsilon)}. No others do better`;
  return withoutSidePayments
    ? `Without side payments and with ${best}. With side payments, ${describeEpsilon(exam, pooled)}.`
    : `With ${best}.`;
}

/** See `EpsilonProof`. */
function ensureProves(exam: Examination, proof: EpsilonProof, epsilon: number, groups: Group[], field: string): void {
  const place = `the proof of ${field}`;
  const perMember = exam.result.payoffRule !== 'least-core';
  const game = perMember ? exam.game : gameForWholeExcesses(exam);
  const payoffs = exam.perAgent(proof.payoffs, place);
  ensureDivides(exam, payoffs, groups, `the payoffs in ${place}`);
  exam.ensureNone(
    exam.excessAt(payoffs, perMember, game),
    epsilon,
    (name, excess) => `in ${place}, ${name} gains ${excess}, more than ${epsilon}`,
  );

  if (claimsNoBalance(exam)) return ensure(proof.weights.length === 0, `the weights in ${place} are out of place`);
  exam.ensureEqual(epsilon, epsilonFloor(exam, proof.weights, groups, place, game), field);
}

/** The epsilon that these weights show no payoffs to go below. */
export function epsilonFloor(
  exam: Examination,
  weights: readonly WeightedCoalition[],
  groups: Group[],
  place: string,
  game = exam.game,
): number {
  const { perAgent, claimed } = weigh(exam, weights, place, game);
  const total = exam.result.payoffRule !== 'least-core' ? sum(perAgent) : sum(weights.map(({ weight }) => weight));
  ensure(Math.abs(total - 1) <= exam.tolerance.weight, `the weights in ${place} add up to ${total}, not 1`);
  // All agents share one allowance, or their errors could add up to far more than it.
  let uneven = 0;
  const given = groups.map(({ members, value }) => {
    const weight = sumAmong(members, perAgent) / members.length;
    for (const agent of members) uneven += Math.abs(perAgent[agent] - weight);
    ensure(
      uneven <= Math.min(exam.agentCount, 30) * exam.tolerance.weight,
      () => `the weights in ${place} are not balanced over ${exam.nameOf(members)}`,
    );
    return weight * value;
  });
  return claimed - sum(given);
}

interface Gains {
  listed: Coalition[];
  /** What the list is ordered by. */
  scoreOf: (coalition: Coalition) => number;
  /** Tells of the first that gains by leaving, if any does. */
  eager?: string;
}

/** The tempted groups have the right amounts, and are in order. */
export function ensureGainsListed(exam: Examination): Gains {
  const { game, tolerance } = exam;
  const payoffs = exam.payoffs();
  const { tempted, payoffRule } = exam.result;
  const listed = exam.listedProper(tempted, 'tempted');
  const gainOf = exam.excessAt(payoffs, false).of;
  const scoreOf = exam.excessAt(payoffs, payoffRule === 'weak-least-core' || payoffRule === 'per-capita-nucleolus').of;
  const room = tolerance.around(sum(payoffs.map(Math.abs)));
  listed.forEach((coalition, index) => {
    const members = game.membersOf(coalition);
    const [name, own] = [exam.nameOf(members), room + tolerance.around(game.values[coalition]) - tolerance.amount];
    const payoff = exam.sign * sumAmong(members, payoffs);
    exam.ensureEqual(tempted[index].payoff, payoff, `the payoff of ${name} in tempted`, own);
    exam.ensureEqual(tempted[index].gain, gainOf(coalition), `the gain of ${name} in tempted`, own);
    ensure(
      index === 0 || scoreOf(coalition) <= scoreOf(listed[index - 1]) + own,
      `${name} is too low on the list of tempted groups`,
    );
  });
  const eager = listed.find((coalition) => gainOf(coalition) > room);
  if (eager === undefined) return { listed, scoreOf };
  const amount = `${exam.sign > 0 ? 'gain' : 'save'} ${readable(gainOf(eager))}`;
  return { listed, scoreOf, eager: `${exam.nameOf(game.membersOf(eager))} could ${amount}` };
}

export function checkTempted(exam: Examination): string {
  const { game } = exam;
  const { listed, scoreOf, eager } = ensureGainsListed(exam);
  const last = listed.length < TEMPTED_COUNT ? -Number.MAX_VALUE / 2 : scoreOf(listed[listed.length - 1]);
  exam.ensureNone(
    { game, of: (each) => (scoreOf(each) > last && !listed.includes(each) ? scoreOf(each) : -Infinity) },
    last,
    (name) => `${name} is missing from the list of tempted groups`,
  );
  return eager === undefined
    ? 'No group gains by leaving these payoffs, and those listed come closest.'
    : `The payoffs are not stable, and the groups listed have most reason to leave. For one, ${eager}.`;
}
