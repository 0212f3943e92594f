// Plain forms of what the solver computes, in profit form. They share no code with it.

export const popcount = (mask) => mask.toString(2).replaceAll('0', '').length;

export const priceOf = (mask, prices) => prices.reduce((sum, price, agent) => sum + ((mask >> agent) & 1) * price, 0);

/** The best total over every partition of `open`, each listed once. */
export function bruteForce(values, open = values.length - 1) {
  if (open === 0) return 0;
  let best = -Infinity;
  for (let part = open; part > 0; part = (part - 1) & open) {
    if (part & open & -open) best = Math.max(best, values[part] + bruteForce(values, open ^ part));
  }
  return best;
}

/** The plain recurrence. */
export function plainCover(values) {
  const cover = Float64Array.from(values);
  const synergy = new Uint8Array(values.length);
  for (let mask = 1; mask < values.length; mask++) {
    let best = -Infinity;
    for (let part = (mask - 1) & mask; part > mask >> 1; part = (part - 1) & mask) {
      best = Math.max(best, cover[part] + cover[mask ^ part]);
    }
    synergy[mask] = Number(values[mask] > best);
    cover[mask] = Math.max(values[mask], best);
  }
  return { cover, synergy };
}

export function valuesOf(table, { sign = 1, ...stated } = {}) {
  const read = (first, target) => target.set(table.slice(first, first + target.length));
  const rules = { minSize: 1, maxSize: 30, together: [], apart: [], ...stated };
  return { agentCount: Math.log2(table.length), sign, read, ...(Object.keys(stated).length > 0 && { rules }) };
}

/** The totals of the `length` best partitions that have a permitted number of coalitions, best first. */
export function bestTotals(values, length, { fewestGroups, mostGroups }) {
  const bestOf = (totals) => totals.sort((a, b) => b - a).slice(0, length);
  const known = new Map();
  const totalsOf = (open, count) => {
    if (open === 0 || count === 0) return open === 0 && count === 0 ? [0] : [];
    if (known.has(32 * open + count)) return known.get(32 * open + count);
    const totals = [];
    for (let part = open; part > 0; part = (part - 1) & open) {
      if (!(part & open & -open) || values[part] === -Infinity) continue;
      for (const rest of totalsOf(open ^ part, count - 1)) totals.push(values[part] + rest);
    }
    known.set(32 * open + count, bestOf(totals));
    return known.get(32 * open + count);
  };
  const counts = Array.from({ length: mostGroups - fewestGroups + 1 }, (_, more) => fewestGroups + more);
  return bestOf(counts.flatMap((count) => totalsOf(values.length - 1, count)));
}

/** The permitted proper coalitions. */
export function properList(values) {
  const masks = Uint32Array.from(values.keys()).filter(
    (mask) => mask > 0 && mask < values.length - 1 && values[mask] > -Infinity,
  );
  return { masks, values: Float64Array.from(masks, (mask) => values[mask]) };
}
