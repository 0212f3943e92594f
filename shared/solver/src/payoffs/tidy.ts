/** Rounding noise, as a share of the numbers that were added up. Far below the solver's tolerance. */
const NOISE = 4 * Number.EPSILON;

/** Turns 29.999999999999996 into 30 and 1e-17 into 0, so that answers that are round look it. */
export function tidy(amount: number, scale: number): number {
  const noise = NOISE * scale;
  if (Math.abs(amount) <= noise) return 0;
  const round = Number(amount.toPrecision(10));
  return Math.abs(round - amount) <= noise ? round : amount;
}

/** As `tidy`, but an agent that gets its stand-alone value gets exactly that, however small it is beside the rest. */
export function tidyPayoffs(payoffs: Float64Array, standAlone: Float64Array, scale: number): Float64Array {
  return payoffs.map((payoff, agent) =>
    Math.abs(payoff - standAlone[agent]) <= NOISE * scale ? standAlone[agent] : tidy(payoff, scale),
  );
}
