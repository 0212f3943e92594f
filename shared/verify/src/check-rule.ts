// Each rule is tested by a criterion that only its own point meets, so none of the solver's programs is solved again.
import { countOfSize, maskOf, MAX_AGENTS, sizeOf } from '@ddpstar/game/coalition';
import type { ProvisionalResult, WeightedCoalition } from '@ddpstar/protocol/result';
import { sumAmong } from './amounts.ts';
import { gameForWholeExcesses, weigh } from './check-stability.ts';
import { FreeDirections, TINY } from './directions.ts';
import type { Examination, Group, Scores } from './examination.ts';
import { type Coalition, type PlainGame, properWhere } from './plain-game.ts';
import { ensure, LeftOpen } from './refutation.ts';

export function checkRule(exam: Examination): string {
  const { payoffRule, certificate } = exam.result;
  const within = exam.groups.length > 1 ? ', with each coalition dividing its own value' : '';
  const byKohlberg = (name: string): string =>
    `The payoffs are the ${name}${within}: the rule allows no change that helps a group without harming one that is at least as tempted.`;
  const nearest = (name: string): string =>
    `Of all payoffs that are as stable as can be (the ${name}), these are nearest to ${targetName(exam)}${within}.`;
  ensure(
    payoffRule === 'weak-least-core' || !certificate.nearestPointWeights,
    'certificate.nearestPointWeights is out of place',
  );
  switch (payoffRule) {
    case 'weak-least-core':
      ensureNearest(exam, true, exam.game);
      return nearest('weak least core');
    case 'least-core':
      ensureNearest(exam, false, gameForWholeExcesses(exam));
      return nearest('least core');
    case 'nucleolus':
      ensureKohlberg(exam, false, gameForWholeExcesses(exam), atTheirFloor(exam));
      return byKohlberg('nucleolus');
    case 'prenucleolus':
      ensureKohlberg(exam, false, gameForWholeExcesses(exam), []);
      return byKohlberg('prenucleolus');
    case 'per-capita-nucleolus':
      ensureKohlberg(exam, true, exam.ruleGame, atTheirFloor(exam));
      return byKohlberg('per-capita nucleolus');
    case 'shapley':
      ensureContributions(exam, 'Shapley', (size, joined) => size * countOfSize(size - 1, joined));
      return `The payoffs are the Shapley value${within}, worked out again.`;
    case 'banzhaf':
      ensure(exam.result.options.sidePayments, 'Banzhaf values cannot do without side payments');
      ensureContributions(exam, 'Banzhaf', (size) => 2 ** (size - 1));
      return 'The payoffs are the Banzhaf value, worked out again. They need not add up to the total.';
  }
}

export function checkProvisionalPayoffs(exam: Examination<ProvisionalResult>): string {
  const { standAlone, structure } = exam;
  const starts = standAlone.map(() => 0);
  for (const { members } of structure) {
    if (members.every((agent) => standAlone[agent] > -Infinity))
      for (const agent of members) starts[agent] = standAlone[agent];
  }
  withEqualSurplus(starts, structure).forEach((payoff, agent) => {
    exam.ensureEqual(exam.result.payoffs[agent], exam.sign * payoff, `the payoff of ${exam.game.agents[agent]}`);
  });
  const otherwise = standAlone.includes(-Infinity)
    ? ' A coalition with one who cannot stand alone splits equally.'
    : '';
  return `Each agent has its stand-alone value and an equal part of what its coalition gains.${otherwise}`;
}

function withEqualSurplus(starts: readonly number[], groups: readonly Group[]): number[] {
  const payoffs = [...starts];
  for (const { members, value } of groups) {
    const part = (value - sumAmong(members, starts)) / members.length;
    for (const agent of members) payoffs[agent] += part;
  }
  return payoffs;
}

function targetName({ standAlone }: Examination): string {
  return standAlone.includes(-Infinity) ? 'the equal split' : 'equal gains';
}

/** A point is the nearest if no shift that keeps the tight coalitions content brings it closer. */
function ensureNearest(exam: Examination, perMember: boolean, game: PlainGame): void {
  const { groups, standAlone } = exam;
  const { epsilon, certificate } = exam.result;
  const payoffs = exam.payoffs();
  const excess = exam.excessAt(payoffs, perMember, game);
  exam.ensureNone(
    excess,
    epsilon,
    (name, gain) =>
      `${name} gains ${gain}${perMember ? ' per member' : ''} by leaving, more than the result's epsilon allows`,
  );
  const starts = standAlone.includes(-Infinity) ? standAlone.map(() => 0) : standAlone;
  const towards = withEqualSurplus(starts, groups).map((target, agent) => target - payoffs[agent]);
  if (certificate.nearestPointWeights) return ensureHeldBack(exam, towards, excess, certificate.nearestPointWeights);
  if (exam.agentCount > MAX_AGENTS) {
    throw new LeftOpen(
      `The payoffs are as stable as can be. The result has no evidence that, of all such, they are nearest to ${targetName(exam)}.`,
    );
  }
  const free = new FreeDirections(game, groups);
  const closer = free.headway(towards, movableFrom(exam, free, excess, epsilon));
  ensure(closer <= exam.tolerance.target, `other payoffs are as stable and nearer to ${targetName(exam)}`);
}

/** The Karush-Kuhn-Tucker conditions: the weights of tight coalitions cancel the pull towards the target. */
function ensureHeldBack(exam: Examination, towards: number[], excess: Scores, claims: WeightedCoalition[]): void {
  const field = 'certificate.nearestPointWeights';
  const { coalitions, perAgent } = weigh(exam, claims, field);
  exam.ensureLegible(perAgent, field, exam.tolerance.target);
  const least = lowestAt(exam, exam.result.epsilon);
  for (const coalition of coalitions) {
    ensure(
      excess.of(coalition) >= least,
      () => `${field} lists ${exam.nameOf(exam.game.membersOf(coalition))}, which gains less than epsilon per member`,
    );
  }
  const pull = towards.map((amount, agent) => amount + perAgent[agent]);
  for (const { members } of exam.groups) {
    const mean = sumAmong(members, pull) / members.length;
    const loose = members.filter((agent) => !(Math.abs(pull[agent] - mean) <= exam.tolerance.target));
    ensure(
      loose.length === 0,
      () => `${field} does not show the payoffs of ${exam.nameOf(loose)} to be the nearest to ${targetName(exam)}`,
    );
  }
}

/** The agents that get just their stand-alone value. None may get less. */
function atTheirFloor(exam: Examination): number[] {
  return exam.payoffs().flatMap((payoff, agent) => {
    const gain = payoff - exam.standAlone[agent];
    ensure(gain >= -exam.tolerance.amount, `${exam.game.agents[agent]} would do better alone, which this rule forbids`);
    return gain <= exam.tolerance.amount ? [agent] : [];
  });
}

/** From the highest excess down: no shift may help one of the most tempted groups without harming another. */
function ensureKohlberg(exam: Examination, perMember: boolean, game: PlainGame, atFloor: number[]): void {
  const excess = exam.excessAt(exam.payoffs(), perMember, game);
  const floors = atFloor.map((agent) => game.find([agent]));
  const free = new FreeDirections(game, exam.groups);
  for (;;) {
    let level = -Infinity;
    for (let coalition = game.first; coalition < game.values.length; coalition++) {
      if (excess.of(coalition) > level && free.canChange(coalition)) level = excess.of(coalition);
    }
    if (level === -Infinity) return;
    const tight = movableFrom(exam, free, excess, level);
    const pull = exam.standAlone.map(() => 0);
    for (const coalition of tight) for (const agent of game.membersOf(coalition)) pull[agent]++;
    const helps = free.headway(pull, [...tight, ...floors]) > TINY * Math.sqrt(tight.length);
    const name = exam.nameOf(game.membersOf(tight[0]));
    ensure(!helps, `other payoffs would leave the groups as tempted as ${name} more content`);
    for (const coalition of tight) if (free.canChange(coalition)) free.fix(game.membersOf(coalition));
  }
}

/** The lowest excess that ties with this level. */
function lowestAt({ tolerance }: Examination, level: number): number {
  return level - Math.max(tolerance.around(level), tolerance.at(Math.abs(level)));
}

function movableFrom(exam: Examination, free: FreeDirections, excess: Scores, level: number): Coalition[] {
  const least = lowestAt(exam, level);
  return properWhere(excess.game, (coalition) => excess.of(coalition) >= least && free.canChange(coalition));
}

/** The mean of what an agent adds. In a group of `size`, it joins a given `joined` others once in `odds` times. */
function ensureContributions(exam: Examination, name: string, odds: (size: number, joined: number) => number): void {
  const values = exam.ruleGame.table();
  for (const { members } of exam.groups) {
    const [group, size] = [maskOf([...members]), members.length];
    for (const agent of members) {
      const others = group ^ (1 << agent);
      const added = new Float64Array(size);
      added[0] = values[1 << agent];
      for (let before = others; before !== 0; before = (before - 1) & others) {
        added[sizeOf(before)] += values[before | (1 << agent)] - values[before];
      }
      const payoff = added.reduce((total, amount, joined) => total + amount / odds(size, joined), 0);
      const what = `the ${name} value of ${exam.game.agents[agent]}`;
      exam.ensureEqual(exam.result.payoffs[agent], exam.sign * payoff, what);
    }
  }
}
