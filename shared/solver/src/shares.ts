import { countOfSize, grandCoalition, type Mask } from '@ddpstar/game/coalition';

/** The agent that bal points at before the coalitions of this size are dealt. */
function balBefore(agentCount: number, size: number): number {
  let dealt = 0;
  for (let smaller = 1; smaller < size; smaller++) dealt += countOfSize(agentCount, smaller);
  return dealt % agentCount;
}

/** The agent that evaluates v(N). */
export function balAgent(agentCount: number): number {
  return balBefore(agentCount, agentCount);
}

/** Coalitions are dealt round the table one by one, so a share's length needs no enumeration. */
export function shareLength(agentCount: number, size: number, agent: number): number {
  const seat = (agent - balBefore(agentCount, size) + agentCount) % agentCount;
  return Math.ceil((countOfSize(agentCount, size) - seat) / agentCount);
}

/** Calls `deal` for each coalition of a size below n, in the scheme's order, with the member that it goes to. */
export function dealCoalitions(agentCount: number, size: number, deal: (mask: Mask, agent: number) => void): void {
  const everyone = grandCoalition(agentCount);
  let bal = balBefore(agentCount, size);
  forEachNecklace(agentCount, size, (pattern, period) => {
    for (let left = (agentCount * period) / size; left > 0; left--) {
      deal(((pattern << bal) | (pattern >>> (agentCount - bal))) & everyone, bal);
      if (++bal === agentCount) bal = 0;
    }
  });
}

export function shareOf(agentCount: number, size: number, agent: number): Uint32Array {
  const share = new Uint32Array(shareLength(agentCount, size, agent));
  let length = 0;
  dealCoalitions(agentCount, size, (mask, owner) => {
    if (owner === agent) share[length++] = mask;
  });
  return share;
}

/**
 * Visits the increment arrays that are the least of their rotations, in lexicographic order, each as the coalition
 * that it spells for the first agent. This is the Fredricksen-Kessler-Maiorana recursion, held to a fixed sum.
 */
function forEachNecklace(agentCount: number, size: number, visit: (pattern: Mask, period: number) => void): void {
  // 1-based, with a zero in front as the first increment's lower limit.
  const increments = new Int32Array(size + 1);
  const extend = (place: number, period: number, left: number, member: number, pattern: Mask): void => {
    const least = increments[place - period];
    if (place === size) {
      if (left > least) visit(pattern, size);
      else if (left === least && size % period === 0) visit(pattern, period);
      return;
    }
    for (let increment = least; ; increment++) {
      increments[place] = increment;
      // No later increment is below the first.
      if (left - increment < increments[1] * (size - place)) return;
      const next = member + increment + 1;
      extend(place + 1, increment === least ? period : place, left - increment, next, pattern | (1 << next));
    }
  };
  extend(1, 1, agentCount - size, 0, 1);
}
