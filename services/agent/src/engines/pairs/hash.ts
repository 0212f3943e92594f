import { createHash } from 'node:crypto';
import type { Sense } from '@ddpstar/game/game';
import type { PairValues } from '@ddpstar/game/pair-game';

/** The `gameHash`: the names, the sense and the divisor, then each agent's own amount and later pairs. */
export function pairHash(
  { agentCount, weights, own, divisor }: PairValues,
  agents: readonly string[],
  sense: Sense,
): string {
  const whole = createHash('sha256').update(JSON.stringify([agents, sense, divisor]));
  for (let agent = 0; agent < agentCount; agent++) {
    const row = weights.slice(agent * agentCount + agent, (agent + 1) * agentCount).fill(own[agent], 0, 1);
    // Adding 0 turns -0 into 0.
    for (let at = 0; at < row.length; at++) row[at] += 0;
    whole.update(row);
  }
  return `sha256:${whole.digest('hex')}`;
}
