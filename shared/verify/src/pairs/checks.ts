// The checks of prices and payoffs in a pairwise game. Each does what is cheap first, since its search may be left open.
import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { readable } from '@ddpstar/game/text';
import { sum } from '../amounts.ts';
import { Budget } from '../budget.ts';
import { checkRule } from '../check-rule.ts';
import {
  checkCore,
  checkEpsilon,
  checkTempted,
  describeEpsilon,
  ensureGainsListed,
  ensureOnlyPrices,
  ensureTolerance,
  epsilonFloor,
  NONE_STABLE,
  PRICES_HOLD,
  pricesGap,
  roomForTotal,
  STABLE_EXIST,
  TEMPTED_COUNT,
  weighBalanced,
} from '../check-stability.ts';
import { ensureDivides } from '../check-structure.ts';
import { Examination, type ProvenExamination } from '../examination.ts';
import { ensure, LeftOpen, Refutation } from '../refutation.ts';
import type { Pairs } from './plain-pairs.ts';
import { canBalanceUnits } from './units.ts';

const MOST_TIGHT = 20_000;
const TOO_LONG = 'was too long for its budget. Raise --effort.';

export class PairChecks {
  /** The prices that were searched, and whether they were proved to cover. */
  private readonly searched: { prices: number[]; isProved: boolean }[] = [];

  constructor(
    private readonly pairs: Pairs,
    private readonly effort?: number,
  ) {}

  prices(exam: ProvenExamination): string {
    ensureOnlyPrices(exam);
    ensureTolerance(exam);
    const least = this.leastTotal(exam);
    this.ensurePricesCover(exam);
    const [total, room] = [sum(exam.result.certificate.prices), roomForTotal(exam, exam.result.value)];
    return Math.abs(exam.sign * total - least) <= room && exam.result.certificate.balancedWeights.length > 0
      ? `${PRICES_HOLD}, and no such prices have a tighter total than their ${readable(total)}.`
      : `${PRICES_HOLD}. Other such prices may have a tighter total than their ${readable(total)}.`;
  }

  tempted(exam: Examination): string {
    const { listed, scoreOf, eager } = ensureGainsListed(exam);
    if (exam.agentCount > MAX_AGENTS) {
      const known = 'The gains listed are right. They are those of the most tempted groups that were met';
      return eager ? `${known}, and the payoffs are not stable: ${eager}.` : `${known}.`;
    }
    const isShort = listed.length < TEMPTED_COUNT;
    const last = isShort ? 0 : scoreOf(listed[listed.length - 1]);
    const prices = exam.payoffs().map((payoff) => payoff + last + exam.tolerance.around(last));
    const wanted = { below: isShort ? Infinity : 0, most: listed.length + 1, groupPrice: 0, isConnected: false };
    const { coalitions, completeBelow } = this.pairs.pricer.cheapest(prices, wanted, new Budget(this.effort));
    const said = checkTempted(new Examination(this.pairs.including(coalitions), exam.result));
    if (completeBelow >= wanted.below) return said;
    throw new LeftOpen(`The gains listed are right. The search for groups that are more tempted ${TOO_LONG}`);
  }

  core(exam: Examination): string {
    const said = exam.agentCount > MAX_AGENTS ? this.boundedCore(exam) : checkCore(exam);
    this.ensurePricesCover(exam);
    return said;
  }

  epsilon(exam: Examination): string {
    const { epsilon, certificate } = exam.result;
    const said = exam.agentCount > MAX_AGENTS ? this.boundedEpsilon(exam) : checkEpsilon(exam, new Budget(this.effort));
    const { epsilonProof } = certificate;
    if (epsilonProof) this.ensureReach(exam, exam.perAgent(epsilonProof.payoffs, 'the proof of epsilon'), epsilon);
    this.ensurePricesCover(exam);
    return said;
  }

  rule(exam: Examination): string {
    const { payoffRule, epsilon, certificate } = exam.result;
    ensure(!certificate.nearestPointWeights, 'certificate.nearestPointWeights is out of place');
    if (payoffRule === 'shapley') return this.shapley(exam);
    this.ensureReach(exam, exam.payoffs(), epsilon);
    if (exam.agentCount > MAX_AGENTS)
      return `With these payoffs, ${describeEpsilon(exam, epsilon)}. Others may do as well.`;

    // Only the coalitions that gain all of epsilon hold the payoffs in place, and some of them may be enough.
    const prices = exam.payoffs().map((payoff) => payoff + epsilon - 2 * exam.tolerance.around(epsilon));
    const wanted = { below: 0, most: MOST_TIGHT, groupPrice: 0, isConnected: this.pairs.pricer.units.minSize === 1 };
    const { coalitions, completeBelow } = this.pairs.pricer.cheapest(prices, wanted, new Budget(this.effort));
    try {
      return checkRule(new Examination(this.pairs.including(coalitions), exam.result));
    } catch (error) {
      if (completeBelow >= 0 || !(error instanceof Refutation)) throw error;
      throw new LeftOpen(
        'The payoffs are as stable as can be. Too many groups tie to show that, of all such, they are the most even.',
      );
    }
  }

  /** Each pair's weight goes in halves to its two agents. */
  private shapley(exam: Examination): string {
    const { agentCount, weights, own, divisor } = this.pairs.stated;
    const { minSize, count } = this.pairs.pricer.units;
    ensure(minSize === 1 && count === agentCount, 'the rules forbid coalitions that the Shapley value needs');
    own.forEach((amount, agent) => {
      const value = (amount + sum(weights.subarray(agent * agentCount, (agent + 1) * agentCount)) / 2) / divisor;
      exam.ensureEqual(exam.result.payoffs[agent], value, `the Shapley value of ${exam.game.agents[agent]}`);
    });
    return 'The payoffs are the Shapley value: each agent has half of each of its pairs.';
  }

  /** No prices that cover add up to less. Where they can fall without end, epsilon counts as 0, and this is the value. */
  private leastTotal(exam: ProvenExamination): number {
    const { units } = this.pairs.pricer;
    if (exam.result.certificate.balancedWeights.length > 0) return weighBalanced(exam);
    ensure(exam.structure.length === 1, 'certificate.balancedWeights is empty');
    return canBalanceUnits(units) ? units.alone + units.losses : exam.everyone.value;
  }

  private boundedCore(exam: Examination): string {
    const { coreNonEmpty, costOfStability, epsilonBounds } = exam.result;
    ensureTolerance(exam);
    const [low, high] = [this.leastTotal(exam) - exam.everyone.value, pricesGap(exam)];
    const room = roomForTotal(exam, high);
    exam.ensureEqual(costOfStability, Math.max(0, high), 'costOfStability', room);
    ensure(coreNonEmpty !== null || !!epsilonBounds, 'coreNonEmpty is null, but epsilon is given as exact');
    ensure(
      coreNonEmpty ? costOfStability === 0 : costOfStability > 0 && (coreNonEmpty === null ? low <= room : low > 0),
      `coreNonEmpty is ${coreNonEmpty}, which is not what the prices and weights show`,
    );
    if (coreNonEmpty) return STABLE_EXIST;
    const subsidy = `A subsidy of ${readable(costOfStability)} would hold every group`;
    return coreNonEmpty === null
      ? `The result leaves open whether stable payoffs exist. ${subsidy}.`
      : `${NONE_STABLE} ${subsidy}${high - low <= room ? ', and no smaller one' : ''}.`;
  }

  private boundedEpsilon(exam: Examination): string {
    const { epsilon, epsilonBounds, withoutSidePayments, certificate, options } = exam.result;
    const { epsilonProof } = certificate;
    ensure(
      options.sidePayments === !withoutSidePayments,
      'withoutSidePayments does not agree with options.sidePayments',
    );
    ensure(options.sidePayments === !epsilonProof, 'certificate.epsilonProof does not agree with options.sidePayments');
    ensure(!certificate.epsilonWithSidePaymentsProof, 'certificate.epsilonWithSidePaymentsProof is out of place');
    const pooled = withoutSidePayments?.epsilonWithSidePayments ?? epsilon;
    exam.ensureEqual(
      pooled,
      pricesGap(exam) / exam.agentCount,
      withoutSidePayments ? 'epsilonWithSidePayments' : 'epsilon',
    );
    exam.ensureEqual(withoutSidePayments?.epsilonIncrease ?? 0, epsilon - pooled, 'epsilonIncrease');

    let floor = (this.leastTotal(exam) - exam.everyone.value) / exam.agentCount;
    if (epsilonProof) {
      const place = 'the proof of epsilon';
      ensureDivides(exam, exam.perAgent(epsilonProof.payoffs, place), exam.groups, `the payoffs in ${place}`);
      if (epsilonProof.weights.length > 0)
        floor = Math.max(floor, epsilonFloor(exam, epsilonProof.weights, exam.groups, place));
    }
    const [low, high] = epsilonBounds ?? [epsilon, epsilon];
    const room = exam.tolerance.around(floor);
    ensure(high === epsilon && low <= high, 'epsilonBounds must rise to epsilon');
    ensure(low <= floor + room, `epsilon is said to be at least ${low}, but the weights show only ${floor}`);
    ensure(high >= floor - room, `epsilon is given as ${high}, but is at least ${floor}`);
    const limit = epsilonBounds ? `At the very best, ${describeEpsilon(exam, low)}` : 'No others do better';
    return `With the most stable payoffs found, ${describeEpsilon(exam, epsilon)}. ${limit}.`;
  }

  private ensurePricesCover(exam: ProvenExamination): void {
    const prices = exam.perAgent(exam.result.certificate.prices, 'certificate.prices');
    this.ensureCover(exam, prices, (name, excess) => `${name} beats its members' prices by ${excess}`);
  }

  private ensureReach(exam: Examination, payoffs: number[], epsilon: number): void {
    const prices = payoffs.map((payoff) => payoff + epsilon);
    this.ensureCover(exam, prices, (name, excess) => `${name} gains ${excess} more by leaving than epsilon allows`);
  }

  private ensureCover(
    exam: ProvenExamination,
    prices: number[],
    complaint: (name: string, by: number) => string,
  ): void {
    const { pricer } = this.pairs;
    const room = exam.tolerance.amount;
    exam.ensureNone(exam.excessAt(prices, false), 0, complaint);
    let search = this.searched.find(
      (earlier) => sum(earlier.prices.map((price, agent) => Math.abs(price - prices[agent]))) <= room,
    );
    if (!search) {
      const wanted = { below: -room, most: 1, groupPrice: 0, isConnected: pricer.units.minSize === 1 };
      const { coalitions, least } = pricer.cheapest(prices, wanted, new Budget(this.effort));
      const game = this.pairs.including(coalitions);
      exam.ensureNone(exam.excessAt(prices, false, game), 0, complaint);
      this.searched.push((search = { prices, isProved: least >= -2 * room }));
    }
    if (!search.isProved)
      throw new LeftOpen(`The amounts agree. The search for a group that earns more than they allow ${TOO_LONG}`);
  }
}
