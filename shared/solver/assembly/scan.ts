// Pointers are byte addresses of f64 arrays. `count` is a multiple of 8. Plain forms: src/kernels.test.ts.

function largerLane(pair: v128): f64 {
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}

/** sums[half + i] = sums[i] + amount, for each i below `half`. */
export function addToCopy(sums: usize, half: i32, amount: f64): void {
  for (let at = sums, end = sums + 8 * half; at < end; at += 8) store<f64>(at + 8 * half, load<f64>(at) + amount);
}

/** max over i of values[i] - prices[i] */
export function largestExcess(values: usize, prices: usize, count: i32): f64 {
  let a = f64x2.splat(-Infinity);
  let b = a;
  let c = a;
  let d = a;
  for (const end = values + ((count as usize) << 3); values < end; values += 64, prices += 64) {
    a = f64x2.pmax(f64x2.sub(v128.load(values), v128.load(prices)), a);
    b = f64x2.pmax(f64x2.sub(v128.load(values, 16), v128.load(prices, 16)), b);
    c = f64x2.pmax(f64x2.sub(v128.load(values, 32), v128.load(prices, 32)), c);
    d = f64x2.pmax(f64x2.sub(v128.load(values, 48), v128.load(prices, 48)), d);
  }
  return largerLane(f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)));
}

/** max over i of parts[i] + rests[count - 1 - i] */
export function largestSum(parts: usize, rests: usize, count: i32): f64 {
  let first = f64x2.splat(-Infinity);
  let second = first;
  for (let at = rests + ((count as usize) << 3); at > rests; at -= 32, parts += 32) {
    const a = v128.load(at - 16);
    const b = v128.load(at - 32);
    first = f64x2.pmax(f64x2.add(v128.load(parts), f64x2.shuffle(a, a, 1, 0)), first);
    second = f64x2.pmax(f64x2.add(v128.load(parts, 16), f64x2.shuffle(b, b, 1, 0)), second);
  }
  return largerLane(f64x2.pmax(first, second));
}

/** The least i from `start` on with values[i] - prices[i] - base > floor, or `count` if there is none. */
export function nextAbove(values: usize, prices: usize, start: i32, count: i32, base: f64, floor: f64): i32 {
  const bases = f64x2.splat(base);
  const floors = f64x2.splat(floor);
  let index = start;
  while (index < count) {
    const value = values + ((index as usize) << 3);
    const price = prices + ((index as usize) << 3);
    if ((index & 7) == 0) {
      const a = f64x2.sub(v128.load(value), v128.load(price));
      const b = f64x2.sub(v128.load(value, 16), v128.load(price, 16));
      const c = f64x2.sub(v128.load(value, 32), v128.load(price, 32));
      const d = f64x2.sub(v128.load(value, 48), v128.load(price, 48));
      if (!v128.any_true(f64x2.gt(f64x2.sub(f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)), bases), floors))) {
        index += 8;
        continue;
      }
    }
    if (load<f64>(value) - load<f64>(price) - base > floor) break;
    index++;
  }
  return index;
}

/**
 * For each of `blocks` blocks of `count` values that lie in a row, the first at mask `first`, writes three f64 to `peaks`:
 * the base, which is the sum of `agentPrices` over the block's first mask; the largest values[i] - prices[i] - base; and
 * if that is above `floor`, the least i that reaches it.
 */
export function findPeaks(
  values: usize,
  prices: usize,
  count: i32,
  blocks: i32,
  first: i32,
  agentPrices: usize,
  floor: f64,
  peaks: usize,
): void {
  for (; blocks > 0; blocks--, first += count, values += 8 * count, peaks += 24) {
    let base = 0.0;
    for (let rest = first; rest != 0; rest &= rest - 1) base += load<f64>(agentPrices + 8 * ctz(rest));
    const top = largestExcess(values, prices, count) - base;
    store<f64>(peaks, base);
    store<f64>(peaks, top, 8);
    if (!(top > floor)) continue;
    const below = top == 0 ? -F64.MIN_VALUE : reinterpret<f64>(reinterpret<i64>(top) + (top > 0 ? -1 : 1));
    store<f64>(peaks, nextAbove(values, prices, 0, count, base, below), 16);
  }
}

/**
 * Writes two f64 to `found`: max over i of values[i], or NaN if any is NaN, and `largestExcess`. It turns each -0 into 0.
 * The survey needs all this of each block, and one pass takes hardly longer than each of them.
 */
export function inspect(values: usize, prices: usize, count: i32, found: usize): void {
  let largest = f64x2.splat(-Infinity);
  let excess = largest;
  let strays = i64x2.splat(0);
  for (const end = values + ((count as usize) << 3); values < end; values += 64, prices += 64) {
    const a = withoutNegativeZero(values);
    const b = withoutNegativeZero(values + 16);
    const c = withoutNegativeZero(values + 32);
    const d = withoutNegativeZero(values + 48);
    largest = f64x2.pmax(f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)), largest);
    strays = v128.or(strays, v128.or(v128.or(f64x2.ne(a, a), f64x2.ne(b, b)), v128.or(f64x2.ne(c, c), f64x2.ne(d, d))));
    const first = f64x2.pmax(f64x2.sub(a, v128.load(prices)), f64x2.sub(b, v128.load(prices, 16)));
    const second = f64x2.pmax(f64x2.sub(c, v128.load(prices, 32)), f64x2.sub(d, v128.load(prices, 48)));
    excess = f64x2.pmax(f64x2.pmax(first, second), excess);
  }
  store<f64>(found, v128.any_true(strays) ? NaN : largerLane(largest));
  store<f64>(found, largerLane(excess), 8);
}

// @inline
function withoutNegativeZero(at: usize): v128 {
  const pair = f64x2.add(v128.load(at), f64x2.splat(0));
  v128.store(at, pair);
  return pair;
}

/** values[i] = sign * values[i], with -0 as 0. */
export function applySign(values: usize, count: i32, sign: f64): void {
  const signs = f64x2.splat(sign);
  const zeros = f64x2.splat(0);
  for (const end = values + ((count as usize) << 3); values < end; values += 32) {
    v128.store(values, f64x2.add(f64x2.mul(v128.load(values), signs), zeros));
    v128.store(values, f64x2.add(f64x2.mul(v128.load(values, 16), signs), zeros), 16);
  }
}

/**
 * The greatest common divisor of `divisor` and the values of a magnitude below 2^53, or NaN if one is not whole.
 * Nearly all values are multiples of the divisor so far, which a multiplication shows without dividing.
 */
export function commonDivisor(values: usize, count: i32, divisor: f64): f64 {
  const limit = 9007199254740992.0;
  let divisors = f64x2.splat(divisor);
  let inverses = f64x2.splat(divisor == 0 ? 0 : 1 / divisor);
  for (const end = values + ((count as usize) << 3); values < end; values += 32) {
    const a = v128.load(values);
    const b = v128.load(values, 16);
    const aFits = f64x2.eq(f64x2.mul(f64x2.nearest(f64x2.mul(a, inverses)), divisors), a);
    const bFits = f64x2.eq(f64x2.mul(f64x2.nearest(f64x2.mul(b, inverses)), divisors), b);
    if (i64x2.all_true(v128.and(aFits, bFits))) continue;
    let larger = divisor as u64;
    for (let offset: usize = 0; offset < 32; offset += 8) {
      const value = abs(load<f64>(values + offset));
      if (!(value < limit)) continue;
      if (value != floor(value)) return NaN;
      for (let smaller = value as u64; smaller != 0;) {
        const rest = larger % smaller;
        larger = smaller;
        smaller = rest;
      }
    }
    divisor = larger as f64;
    divisors = f64x2.splat(divisor);
    inverses = f64x2.splat(divisor == 0 ? 0 : 1 / divisor);
  }
  return divisor;
}

/** values[i] = -Infinity unless codes[i] & tested == wanted. `codes` are u32. */
export function forbidUnless(values: usize, codes: usize, count: i32, tested: i32, wanted: i32): void {
  const testeds = i32x4.splat(tested);
  const wanteds = i32x4.splat(wanted);
  const forbidden = f64x2.splat(-Infinity);
  for (const end = values + ((count as usize) << 3); values < end; values += 32, codes += 16) {
    const fits = i32x4.eq(v128.and(v128.load(codes), testeds), wanteds);
    v128.store(values, v128.bitselect(v128.load(values), forbidden, i64x2.extend_low_i32x4_s(fits)));
    v128.store(values, v128.bitselect(v128.load(values, 16), forbidden, i64x2.extend_high_i32x4_s(fits)), 16);
  }
}

/** How many values are at least `floor`. */
export function countFrom(values: usize, count: i32, floor: f64): i32 {
  const floors = f64x2.splat(floor);
  let counts = i64x2.splat(0);
  for (const end = values + ((count as usize) << 3); values < end; values += 32) {
    counts = i64x2.sub(counts, i64x2.add(f64x2.ge(v128.load(values), floors), f64x2.ge(v128.load(values, 16), floors)));
  }
  return (i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1)) as i32;
}

/** least[8 * popcnt(i >> 3) + (i & 7)] falls to base + prices[i] - values[i], for each i. */
export function lowerSlacks(values: usize, prices: usize, count: i32, base: f64, least: usize): void {
  const bases = f64x2.splat(base);
  for (let row = 0; row < count >> 3; row++, values += 64, prices += 64) {
    const lanes = least + 64 * popcnt(row);
    lowerPair(values, prices, bases, lanes);
    lowerPair(values + 16, prices + 16, bases, lanes + 16);
    lowerPair(values + 32, prices + 32, bases, lanes + 32);
    lowerPair(values + 48, prices + 48, bases, lanes + 48);
  }
}

function lowerPair(values: usize, prices: usize, bases: v128, least: usize): void {
  v128.store(least, f64x2.pmin(v128.load(least), f64x2.sub(f64x2.add(bases, v128.load(prices)), v128.load(values))));
}
