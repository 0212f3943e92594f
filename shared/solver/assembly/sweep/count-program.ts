// The least slack of a fractional partition, under limits on how many of its coalitions gain at least some amounts.
// A primal simplex with a dense inverse, which pivots on a shortlist between passes over all columns. Its bound is worked
// out from its prices alone, so it need not be trusted.
import { addMultiple, Floats, Ints } from '../simplex/vector';
import { take, vector, zeros } from './arena';
import { agentCount, Columns, gains, loadSums, masks, slacks, sumOver } from './candidates';

/** What a row costs that no column fills, in units. So the program always has a solution. */
const UNFILLED_COST = 64.0;
const LEAST_GAIN = 1e-9;
const LEAST_PIVOT = 1e-7;
/** The rows' totals differ by about this much, so that the simplex does not cycle. */
const PERTURBATION = 1e-10;
const MOST_PIVOTS = 2000;
const PICKS_PER_PASS = 64;
const SHORTLIST_LENGTH = 256;
const NO_COLUMN = -1;

/** Of the last `solve`. A partition that keeps the limits has this much slack, and that of its columns on top. */
export let floor = 0.0;
export let programWork = 0.0;

const prices = changetype<Floats>(memory.data(8 * 64, 16));
const entering = changetype<Floats>(memory.data(8 * 64, 16));
/** The limits that have a price, and what that takes off the slack of a column that counts. */
const pricedGains = changetype<Floats>(memory.data(8 * 32, 8));
const rebates = changetype<Floats>(memory.data(8 * 32, 8));
let pricedCount = 0;
let lowest = 0.0;

/** Its rows are the agents and then the limits: side * (the count of columns with that gain or more) >= side * count. */
@unmanaged
export class Program {
  size: i32;
  /** About the most slack that matters. */
  unit: f64;
  limitGains: Floats;
  limitSides: Floats;
  limitCounts: Floats;
  inverse: Floats;
  basis: Ints;
  costs: Floats;
  shares: Floats;
  /** A ring. */
  shortlist: Ints;
  picked: i32;

  @inline
  row(index: i32): Floats {
    return changetype<Floats>(changetype<usize>(this.inverse) + 8 * index * this.size);
  }
}

/** With every row unfilled. */
export function newProgram(size: i32, unit: f64): Program {
  const program = changetype<Program>(take(offsetof<Program>()));
  program.size = size;
  program.unit = unit;
  program.limitGains = vector<f64>(size);
  program.limitSides = vector<f64>(size);
  program.limitCounts = vector<f64>(size);
  program.inverse = zeros<f64>(size * size);
  program.basis = vector<i32>(size);
  program.costs = vector<f64>(size);
  program.shares = vector<f64>(size);
  program.shortlist = vector<i32>(SHORTLIST_LENGTH);
  program.picked = 0;
  for (let row = 0; row < size; row++) {
    const root = sqrt(row + Math.PI);
    program.row(row)[row] = 1;
    program.basis[row] = NO_COLUMN;
    program.costs[row] = UNFILLED_COST * unit;
    program.shares[row] = 1 + PERTURBATION * (1 + root - trunc(root));
  }
  return program;
}

/** A copy that goes on from this solution, with one more limit, which the solution breaks. */
export function withLimit(program: Program, gain: f64, side: f64, count: f64): Program {
  const size = program.size;
  const next = newProgram(size + 1, program.unit);
  next.limitGains.copy(program.limitGains, size);
  next.limitSides.copy(program.limitSides, size);
  next.limitCounts.copy(program.limitCounts, size);
  next.basis.copy(program.basis, size);
  next.costs.copy(program.costs, size);
  next.shares.copy(program.shares, size);
  next.shortlist.copy(program.shortlist, SHORTLIST_LENGTH);
  next.picked = program.picked;
  next.limitGains[size] = gain;
  next.limitSides[size] = side;
  next.limitCounts[size] = count;
  next.shares[size] = side * count;
  for (let row = 0; row < size; row++) {
    next.row(row).copy(program.row(row), size);
    if (program.basis[row] == NO_COLUMN || gains[program.basis[row]] < gain) continue;
    next.shares[size] -= side * program.shares[row];
    addMultiple(next.row(size), program.row(row), -side, size);
  }
  return next;
}

/** Of the coalition in one row of the solution. 0 if there is none. */
export function shareAt(program: Program, row: i32): f64 {
  return program.basis[row] == NO_COLUMN ? 0 : program.shares[row];
}

export function gainAt(program: Program, row: i32): f64 {
  return program.basis[row] == NO_COLUMN ? 0 : gains[program.basis[row]];
}

/** Solves it over these columns. Sets `floor`, and their slacks at its prices. */
export function solve(program: Program, given: Columns): void {
  programWork = 0;
  for (let pivots = 0, picked = -1; picked < program.picked && pivots < MOST_PIVOTS; pivots++) {
    setPrices(program);
    for (; pivots < MOST_PIVOTS && pivot(program); pivots++) {
      setPrices(program);
      programWork += 2 * SHORTLIST_LENGTH;
    }
    picked = program.picked;
    lowest = 0;
    const run = given.count / PICKS_PER_PASS + 1;
    for (let from = 0; from < given.count; from += run) priceRun(program, given, from, min(from + run, given.count));
    programWork += given.count;
  }
  floor = floorOf(program);
  if (isFinite(floor)) return;
  floor = 0;
  for (let at = 0; at < given.count; at++) given.slacks[at] = slacks[given.columns[at]];
}

/** Fills in the slacks, and puts the best column on the shortlist if it is worth entering. */
function priceRun(program: Program, given: Columns, from: i32, end: i32): void {
  const columns = given.columns;
  const ownSlacks = given.slacks;
  let pick = NO_COLUMN;
  let least = 0.0;
  for (let at = from; at < end; at++) {
    const slack = slackOf(columns[at]);
    ownSlacks[at] = slack > 0 ? slack : 0;
    if (!(slack < least)) continue;
    least = slack;
    pick = columns[at];
  }
  lowest = min(lowest, least);
  if (least < -2 * LEAST_GAIN * program.unit) program.shortlist[program.picked++ % SHORTLIST_LENGTH] = pick;
}

// @inline
function slackOf(column: i32): f64 {
  let slack = slacks[column] - sumOver(masks[column]);
  const gain = gains[column];
  for (let at = 0; at < pricedCount; at++) slack -= rebates[at] * ((gain >= pricedGains[at]) as i32 as f64);
  return slack;
}

/** A limit with a negative price counts for nothing, here as in `slackOf`. */
function floorOf(program: Program): f64 {
  const most = agentCount as f64;
  let total = most * lowest;
  let magnitude = program.unit - most * lowest;
  for (let row = 0; row < program.size; row++) {
    const price = prices[row];
    total += row < agentCount ? price : max(0, price) * program.limitSides[row] * program.limitCounts[row];
    magnitude += abs(price) * (row < agentCount ? 1 : most);
  }
  return total - 4 * program.size * F64.EPSILON * magnitude;
}

function setPrices(program: Program): void {
  const size = program.size;
  prices.clear(size);
  for (let row = 0; row < size; row++) addMultiple(prices, program.row(row), program.costs[row], size);
  loadSums(prices);
  pricedCount = 0;
  for (let row = agentCount; row < size; row++) {
    if (!(prices[row] > 0)) continue;
    pricedGains[pricedCount] = program.limitGains[row];
    rebates[pricedCount++] = program.limitSides[row] * prices[row];
  }
}

/** Lets a limit go slack, or brings in the best column of the shortlist. Gives whether there was one. */
function pivot(program: Program): bool {
  const size = program.size;
  let least = -LEAST_GAIN * program.unit;
  entering.clear(size);
  for (let row = agentCount; row < size; row++) {
    if (!(prices[row] < least)) continue;
    addEntry(program, row, -1);
    return enter(program, NO_COLUMN);
  }
  let column = NO_COLUMN;
  for (let at = 0, end = min(program.picked, SHORTLIST_LENGTH); at < end; at++) {
    const slack = slackOf(program.shortlist[at]);
    if (!(slack < least)) continue;
    least = slack;
    column = program.shortlist[at];
  }
  if (column == NO_COLUMN) return false;
  for (let rest = masks[column]; rest != 0; rest &= rest - 1) addEntry(program, ctz(rest), 1);
  for (let row = agentCount; row < size; row++) {
    if (gains[column] >= program.limitGains[row]) addEntry(program, row, program.limitSides[row]);
  }
  return enter(program, column);
}

function addEntry(program: Program, at: i32, entry: f64): void {
  for (let row = 0; row < program.size; row++) entering[row] += entry * program.row(row)[at];
}

function enter(program: Program, column: i32): bool {
  const size = program.size;
  const shares = program.shares;
  let leaving = -1;
  let share = Infinity;
  for (let row = 0; row < size; row++) {
    if (!(entering[row] > LEAST_PIVOT && shares[row] < share * entering[row])) continue;
    leaving = row;
    share = shares[row] / entering[row];
  }
  if (leaving < 0) return false;
  const pivotRow = program.row(leaving);
  for (let at = 0; at < size; at++) pivotRow[at] /= entering[leaving];
  for (let row = 0; row < size; row++) {
    if (row == leaving || entering[row] == 0) continue;
    shares[row] = max(0, shares[row] - share * entering[row]);
    addMultiple(program.row(row), pivotRow, -entering[row], size);
  }
  shares[leaving] = share;
  program.basis[leaving] = column;
  program.costs[leaving] = column == NO_COLUMN ? 0 : slacks[column];
  return true;
}
