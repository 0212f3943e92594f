import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { describeRules } from '@ddpstar/game/rule-text';
import { listRules } from '@ddpstar/game/rules';
import { printable } from '@ddpstar/game/text';
import type { AnyResult, ValuedCoalition } from '@ddpstar/protocol/result';
import { countOf, formatCount } from '@ddpstar/report/amounts';
import { alignColumns } from '@ddpstar/report/columns';
import { formatFor, groupName, WORDS } from '@ddpstar/report/wording';
import { someOf } from '@ddpstar/verify/examination';
import type { Explanation } from './explain.ts';

/** In a game of more than 30 agents, a line names at most this many coalitions or payoffs. */
const MOST_SHOWN = 10;

export function explanationText(explanation: Explanation, result: AnyResult): string {
  const { members, payoff, payoffs, together, forbiddenBy, bestSplit, forced } = explanation;
  const format = formatFor(result);
  const words = WORDS[result.sense];
  const group = groupName(members);
  const isLarge = result.agents.length > MAX_AGENTS;
  const most = isLarge ? MOST_SHOWN : Infinity;
  const change = (gain: number): string =>
    gain === 0 ? 'the same' : `${format(Math.abs(gain))} ${gain > 0 ? words.more : words.less}`;
  const changes = (gain: number | null): string[] => (gain === null ? [] : [change(gain)]);

  function verdict(): string {
    if (!bestSplit)
      return `${group} cannot go it alone: its members are not permitted to form groups just among themselves.`;
    if (bestSplit.optimal === false && !(bestSplit.gain !== null && bestSplit.gain > 0))
      return `On its own ${group} would ${words.earn} ${format(bestSplit.value)} in the best split that was found.`;
    if (bestSplit.gain === null)
      return `On its own ${group} would ${words.earn} ${format(bestSplit.value)} at best. The result has no payoffs to compare that with.`;
    return bestSplit.gain > 0
      ? `${group} could ${words.gain} ${format(bestSplit.gain)} by going it alone.`
      : `${group} has no reason to go it alone: at best it would ${words.earn} ${change(bestSplit.gain)}.`;
  }

  function ifForced(): string[] {
    if (!together)
      return [`It cannot be forced to form, as ${forbiddenBy ? `the rule ${forbiddenBy}` : 'the game'} forbids it.`];
    if (!forced) {
      const rules = listRules(result.options, result.agents);
      return rules.length === 0
        ? ['It cannot be forced to form, as the other agents would be left with no structure.']
        : [
            `It cannot be forced to form, as no structure with it keeps the rules: ${describeRules(rules, result.agents)}.`,
          ];
    }
    const total = result.sense === 'cost' ? 'lowest total cost' : 'best total';
    return [
      `If it were forced to form, the ${total} ${forced.optimal === false ? 'that was found is' : 'would be'} ${format(forced.value)}: ${change(forced.gain)} ${forced.gain === 0 ? 'as' : 'than'} the result's ${format(result.value)}.`,
      ...(isLarge
        ? difference(result.structure, forced.structure)
        : [`The structure would be ${spell(forced.structure, most)}.`]),
    ];
  }

  const split =
    bestSplit && (bestSplit.structure.length > 1 ? `as ${spell(bestSplit.structure, most)}` : 'by staying as one');
  const each = payoffs?.map((amount, index) => `${members[index]}: ${format(amount)}`) ?? [];
  const rows = [
    ...(payoff === null ? [] : [[`It ${words.gets} now`, format(payoff), someOf(each, most)]]),
    [
      'Alone, as one coalition',
      ...(together ? [format(together.value), changes(together.gain).join()] : ['forbidden', '']),
    ],
    [
      'Alone, at its best split',
      ...(bestSplit ? [format(bestSplit.value), [...changes(bestSplit.gain), split].join(', ')] : ['none', '']),
    ],
  ];
  const warning = `The result is NOT PROVEN OPTIMAL${payoffs ? ', so its payoffs are only a stand-in' : ''}.`;
  const unproven = [
    ...(bestSplit?.optimal === false ? ['its best split'] : []),
    ...(forced?.optimal === false ? ['the best structure with it'] : []),
  ];
  const lines = [
    ...(result.optimal ? [] : [warning, '']),
    verdict(),
    '',
    ...alignColumns(rows, ['left', 'right', 'left']),
    '',
    ...ifForced(),
    ...(unproven.length > 0
      ? ['', `NOT PROVEN: the time ran out in the search for ${unproven.join(' and ')}. Raise --time-limit.`]
      : []),
  ];
  return lines.map((line) => `${printable(line)}\n`).join('');
}

function spell(structure: readonly ValuedCoalition[], most: number): string {
  const names = structure.slice(0, most).map(({ members }) => groupName(members));
  return names.join(' ') + (structure.length > most ? ` and ${formatCount(structure.length - most)} more` : '');
}

function difference(now: readonly ValuedCoalition[], forced: readonly ValuedCoalition[]): string[] {
  const keyOf = ({ members }: ValuedCoalition): string => JSON.stringify(members.toSorted());
  const beyond = (structure: readonly ValuedCoalition[], other: readonly ValuedCoalition[]): ValuedCoalition[] => {
    const keys = new Set(other.map(keyOf));
    return structure.filter((coalition) => !keys.has(keyOf(coalition)));
  };
  const [ended, formed] = [beyond(now, forced), beyond(forced, now)];
  if (ended.length === 0) return ['The structure would stay as it is.'];
  return [
    `It would change ${formatCount(ended.length)} of the result's ${countOf(now.length, 'coalition')}.`,
    `Ended:  ${spell(ended, MOST_SHOWN)}`,
    `Formed: ${spell(formed, MOST_SHOWN)}`,
  ];
}
