// What partners can do about unstable shares. Plain text, as in wording.ts.
import { MAX_AGENTS } from '@ddpstar/game/coalition';
import type { AnyResult, Result } from '@ddpstar/protocol/result';
import { amountFormat, formatPercent } from './amounts.ts';
import { hasPayoffs, isRankedPerMember, noiseOf, temptedGroups } from './shares.ts';
import { formatFor, isStable, WORDS } from './wording.ts';

export function remediesHeading(choices: readonly string[]): string {
  return choices.length > 1 ? 'What you can do (one is enough)' : 'What you can do';
}

/** Each is enough by itself. Empty unless the shares are unstable, or may be. */
export function remedies(result: AnyResult): string[] {
  if (!result.optimal || !hasPayoffs(result) || result.payoffRule === 'banzhaf' || isStable(result)) return [];
  const { payoffRule, options, coreNonEmpty } = result;
  return [
    (options.pairs ?? options.modularity) &&
      'If only the groups matter, and no money is shared, ignore this or add --payoff none.',
    coreNonEmpty && payoffRule !== 'weak-least-core' && 'Use --payoff weak-least-core, whose shares are stable here.',
    feeForLeaving(result),
    !coreNonEmpty && subsidy(result),
  ].filter((remedy) => typeof remedy === 'string');
}

/** An amount that many agents pay or get, so that a rounded cent would not add up. */
function formatShare(result: Result, amount: number): string {
  return (amount < 1 ? amountFormat([amount], noiseOf(result)) : formatFor(result))(amount);
}

function feeForLeaving(result: Result): string | undefined {
  const agree = (fee: number, who: string): string | undefined =>
    fee > 0
      ? `Agree on a fee of ${formatShare(result, fee)} for each ${who} that leaves. No group then ${WORDS[result.sense].gains} by leaving.`
      : undefined;
  if (result.payoffRule === 'weak-least-core') return agree(result.epsilon, 'agent');
  // Under the other rules epsilon tells of the game, and only a complete search tells of these payoffs.
  const first = temptedGroups(result).at(0);
  if (!first || result.agents.length > MAX_AGENTS) return undefined;
  return isRankedPerMember(result) ? agree(first.gainPerMember, 'agent') : agree(first.gain, 'group');
}

function subsidy(result: Result): string {
  const format = formatFor(result);
  const { costOfStability, value, payoffRule, options, epsilon } = result;
  const part = value > noiseOf(result) ? ` (${formatPercent(costOfStability, value)} of the total)` : '';
  const find = `Find a subsidy of ${format(costOfStability)}${part}`;
  return payoffRule === 'weak-least-core' && options.sidePayments
    ? `${find}, and give ${formatShare(result, epsilon)} to each agent that stays.`
    : `${find}. With it, the total can be shared so that no group would leave.`;
}
