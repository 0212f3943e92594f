// See src/scan/sample.ts.

let state: u32 = 0;

export function seedSample(seed: u32): void {
  state = seed;
}

/**
 * Draws `draws` places on average in a block that fixes `size` of its `highCount` agents as members. It writes those that
 * are not forbidden to `found` as i32, and returns their number. Each further agent joins as likely as those before it
 * did (Pólya's urn), which makes all sizes equally likely.
 */
export function drawSample(values: usize, lowCount: i32, highCount: i32, size: i32, draws: f64, found: usize): i32 {
  let count = 0;
  for (draws -= uniform(); draws > 0; draws--) {
    let low = 0;
    for (let agent = 0; agent < lowCount; agent++) {
      if (uniform() * (highCount + agent + 2) < size + popcnt(low) + 1) low |= 1 << agent;
    }
    if (load<f64>(values + 8 * low) > -Infinity) store<i32>(found + 4 * count++, low);
  }
  return count;
}

// @inline
function uniform(): f64 {
  state = state * 1664525 + 1013904223;
  return ((state >>> 8) as f64) / 16777216.0;
}
