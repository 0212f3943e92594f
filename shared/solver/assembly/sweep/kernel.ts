// What src/sweep/kernel.ts calls.
export { isFull, mark, release } from './arena';
export {
  agentPrices,
  alone,
  copyAround,
  copyOf,
  fixed,
  dropBeaten,
  dropSplit,
  keepWithin,
  largestExcess,
  largestSlack,
  masks,
  open,
  priceAll,
  values,
} from './candidates';
export { floor, gainAt, newProgram, programWork, shareAt, solve, withLimit } from './count-program';
export { best, path, pathLength, setGoal, sweep, sweepWork, touched } from './sweep';
export { absences, listUnions, unionCount, unionMasks, unionValues } from './unions';
