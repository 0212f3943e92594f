// The arithmetic of src/lp/dual-simplex.ts. A basis has `width` slots, each with a row x(mask) + slope·level >= bound.
import { addMultiple, Floats, Ints } from './simplex/vector';

// The matrix holds small whole numbers whatever the game's scale, so these thresholds can be absolute.
const LEAST_PIVOT = 1e-9;
const SHAKY_PIVOT = 1e-4;
const WEIGHT_NOISE = 1e-11;
const PIVOTS_PER_INVERSION = 100;
const MOST_WIDTH = 32;

@unmanaged
class BasicRow {
  mask: f64;
  slope: f64;
  bound: f64;
  /** Its weight under a slightly tilted objective, which breaks ties so that the method cannot cycle. NaN in an equality. */
  tilt: f64;
}

/** All that one program keeps between calls: the point with the level last, the basis, the count of pivots and the moves. */
const state = memory.data(8 * (MOST_WIDTH * (MOST_WIDTH + 5) + 2), 16);
const point = changetype<Floats>(state);
const basis = state + 8 * MOST_WIDTH;
const pivots = basis + 32 * MOST_WIDTH;
/** Per slot, the move of the point that raises its row by 1 and holds the others: the basis inverted. */
const moves = pivots + 16;
/** The rows that `invert` chooses from. */
const offered = memory.data(32 * 2 * MOST_WIDTH, 8);
/** The row last given to `express`, as a combination of the basic rows. */
const combination = changetype<Floats>(memory.data(8 * MOST_WIDTH, 8));
const free = changetype<Ints>(memory.data(4 * MOST_WIDTH, 8));
let width = 0;
let pointCost = 0.0;

/** Gives the address of the state. */
export function useSimplex(newWidth: i32, newPointCost: f64): usize {
  width = newWidth;
  pointCost = newPointCost;
  return state;
}

export function offeredRowsAt(): usize {
  return offered;
}

/** From the first `count` of the offered rows. Gives false if they hold no basis. */
export function startSimplex(count: i32): bool {
  point.clear(width);
  store<f64>(pivots, 0);
  if (!invert(count)) return false;
  refine();
  refine();
  return true;
}

/** Gives 0, or 1 if no point is feasible, or 2 if the basis has become singular. */
export function enterRow(mask: i32, slope: f64, bound: f64): i32 {
  express(mask, slope);
  const slot = leavingSlot();
  if (slot < 0) return 1;
  const pivot = combination[slot];
  const row = rowAt(basis, slot);
  const tilt = row.tilt / pivot;
  for (let other = 0; other < width; other++) rowAt(basis, other).tilt -= tilt * combination[other];
  row.mask = mask;
  row.slope = slope;
  row.bound = bound;
  row.tilt = tilt;
  pivotOn(slot);
  addMultiple(point, moveAt(slot), shortfallOf(row), width);
  store<f64>(pivots, load<f64>(pivots) + 1);
  if ((load<f64>(pivots) as i32) % PIVOTS_PER_INVERSION == 0 || pivot < SHAKY_PIVOT) {
    memory.copy(offered, basis, 32 * width);
    if (!invert(width)) return 2;
    refine();
  }
  refine();
  return 0;
}

export function weightAt(slot: i32): f64 {
  const move = moveAt(slot);
  let weight = move[width - 1];
  if (pointCost != 0) for (let agent = 0; agent < width - 1; agent++) weight += pointCost * move[agent];
  return weight;
}

// @inline
function rowAt(rows: usize, slot: i32): BasicRow {
  return changetype<BasicRow>(rows + 32 * slot);
}

// @inline
function moveAt(slot: i32): Floats {
  return changetype<Floats>(moves + 8 * slot * width);
}

// @inline
function mayLeave(slot: i32): bool {
  return !isNaN(rowAt(basis, slot).tilt) && !(combination[slot] < LEAST_PIVOT);
}

/** The ratio test: the row whose weight reaches 0 first as the entering row's weight grows. */
function leavingSlot(): i32 {
  let reach = Infinity;
  for (let slot = 0; slot < width; slot++) {
    if (mayLeave(slot)) reach = min(reach, (max(weightAt(slot), 0) + WEIGHT_NOISE) / combination[slot]);
  }
  let leaving = -1;
  let leastTilt = Infinity;
  for (let slot = 0; slot < width; slot++) {
    if (!mayLeave(slot)) continue;
    const tilt = rowAt(basis, slot).tilt / combination[slot];
    if (weightAt(slot) / combination[slot] > reach || tilt >= leastTilt) continue;
    leaving = slot;
    leastTilt = tilt;
  }
  return leaving;
}

function express(mask: i32, slope: f64): void {
  for (let slot = 0; slot < width; slot++) {
    const move = moveAt(slot);
    let sum = slope * move[width - 1];
    for (let rest = mask; rest != 0; rest &= rest - 1) sum += move[ctz(rest)];
    combination[slot] = sum;
  }
}

function pivotOn(slot: i32): void {
  const move = moveAt(slot);
  for (let index = 0; index < width; index++) move[index] /= combination[slot];
  for (let other = 0; other < width; other++) {
    if (other != slot && combination[other] != 0) addMultiple(moveAt(other), move, -combination[other], width);
  }
}

/** Gauss-Jordan elimination with partial pivoting. Rows that depend on earlier ones are passed over. */
function invert(count: i32): bool {
  moveAt(0).clear(width * width);
  for (let slot = 0; slot < width; slot++) {
    moveAt(slot)[slot] = 1;
    free[slot] = 1;
  }
  let freeCount = width;
  for (let at = 0; at < count && freeCount > 0; at++) {
    express(rowAt(offered, at).mask as i32, rowAt(offered, at).slope);
    let slot = -1;
    for (let other = 0; other < width; other++) {
      if (free[other] && (slot < 0 || abs(combination[other]) > abs(combination[slot]))) slot = other;
    }
    if (abs(combination[slot]) < WEIGHT_NOISE) continue;
    pivotOn(slot);
    memory.copy(basis + 32 * slot, offered + 32 * at, 32);
    free[slot] = 0;
    freeCount--;
  }
  return freeCount == 0;
}

/** Iterative refinement: with precise residuals the point is right to its last digits, however many pivots ran. */
function refine(): void {
  const residuals = combination;
  for (let slot = 0; slot < width; slot++) residuals[slot] = shortfallOf(rowAt(basis, slot));
  for (let index = 0; index < width; index++) {
    let correction = 0.0;
    for (let slot = 0; slot < width; slot++) correction += residuals[slot] * moveAt(slot)[index];
    point[index] += correction;
  }
}

/** As `shortfall` in src/lp/row.ts. */
function shortfallOf(row: BasicRow): f64 {
  let total = row.bound;
  let lost = 0.0;
  for (let rest = row.mask as i32, levels = row.slope; rest != 0 || levels > 0; rest &= rest - 1) {
    const term = -point[rest == 0 ? width - 1 : ctz(rest)];
    if (rest == 0) levels--;
    const sum = total + term;
    const fromTerm = sum - total;
    lost += total - (sum - fromTerm) + (term - fromTerm);
    total = sum;
  }
  return total + lost;
}
