// What the user sets beside the sheet, and the options that it makes.
import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { isByContribution } from '@ddpstar/game/options';
import type { Answer } from '@ddpstar/game/question';
import type { PayoffChoice } from '@ddpstar/protocol/result';
import type { Reading } from '../src/reading-types.ts';

export interface NameRule {
  kind: 'together' | 'apart';
  names: readonly string[];
}

export interface Rules extends Pick<
  Answer,
  'minSize' | 'maxSize' | 'minGroups' | 'maxGroups' | 'best' | 'payoff' | 'grandCoalition' | 'sidePayments' | 'quota'
> {
  names: NameRule[];
}

/** What the page calls each option that it has a control for. */
export const LABELS = {
  minSize: 'Smallest group',
  maxSize: 'Largest group',
  minGroups: 'Fewest groups',
  maxGroups: 'Most groups',
  groups: 'Fewest groups',
  together: 'Keep together',
  apart: 'Keep apart',
  best: 'Plans to compare',
  payoff: 'How to share',
  grandCoalition: 'Keep everyone in one group',
  sidePayments: 'No payments between groups',
  quota: 'Needed to win',
};

export const SHARING: Record<PayoffChoice, { label: string; about: string }> = {
  none: { label: 'No shares, only groups', about: 'For when no money changes hands. It is also the fastest.' },
  'weak-least-core': {
    label: 'As stable as can be',
    about: 'Leaves every group as little to gain by leaving as can be, counted per member.',
  },
  'least-core': {
    label: 'As stable, counted per group',
    about: 'Leaves every group as little to gain by leaving as can be, whatever its size.',
  },
  nucleolus: {
    label: 'Look after the worst off first',
    about: 'Helps the least content group, then the next, and so on. Nobody does worse than alone.',
  },
  prenucleolus: {
    label: 'Worst off first, with no floor',
    about: 'Helps the least content group, then the next, even if someone does worse than alone.',
  },
  'per-capita-nucleolus': {
    label: 'Worst off first, per member',
    about: 'Helps the group that is least content per member, then the next, and so on.',
  },
  shapley: {
    label: 'By what each one adds',
    about: 'The Shapley value: what each adds on average, over all orders of joining.',
  },
  banzhaf: {
    label: 'By influence',
    about: 'The Banzhaf value: what each adds on average, over all groups. It need not add up to the total.',
  },
};

/** Parts an example's options into those that say how to read it, and rules. */
export function splitOptions(options: Answer): { answers: Answer; rules: Rules } {
  const { minSize, maxSize, best, payoff, together = [], apart = [], ...answers } = options;
  const names = [
    ...together.map((set): NameRule => ({ kind: 'together', names: set })),
    ...apart.map((set): NameRule => ({ kind: 'apart', names: set })),
  ];
  return { answers, rules: { minSize, maxSize, best, payoff, names } };
}

/** Why the other rules leave no room for this way of sharing, if so. */
export function obstacleTo(payoff: PayoffChoice, rules: Rules, { agents, kind }: Reading): string | undefined {
  if (payoff === 'none' || payoff === 'weak-least-core') return undefined;
  const isAnySize = payoff === 'shapley' && kind !== 'coalitions' && rules.grandCoalition;
  if (agents.length > MAX_AGENTS && !isAnySize) return `up to ${MAX_AGENTS} names`;
  if ((rules.minGroups ?? rules.maxGroups) !== undefined && !rules.grandCoalition) return 'not with a number of groups';
  if (payoff === 'banzhaf' && rules.sidePayments === false) return 'needs payments between groups';
  const needsCompany = (rules.minSize ?? 1) > 1 || rules.names.some(({ kind }) => kind === 'together');
  return isByContribution(payoff) && needsCompany ? 'each must be free to stay alone' : undefined;
}

export function payoffOf(rules: Rules, reading: Reading): PayoffChoice {
  if (reading.kind === 'vote') return rules.payoff === 'banzhaf' ? 'banzhaf' : 'shapley';
  const { payoff = reading.kind === 'coalitions' ? 'weak-least-core' : 'none' } = rules;
  return obstacleTo(payoff, rules, reading) ? 'weak-least-core' : payoff;
}

export function optionsOf(answers: Answer, rules: Rules, reading: Reading): Answer {
  const payoff = payoffOf(rules, reading);
  if (reading.kind === 'vote') return { ...answers, payoff, quota: rules.quota || answers.quota };
  const { minSize, maxSize, minGroups, maxGroups, best = 1, grandCoalition, sidePayments } = rules;
  const sets = (wanted: NameRule['kind']): Answer['together'] => {
    const found = rules.names.filter(({ kind, names }) => kind === wanted && names.length > 1);
    return found.length > 0 ? found.map(({ names }) => names) : undefined;
  };
  return {
    ...{ ...answers, payoff, minSize, maxSize, together: sets('together'), apart: sets('apart') },
    ...(minGroups === maxGroups ? { groups: minGroups } : { minGroups, maxGroups }),
    ...(grandCoalition ? { grandCoalition } : { best: best > 1 ? best : undefined }),
    sidePayments: payoff === 'none' ? undefined : sidePayments,
  };
}
