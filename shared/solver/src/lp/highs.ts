// HiGHS 1.15 takes only the large sparse linear programs, and what it gives is added up again. It refuses a tolerance of
// 1e-12, and at 1e-10 misses differences that ddpstar must see. Its cost for each call outweighs the few steps of a
// branch. And it took 2.7 s for the nearest payoffs of 2,000 riders, where the method of multipliers takes 0.3 s.
import { createRequire } from 'node:module';
import type { Highs } from 'highs';

let loading: Promise<Highs> | undefined;

/** HiGHS takes over a tenth of a second to load, so a thread does that only once a program needs it. */
export function loadHighs(): Promise<Highs> {
  return (loading ??= (createRequire(import.meta.url)('highs') as () => Promise<Highs>)());
}
