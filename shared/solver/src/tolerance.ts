/**
 * The solver's one tolerance: differences of up to this share of the game's scale count as ties.
 * The scale is the largest of |v({i})| and v(C), so a huge penalty on a coalition does not blur the other values.
 */
export const RELATIVE_TOLERANCE = 1e-12;

/** What a game's numbers allow the solver to tell apart. */
export interface Precision {
  scale: number;
  /** One structure beats another only by more than this. It is 0 for whole numbers, whose sums are exact. */
  tie: number;
  /** A better structure is better by at least this. */
  step: number;
}

/** `divisor` divides every value, or is NaN if some value is not whole. */
export function precisionOf(agentCount: number, scale: number, divisor: number): Precision {
  const tolerance = RELATIVE_TOLERANCE * scale;
  if (Number.isNaN(divisor) || scale > Number.MAX_SAFE_INTEGER)
    return { scale, tie: tolerance, step: Math.max(tolerance, Number.MIN_VALUE) };
  // The divisor ignores penalties past 2^53, which only a game of this scale could make up for.
  const trusted = 2 * agentCount * scale <= Number.MAX_SAFE_INTEGER;
  return { scale, tie: 0, step: trusted ? Math.max(1, divisor) : 1 };
}
