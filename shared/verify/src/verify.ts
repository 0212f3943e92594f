import type { ProvisionalResult } from '@ddpstar/protocol/result';
import { rounded } from './amounts.ts';
import { Budget } from './budget.ts';
import { type Challenge, challengeTo, checkNoStructure, checkOptimality } from './check-optimality.ts';
import { checkRanking } from './check-ranking.ts';
import { checkProvisionalPayoffs, checkRule } from './check-rule.ts';
import { checkCore, checkEpsilon, checkPrices, checkTempted } from './check-stability.ts';
import { checkGame, checkGrandDecision, checkPartition, checkSidePayments, checkSums } from './check-structure.ts';
import { type AnyExamination, Examination, hasPayoffs, type ProvenExamination, someOf } from './examination.ts';
import { PairChecks } from './pairs/checks.ts';
import type { PlainGame } from './plain-game.ts';
import { LeftOpen, Refutation } from './refutation.ts';
import type { Claimed } from './shape.ts';

export interface Finding {
  outcome: 'proved' | 'failed' | 'not proved';
  subject: string;
  detail: string;
}

export type Check = [subject: string, check: () => string];

/**
 * Checks every claim in turn, and ends at the first that fails, since later checks build on earlier ones.
 * `effort` multiplies the budget of each search that has one.
 */
export function* verify(game: PlainGame, { result, unknownFields }: Claimed, effort?: number): Generator<Finding> {
  const unproved: [string, string][] = [];
  if (!result.optimal) {
    unproved.push([
      'Optimality',
      'The run was stopped early. Its result has no fingerprint of the game, no evidence for its bound and no claim on stability.',
    ]);
  } else if (result.options.grandCoalition) {
    unproved.push(['Optimality', 'The result keeps all agents together. Another structure may do better.']);
  }
  const exam = new Examination(game, result);
  if (result.optimal && exam.tolerance.isBlurred) {
    const room = rounded(exam.tolerance.amount, 2);
    unproved.push([
      'Precision',
      `Prices or payoffs are as large as a penalty, so they were checked only to within ${room}. Forbid what the penalty stands for.`,
    ]);
  }
  unproved.push(['Stats', 'Timings and counts of work are no part of the answer, and need no proof.']);
  if (unknownFields.length > 0) unproved.push(['Other fields', `This version does not know ${someOf(unknownFields)}.`]);

  yield* findingsOf(checksOf(exam, effort), unproved);
}

export function* findingsOf(checks: Iterable<Check>, unproved: [string, string][]): Generator<Finding> {
  for (const check of checks) {
    const finding = findingOf(check);
    yield finding;
    if (finding.outcome === 'failed') return;
  }
  for (const [subject, detail] of unproved) yield { outcome: 'not proved', subject, detail };
}

/** For the claim that a game has no structure at all. */
export function verifyNoStructure(game: PlainGame, effort?: number): Finding {
  return findingOf(['No structure', () => checkNoStructure(game, new Budget(effort))]);
}

const isProven = (exam: AnyExamination): exam is ProvenExamination => exam.result.optimal;
const isFull = (exam: AnyExamination): exam is Examination => exam.result.optimal && hasPayoffs(exam);
const isProvisional = (exam: AnyExamination): exam is Examination<ProvisionalResult> =>
  exam.result.payoffRule === 'equal-surplus';

function* checksOf(exam: AnyExamination, effort?: number): Generator<Check> {
  yield ['Game', () => checkGame(exam)];
  yield ['Partition', () => checkPartition(exam)];
  if (hasPayoffs(exam)) yield ['Sums', () => checkSums(exam)];
  if (isProvisional(exam)) yield ['Rule', () => checkProvisionalPayoffs(exam)];
  const isRanked = exam.result.ranked !== undefined || exam.result.options.best !== undefined;
  if (!isProven(exam)) {
    if (isRanked) yield ['Ranking', () => checkRanking(exam)];
    return;
  }
  const full = isFull(exam) ? exam : undefined;
  if (full) yield ['Side payments', () => checkSidePayments(full)];
  yield ['Grand decision', () => checkGrandDecision(exam)];
  const checks = exam.game.pairs ? new PairChecks(exam.game.pairs, effort) : plainChecks(effort);
  if (full) yield ['Tempted groups', () => checks.tempted(full)];
  yield full ? ['Core', () => checks.core(full)] : ['Prices', () => checks.prices(exam)];
  let shared: Challenge | undefined;
  const challenge = (): Challenge => (shared ??= challengeTo(exam, new Budget(effort)));
  if (!exam.result.options.grandCoalition) yield ['Optimality', () => checkOptimality(exam, challenge())];
  if (isRanked) yield ['Ranking', () => checkRanking(exam, challenge())];
  if (full) yield ['Epsilon', () => checks.epsilon(full)];
  if (full) yield ['Rule', () => checks.rule(full)];
}

/** For a game that holds all its values. */
function plainChecks(effort?: number): Pick<PairChecks, keyof PairChecks> {
  return {
    tempted: checkTempted,
    core: checkCore,
    prices: (exam) => checkPrices(exam, new Budget(effort)),
    epsilon: (exam) => checkEpsilon(exam, new Budget(effort)),
    rule: checkRule,
  };
}

function findingOf([subject, check]: Check): Finding {
  try {
    return { outcome: 'proved', subject, detail: check() };
  } catch (error) {
    return error instanceof LeftOpen
      ? { outcome: 'not proved', subject, detail: error.message }
      : failure(subject, error);
  }
}

export function failure(subject: string, error: unknown): Finding {
  if (error instanceof Refutation) return { outcome: 'failed', subject, detail: error.message };
  throw error;
}
