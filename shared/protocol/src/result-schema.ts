// The one definition of a result. The comments on its fields reach the package's declarations.
import { ALGORITHMS, PAYOFF_RULES } from '@ddpstar/game/options';
import * as z from 'zod/mini';

const amount = z.number();
const amounts = z.array(amount);
const count = z.int().check(z.nonnegative());
const positive = z.int().check(z.positive());
const names = z.array(z.string());

export const valuedCoalition = z.object({ members: names, value: amount });

export const rankedStructure = z.object({ value: amount, structure: z.array(valuedCoalition) });

export const temptedCoalition = z.object({
  ...valuedCoalition.shape,
  /** What the members get together, or pay together in a cost game. */
  payoff: amount,
  /** What they would gain by leaving. Negative if they would lose. */
  gain: amount,
});

export const sidePayment = z.object({
  /** The index in `structure` of the coalition that pays. */
  from: count,
  /** The index in `structure` of the coalition that is paid. */
  to: count,
  amount,
});

export const weightedCoalition = z.object({ ...valuedCoalition.shape, weight: amount });

/**
 * Shows an epsilon to be the least, where the prices and balanced weights do not. The groups are the structure's
 * coalitions without side payments, and otherwise all agents as one. Let size(C) be 1 for `least-core`, else |C|.
 * For `least-core` without `grandCoalition`, v is the superadditive cover: a coalition's value is its best partition's.
 */
export const epsilonProof = z.object({
  /** They reach it: each group gets its value, and no proper coalition gains more than epsilon·size(C) by leaving. */
  payoffs: amounts,
  /**
   * None can do better. These proper coalitions have positive weights, with Σ weight·size(C) = 1, and all members of a
   * group have the same total weight. So Σ weight·gain(C) is the same for all payoffs that give each group its value,
   * and it equals epsilon. Empty for a single agent.
   */
  weights: z.array(weightedCoalition),
});

/** Evidence that `ddpstar verify` checks against the game, apart from the solver. */
export const certificate = z.object({
  /** Identifies the game, whatever layout it was read from. */
  gameHash: z.string(),
  /** One per agent. No coalition but the grand one is worth more (or costs less) than its members' prices. */
  prices: amounts,
  /** Each agent's coalitions have weights that add up to 1. They show that epsilon cannot be lower. */
  balancedWeights: z.array(weightedCoalition),
  /** For `epsilon`. Present for `least-core`, and for every rule without side payments. */
  epsilonProof: z.optional(epsilonProof),
  /** For `epsilonWithSidePayments`. Present for `least-core` without side payments. */
  epsilonWithSidePaymentsProof: z.optional(epsilonProof),
  /**
   * Above 30 agents: shows the payoffs to be the nearest point of the weak least core. These proper coalitions gain
   * exactly epsilon per member, and have positive weights. An agent's payoff, less its stand-alone value (0 for all, if
   * any cannot stand alone) and less the weights of its coalitions, is the same throughout each group of `EpsilonProof`.
   */
  nearestPointWeights: z.optional(z.array(weightedCoalition)),
});

export const roundStats = z.object({
  name: z.string(),
  /** Per actor: coalitions evaluated or scanned, splits added up, or search steps, as fits the round. */
  work: amounts,
  /** The time that the slowest actor took. */
  milliseconds: amount,
});

/**
 * How the answer was reached. Unlike the rest of a result, this may differ from run to run.
 * Up to 30 agents each is an actor. Above that, 16 actors share the work.
 */
export const stats = z.object({
  algorithm: z.enum(ALGORITHMS),
  /** Per actor: the splits that it answered for. */
  splitOperations: amounts,
  /** Per actor: the splits that it really added up. */
  splitsEvaluated: amounts,
  /** |W|. Null unless the whole cover was computed. */
  synergyCoalitions: z.nullable(count),
  /** The coalitions left after pruning by prices. Null if no search over them was needed. */
  survivors: z.nullable(count),
  /** Whether the pruned algorithm's search ran out of budget, and fell back on rounds of splits. */
  fellBack: z.boolean(),
  /** The first 500. One more entry adds up all that follow, and its name says how many those are. */
  rounds: z.array(roundStats),
});

const common = {
  formatVersion: z.literal(1),
  agents: names,
  /** In a cost game every amount is a cost. */
  sense: z.enum(['profit', 'cost']),
  /** The sum of the values in `structure`. */
  value: amount,
  structure: z.array(valuedCoalition),
  /**
   * With `best`: that many distinct structures, or all if there are fewer. Best first, and the first is the result's
   * own. In a provisional result they are only the best that were found in time.
   */
  ranked: z.optional(z.array(rankedStructure)),
  /** What each agent earns or pays alone. Null for one that cannot stand alone. */
  standAlone: z.array(z.nullable(amount)),
  /** The options that decide what was asked, for `verify` and `explain`. */
  options: z.object({
    grandCoalition: z.boolean(),
    sidePayments: z.boolean(),
    maxSize: z.nullable(positive),
    /** This and the rest are present only where they were given, in a rules file too. */
    minSize: z.optional(positive),
    groups: z.optional(positive),
    minGroups: z.optional(positive),
    maxGroups: z.optional(positive),
    together: z.optional(z.array(names)),
    apart: z.optional(z.array(names)),
    best: z.optional(positive),
    pairs: z.optional(z.literal(true)),
    modularity: z.optional(z.literal(true)),
  }),
  stats,
};

/** Results of version 0.1 have no status. */
const status = <Status extends string>(name: Status): z.ZodMiniDefault<z.ZodMiniLiteral<Status>> =>
  z._default(z.literal(name), name as z.core.util.NoUndefined<Status>);

const proven = {
  ...common,
  status: status('optimal'),
  optimal: z.literal(true),
  /** Equal to `value`. */
  bound: amount,
  gap: z.literal(0),
  /** Differences of up to this amount count as ties. */
  tolerance: amount,
  certificate,
  /** What all agents decided: f1[N], f2[N], v(N) (null if forbidden) and the 1-based number of the bal agent. */
  grand: z.object({ f1: z.array(names), f2: amount, value: z.nullable(amount), bal: count }),
};

export const structureResult = z.object({ ...proven, payoffRule: z.literal('none') });

export const fullResult = z.object({
  ...proven,
  payoffRule: z.enum(PAYOFF_RULES.filter((rule) => rule !== 'none')),
  /** In the order of `agents`. They add up to `value`, under every rule but `banzhaf`. */
  payoffs: amounts,
  /** That of the rule for `least-core` (not per member), otherwise the weak least core's (per member). */
  epsilon: amount,
  /** Only where the least epsilon is not known: it lies between these. `epsilon` is the upper one, which the payoffs reach. */
  epsilonBounds: z.optional(z.tuple([amount, amount])),
  /** Null only where `epsilonBounds` leave it open. */
  coreNonEmpty: z.nullable(z.boolean()),
  /** With `epsilonBounds`: a subsidy that is enough, but may not be the least. */
  costOfStability: amount,
  /** Present if side payments were ruled out: what that costs in stability. */
  withoutSidePayments: z.optional(
    z.object({
      /** What `epsilon` would be with side payments. */
      epsilonWithSidePayments: amount,
      /** How much higher `epsilon` is without them. */
      epsilonIncrease: amount,
    }),
  ),
  /** The transfers between the structure's coalitions that the payoffs imply. */
  sidePayments: z.array(sidePayment),
  /**
   * The coalitions with the most reason to leave, the most tempted first: by gain per member for `weak-least-core` and
   * `per-capita-nucleolus`, otherwise by gain. Of coalitions that tie for the last places, any may be listed.
   */
  tempted: z.array(temptedCoalition),
  /** In a game of three agents: every permitted coalition but the grand one, from which the report draws the core. */
  coalitions: z.optional(z.array(valuedCoalition)),
});

const provisional = {
  ...common,
  status: status('provisional'),
  optimal: z.literal(false),
  /** No structure earns more, or costs less. Null if time ran out before every coalition had a value. */
  bound: z.nullable(amount),
  /** The distance from `value` to `bound`. */
  gap: z.nullable(amount),
};

export const provisionalStructure = z.object({ ...provisional, payoffRule: z.literal('none') });

export const provisionalResult = z.object({
  ...provisional,
  /**
   * Each coalition divides its own value: stand-alone values, plus equal parts of the surplus. One with a member that
   * cannot stand alone divides it equally.
   */
  payoffRule: z.literal('equal-surplus'),
  payoffs: amounts,
});

export const resultSchema = z.discriminatedUnion('optimal', [
  z.discriminatedUnion('payoffRule', [fullResult, structureResult]),
  z.discriminatedUnion('payoffRule', [provisionalResult, provisionalStructure]),
]);
