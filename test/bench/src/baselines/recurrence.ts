// The textbook dynamic program on one thread. It visits each split once, in place, and prints only the optimum.
import { loadTable } from './load-table.ts';

function coverOf(cover: Float64Array, coalition: number): number {
  // The highest member stays in the other part. Both parts then move through memory in one direction.
  const others = coalition ^ (1 << (31 - Math.clz32(coalition)));
  let best = cover[coalition];
  for (let part = others; part > 0; part = (part - 1) & others) {
    const total = cover[part] + cover[coalition ^ part];
    if (total > best) best = total;
  }
  return best;
}

const table = loadTable(process.argv[2]);
for (let coalition = 1; coalition < table.length; coalition++) table[coalition] = coverOf(table, coalition);
console.log(table[table.length - 1]);
