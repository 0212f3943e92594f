/**
 * The solver's one tolerance: differences of up to this share of the game's scale count as ties.
 * The scale is the largest of |v({i})| and v(C), so a huge penalty on a coalition does not blur the other values.
 */
export const RELATIVE_TOLERANCE = 1e-12;
