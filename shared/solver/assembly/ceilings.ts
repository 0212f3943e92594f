// See src/scan/ceilings.ts. An excess rises by what its members' prices fell: known for the members that a block fixes,
// and at most so for the rest.

/**
 * `kept` holds f64: each block's ceiling, each block's last excess, the number of the prices that it had then, and
 * `priceCount` rows of prices, the present ones last. This fills in the ceilings, with room for rounding.
 */
export function boundBlocks(kept: usize, priceCount: i32, agentCount: i32, first: i32, length: i32, blocks: i32): void {
  const rows = kept + 24 * blocks;
  const present = rows + 8 * agentCount * (priceCount - 1);
  const rounding = 2 * agentCount * F64.EPSILON;
  for (let block = 0; block < blocks; block++, first += length) {
    const excess = load<f64>(kept + 8 * (blocks + block));
    const earlier = rows + 8 * agentCount * (load<f64>(kept + 8 * (2 * blocks + block)) as i32);
    let rise = rounding * abs(excess);
    for (let agent = 0; agent < agentCount; agent++) {
      const was = load<f64>(earlier + 8 * agent);
      const now = load<f64>(present + 8 * agent);
      rise += rounding * (abs(was) + abs(now));
      if ((first >> agent) & 1 || (1 << agent < length && was > now)) rise += was - now;
    }
    store<f64>(kept + 8 * block, isFinite(excess) ? excess + rise : excess);
  }
}
