// The search takes turns, each with twice the work of the last: annealing for better structures, lower prices for a
// tighter bound, and a proof. A better structure can only hold coalitions whose slack is under the gap, so the proof
// lists those and solves them as a listed game. Work is counted in steps, so the result does not depend on the threads.
import { membersAt } from '@ddpstar/game/columns';
import { InputError } from '@ddpstar/game/errors';
import type { Rules } from '@ddpstar/game/rules';
import { upTo } from '../listed/partitioning.ts';
import { preciseSum } from '../lp/row.ts';
import type { BestStructures } from './best-structures.ts';
import { BranchSearch } from './branch-search.ts';
import { PriceSearch } from './price-search.ts';
import type { PairProblem } from './problem.ts';
import type { PairSteps } from './steps.ts';

/** The structures that keep to some rules: the game's own, and some pairs together or apart. */
interface Branch {
  rules: Rules;
  /** None that is missing from the best structures is worth more. */
  bound: number;
}

export interface PairSearch {
  rules: Rules;
  /** The game under those rules. */
  problem: PairProblem;
  best: BestStructures;
  /** No structure is worth more than this, or than the best so far. In the game's units. */
  limit: (bound: number) => void;
  mostSurvivors?: number;
}

/** Fills `best`, and proves it. A problem with too many survivors is split in two. Gives the prices of the whole game as far as they were needed. */
export async function findPairStructures(search: PairSearch, steps: PairSteps): Promise<PriceSearch> {
  const { rules, best } = search;
  // Where any coalition may be split, one that falls into pieces can do nothing that its pieces cannot.
  const isConnected =
    best.places === 1 && rules.minSize === 1 && (search.problem.groups?.most ?? Infinity) >= search.problem.agentCount;
  const root = new PriceSearch(search.problem, steps, isConnected);
  const open: Branch[] = [];
  for (let branch: Branch | undefined = { rules, bound: Infinity }, isRoot = true; branch; isRoot = false) {
    const prices = isRoot ? root : new PriceSearch(await steps.problemOf(branch.rules), steps, isConnected);
    const { problem } = prices;
    const aside = preciseSum(problem.aside);
    let { bound } = branch;
    const limit = (reached: number): void => {
      bound = Math.min(bound, roundedDown(problem, reached) + aside);
      search.limit(Math.max(bound, open.at(-1)?.bound ?? -Infinity) / problem.factor);
    };
    if (
      bound - aside > best.needed(problem) &&
      !(await new BranchSearch(prices, best, steps, limit, search.mostSurvivors).run())
    ) {
      const pair = pairToSplit(prices);
      const { together, apart } = branch.rules;
      open.push({ rules: { ...branch.rules, apart: [...apart, pair] }, bound });
      open.push({ rules: { ...branch.rules, together: [...together, pair] }, bound });
    }
    branch = open.sort((a, b) => a.bound - b.bound).pop();
  }
  return root;
}

/** What takes the place of the search under `--grand-coalition`. */
export function keepAllTogether({ problem, best }: PairSearch, steps: PairSteps): PriceSearch {
  if (best.offer(problem, [[...upTo(problem.agentCount)]])) return new PriceSearch(problem, steps, false);
  throw new InputError('--grand-coalition keeps all agents together, but the rules forbid that. Drop the option');
}

/** Two of the game's agents that no rule decides on yet: those that the price program has most nearly half together. */
function pairToSplit({ problem, sifted }: PriceSearch): number[] {
  const { agentCount, classes, rivals } = problem;
  const shares = new Float64Array(agentCount ** 2);
  sifted?.support.forEach((column, place) => {
    const members = column < 0 ? [] : membersAt(sifted, column);
    for (const one of members) for (const other of members) shares[one * agentCount + other] += sifted.weights[place];
  });
  let [pair, highest] = [[0, 0], -Infinity];
  for (let one = 0; one < agentCount; one++) {
    for (let other = 0; other < one; other++) {
      const share = shares[one * agentCount + other];
      const score = share * (1.001 - share);
      if (score > highest && !rivals[one].includes(other))
        [pair, highest] = [[classes[other][0], classes[one][0]], score];
    }
  }
  return pair;
}

/** To a multiple of the step, where that is whole. */
function roundedDown({ step, scale }: PairProblem, bound: number): number {
  return Number.isInteger(step) && scale + Math.abs(bound) < 1e10 * step
    ? step * Math.floor(bound / step + 1e-3)
    : bound;
}
