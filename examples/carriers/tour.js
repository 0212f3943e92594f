/** The table for 20 stops takes 160 MiB. */
const MAX_STOPS = 20;

/**
 * The length of the shortest round trip from the depot through `stops`, by the Held-Karp recurrence.
 * In `distance`, stops are numbered from 0 and the depot comes last.
 */
export function shortestTour(stops, distance) {
  const count = stops.length;
  if (count > MAX_STOPS) throw new Error(`an exact tour is limited to ${MAX_STOPS} stops; use --max-size`);
  const depot = distance.length - 1;
  const all = 2 ** count - 1;
  // For each set of stops and each last stop in it: the shortest path from the depot.
  const shortest = new Float64Array((all + 1) * count);
  for (let visited = 1; visited <= all; visited++) {
    for (let last = 0; last < count; last++) {
      if (!(visited & (1 << last))) continue;
      const before = visited ^ (1 << last);
      let best = before === 0 ? distance[depot][stops[last]] : Infinity;
      for (let previous = 0; previous < count; previous++) {
        if (!(before & (1 << previous))) continue;
        best = Math.min(best, shortest[before * count + previous] + distance[stops[previous]][stops[last]]);
      }
      shortest[visited * count + last] = best;
    }
  }
  return Math.min(...stops.map((stop, last) => shortest[all * count + last] + distance[stop][depot]));
}
