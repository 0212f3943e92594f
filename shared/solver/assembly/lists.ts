// Prices lists of coalitions, and sorts them by their slack per member for src/search/survivors.ts.

const INDEX_MASK = (1 << 22) - 1;
/** As those of a `SubsetSums`, so that sums round alike. */
const tables = memory.data(8 * 1024, 8);
const bySize = memory.data(8 * 32, 8);

const perAgent = memory.data(8 * 32, 8);
let bits = 0;

export function pricesAt(): usize {
  return perAgent;
}

/** From now on the prices are those at `pricesAt`. */
export function loadPrices(agentCount: i32): void {
  bits = (agentCount + 3) >> 2;
  for (let part = 0; part < 4; part++) {
    const table = tables + 8 * (part << bits);
    store<f64>(table, 0);
    for (let subset = 1, end = 1 << max(0, min(bits, agentCount - part * bits)); subset < end; subset++) {
      const price = load<f64>(perAgent + 8 * (part * bits + ctz(subset)));
      store<f64>(table + 8 * subset, load<f64>(table + 8 * (subset & (subset - 1))) + price);
    }
  }
}

export function priceOfMask(mask: i32): f64 {
  return priceOf(mask);
}

/** The first place from `from` to `to` with the largest value minus price, or -1 if none is above `floor`. */
export function mostExcessive(masks: usize, values: usize, from: i32, to: i32, floor: f64): i32 {
  let best = -1;
  for (let at = from; at < to; at++) {
    const excess = load<f64>(values + 8 * at) - priceOf(load<i32>(masks + 4 * at));
    if (!(excess > floor)) continue;
    floor = excess;
    best = at;
  }
  return best;
}

/** A key is the slack per member with the index in its last bits, so that the native sort needs no comparison function. */
export function writeKeys(masks: usize, values: usize, count: i32, groupPrice: f64, keys: usize): void {
  for (let at = 0; at < count; at++) {
    const mask = load<i32>(masks + 4 * at);
    store<f64>(keys + 8 * at, slackOf(mask, load<f64>(values + 8 * at), groupPrice) / popcnt(mask));
    store<i32>(keys + 8 * at, (load<i32>(keys + 8 * at) & ~INDEX_MASK) | at);
  }
}

/**
 * Turns the sorted keys into rates, and writes the values, slacks and masks in their order to `ranked`, one array after
 * the other. Returns the address of the least slack of each size.
 */
export function followKeys(
  masks: usize,
  values: usize,
  count: i32,
  groupPrice: f64,
  keys: usize,
  ranked: usize,
): usize {
  for (let size = 0; size < 32; size++) store<f64>(bySize + 8 * size, Infinity);
  for (let place = 0; place < count; place++) {
    const at = load<i32>(keys + 8 * place) & INDEX_MASK;
    const mask = load<i32>(masks + 4 * at);
    const slack = slackOf(mask, load<f64>(values + 8 * at), groupPrice);
    store<i32>(keys + 8 * place, load<i32>(keys + 8 * place) - at);
    store<f64>(ranked + 8 * place, load<f64>(values + 8 * at));
    store<f64>(ranked + 8 * (count + place), slack);
    store<i32>(ranked + 16 * count + 4 * place, mask);
    store<f64>(bySize + 8 * popcnt(mask), min(load<f64>(bySize + 8 * popcnt(mask)), slack));
  }
  return bySize;
}

// @inline
function slackOf(mask: i32, value: f64, groupPrice: f64): f64 {
  return max(0, priceOf(mask) + groupPrice - value);
}

// @inline
function priceOf(mask: i32): f64 {
  return partOf(mask, 0) + partOf(mask, 1) + (partOf(mask, 2) + partOf(mask, 3));
}

// @inline
function partOf(mask: i32, part: i32): f64 {
  return load<f64>(tables + 8 * ((part << bits) + ((mask >>> (part * bits)) & ((1 << bits) - 1))));
}
