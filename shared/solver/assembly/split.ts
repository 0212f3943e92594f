/**
 * For each k, with L = lows[k]: best[k] = max(best[k], max over l ⊆ L and j < 8 of left[l][j] + right[L \ l][j]).
 * A row of 8 f64 is one cache line. `lows` holds u32. Plain form: src/kernels.test.ts.
 */
export function addUpTile(left: usize, right: usize, lows: usize, count: i32, best: usize): void {
  for (const end = lows + ((count as usize) << 2); lows < end; lows += 4, best += 8) {
    const rows = (load<u32>(lows) as usize) << 6;
    let a = v128.load64_splat(best);
    let b = a;
    let c = a;
    let d = a;
    let row = rows;
    do {
      const one = left + row;
      const other = right + (rows ^ row);
      a = f64x2.pmax(f64x2.add(v128.load(one), v128.load(other)), a);
      b = f64x2.pmax(f64x2.add(v128.load(one, 16), v128.load(other, 16)), b);
      c = f64x2.pmax(f64x2.add(v128.load(one, 32), v128.load(other, 32)), c);
      d = f64x2.pmax(f64x2.add(v128.load(one, 48), v128.load(other, 48)), d);
      row = (row - 1) & rows;
    } while (row != rows);
    const pair = f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d));
    store<f64>(best, max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1)));
  }
}
