// Keeps the `limit` coalitions of largest excess, and of equals the earliest. src/scan/shortlist.ts is its other half.
import { nextAbove } from './scan';

let masks: usize = 0;
let values: usize = 0;
let excesses: usize = 0;
let spare: usize = 0;
let limit = 0;
let length = 0;
let floor = 0.0;

/** `room` has 28 bytes for each of twice `newLimit` coalitions. It starts with their values, and then their masks. */
export function openShortlist(room: usize, newLimit: i32, newFloor: f64): void {
  limit = newLimit;
  floor = newFloor;
  length = 0;
  values = room;
  masks = room + 16 * limit;
  excesses = room + 24 * limit;
  spare = room + 40 * limit;
}

export function shortlistFloor(): f64 {
  return floor;
}

export function offer(mask: i32, value: f64, excess: f64): void {
  if (!(excess > floor)) return;
  put(length++, mask, value, excess);
  if (length == 2 * limit) trim();
}

/**
 * Offers `first` + i at values[i], with the excess values[i] - prices[i] - base. Unless `alone` is 0, it passes over an i
 * with a bit b for which values[i] <= values[i without b] + alone[b].
 */
export function offerBlock(block: usize, prices: usize, count: i32, base: f64, first: i32, alone: usize): void {
  for (let index = 0; (index = nextAbove(block, prices, index, count, base, floor)) < count; index++) {
    const value = load<f64>(block + 8 * index);
    let rest = alone == 0 ? 0 : index;
    while (rest != 0 && value > load<f64>(block + 8 * (index ^ (rest & -rest))) + load<f64>(alone + 8 * ctz(rest))) {
      rest &= rest - 1;
    }
    if (rest == 0) offer(first + index, value, value - load<f64>(prices + 8 * index) - base);
  }
}

/** Returns its length. */
export function finishShortlist(): i32 {
  if (length >= limit) trim();
  return length;
}

function put(place: i32, mask: i32, value: f64, excess: f64): void {
  store<i32>(masks + 4 * place, mask);
  store<f64>(values + 8 * place, value);
  store<f64>(excesses + 8 * place, excess);
}

function trim(): void {
  memory.copy(spare, excesses, 8 * length);
  floor = selected(length - limit);
  let equals = limit;
  for (let at = 0; at < length; at++) equals -= (load<f64>(excesses + 8 * at) > floor) as i32;
  let kept = 0;
  for (let at = 0; at < length; at++) {
    const excess = load<f64>(excesses + 8 * at);
    if (excess < floor || (excess == floor && equals-- <= 0)) continue;
    put(kept++, load<i32>(masks + 4 * at), load<f64>(values + 8 * at), excess);
  }
  length = kept;
}

/** What would stand at this place if `spare` were sorted (Hoare's selection). */
function selected(place: i32): f64 {
  const wanted = spare + 8 * place;
  for (let from = spare, to = spare + 8 * (length - 1); from < to;) {
    const pivot = load<f64>(wanted);
    let low = from;
    let high = to;
    while (low <= high) {
      while (load<f64>(low) < pivot) low += 8;
      while (load<f64>(high) > pivot) high -= 8;
      if (low > high) break;
      const moved = load<f64>(low);
      store<f64>(low, load<f64>(high));
      store<f64>(high, moved);
      low += 8;
      high -= 8;
    }
    if (high < wanted) from = low;
    if (wanted < low) to = high;
  }
  return load<f64>(wanted);
}
