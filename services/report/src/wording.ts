// The sentences that the summary and the report share. They are plain text: each caller escapes them for its medium.
import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { signOf, type Sense } from '@ddpstar/game/game';
import { isByContribution } from '@ddpstar/game/options';
import { combineRules, forbidsCoalitions, limitsGroups } from '@ddpstar/game/rules';
import type { AnyResult, ProvisionalResult, ProvisionalStructure, Result } from '@ddpstar/protocol/result';
import { amountFormat, countOf, type FormatAmount, formatCount, formatPercent } from './amounts.ts';
import {
  type Comparison,
  hasPayoffs,
  knownStandAlone,
  memberShares,
  noiseOf,
  oncePerResult,
  partsOf,
  type ResultWithPayoffs,
  rulesInForce,
  temptedGroups,
  totalPayoff,
  totalShare,
} from './shares.ts';

const LETTERS_OF_LONG_GROUPS = 80;

export const WORDS = {
  profit: {
    earn: 'earn',
    earns: 'earns',
    get: 'get',
    gets: 'gets',
    gain: 'gain',
    gains: 'gains',
    more: 'more',
    less: 'less',
  },
  cost: {
    earn: 'pay',
    earns: 'costs',
    get: 'pay',
    gets: 'pays',
    gain: 'save',
    gains: 'saves',
    more: 'less',
    less: 'more',
  },
} satisfies Record<Sense, Record<string, string>>;

/** What each rule does, and then its name. */
const RULES: Record<ResultWithPayoffs['payoffRule'], string> = {
  'weak-least-core': 'so that groups have the least reason to leave, per member (the weak least core)',
  'least-core': 'so that groups have the least reason to leave (the least core)',
  nucleolus:
    'so that the least content group does as well as it can, then the next, and nobody does worse than alone (the nucleolus)',
  prenucleolus: 'so that the least content group does as well as it can, then the next (the prenucleolus)',
  'per-capita-nucleolus':
    'so that the least content group does as well as it can per member, then the next (the per-capita nucleolus)',
  shapley: 'by what each agent adds, on average over all orders of joining (the Shapley value)',
  banzhaf: 'by what each agent adds, on average over all groups that it could join (the Banzhaf value)',
  'equal-surplus': "so that a coalition's members benefit equally, as a stand-in",
};

export function describePayoffRule({ sense, payoffRule }: ResultWithPayoffs): string {
  return `${sense === 'cost' ? 'Costs are shared' : 'Payoffs are set'} ${RULES[payoffRule]}.`;
}

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** As many names as fit in `letters`, and what follows them: " and 12 more", or nothing. */
export function firstNames(members: readonly string[], letters: number): { names: readonly string[]; rest: string } {
  let count = 1;
  for (let used = members[0]?.length; count < members.length && (used += 2 + members[count].length) <= letters;)
    count++;
  if (count + 1 >= members.length) return { names: members, rest: '' };
  return { names: members.slice(0, count), rest: ` and ${formatCount(members.length - count)} more` };
}

/** A group that a table could hold is spelled out whole. */
export function groupNames(members: readonly string[]): ReturnType<typeof firstNames> {
  return firstNames(members, members.length > MAX_AGENTS ? LETTERS_OF_LONG_GROUPS : Infinity);
}

export function groupName(members: readonly string[]): string {
  const { names, rest } = groupNames(members);
  return `{${names.join(', ')}${rest}}`;
}

export const formatFor = oncePerResult((result): FormatAmount =>
  amountFormat([...partsOf(result), ...knownStandAlone(result)], noiseOf(result)),
);

/** The columns of a `Comparison`. Where nobody can stand alone there is nothing to compare with, and only one. */
export function comparisonColumns(
  result: AnyResult,
  verb: string,
): { header: string[]; cells: (row: Comparison) => string[] } {
  const format = formatFor(result);
  const count = knownStandAlone(result).length === 0 ? 1 : 3;
  return {
    header: [verb, 'alone', WORDS[result.sense].gains].slice(0, count).map(capitalised),
    cells: ({ amount, standAlone, gain }) =>
      [amount, standAlone, gain].slice(0, count).map((cell) => (cell === null ? 'n/a' : format(cell))),
  };
}

/** Undefined where neither is proven. */
export function isStable(result: Result): boolean | undefined {
  if (result.coreNonEmpty === false || temptedGroups(result).length > 0) return false;
  // Among so many coalitions, only a few were held against the Shapley value.
  const isUnchecked = result.payoffRule === 'shapley' && result.agents.length > MAX_AGENTS;
  return result.coreNonEmpty === null || isUnchecked || (result.epsilonBounds && result.epsilon > 0) ? undefined : true;
}

export function describeStructure(result: AnyResult): string {
  const format = formatFor(result);
  const words = WORDS[result.sense];
  const { gain, standAlone } = totalShare(result);
  const total = `a total ${result.sense === 'cost' ? 'cost' : 'value'} of ${format(result.value)}`;
  const opening = result.options.grandCoalition
    ? `All agents together, as asked, have ${total}`
    : `The best structure${result.optimal ? '' : ' found so far'} has ${countOf(result.structure.length, 'coalition')} and ${total}`;
  if (gain === null || standAlone === null) return `${opening}. ${describeDependence(result)}`;
  if (Math.abs(gain) <= noiseOf(result)) return `${opening}, the same as with every agent alone.`;
  const percent = standAlone > noiseOf(result) ? ` (${formatPercent(Math.abs(gain), standAlone)})` : '';
  return `${opening}, which is ${format(Math.abs(gain))}${percent} ${gain > 0 ? words.more : words.less} than with every agent alone.`;
}

function describeDependence(result: AnyResult): string {
  const unable = result.agents.filter((_, agent) => result.standAlone[agent] === null);
  if (unable.length === result.agents.length) return 'No agent can stand alone.';
  const { names, rest } = firstNames(unable, LETTERS_OF_LONG_GROUPS / 2);
  return `${countOf(unable.length, 'agent')} cannot stand alone: ${names.join(', ')}${rest}.`;
}

export function describeBound(result: ProvisionalResult | ProvisionalStructure): string {
  if (result.bound === null || result.gap === null) {
    if (result.agents.length > MAX_AGENTS) return 'The run was stopped before there was a bound on the best structure.';
    return 'The run was stopped before every coalition had a value, so there is no bound on the best structure.';
  }
  const format = formatFor(result);
  const words = WORDS[result.sense];
  const limit = `No structure ${words.earns} ${words.more} than ${format(result.bound)}`;
  if (result.gap === 0 && result.payoffRule !== 'none')
    return `${limit}, so this one is as good as any, but the run was stopped before its payoffs were known. --payoff none leaves them out.`;
  const percent = result.value !== 0 && result.gap > 0 ? ` (${formatPercent(result.gap, Math.abs(result.value))})` : '';
  return `The run was stopped early. ${limit}, a gap of ${format(result.gap)}${percent}.`;
}

export function describeStability(result: AnyResult): string {
  return stabilitySentences(result).join(' ');
}

export function stabilitySentences(result: AnyResult): string[] {
  if (!hasPayoffs(result)) return ['No payoffs were asked for.'];
  if (!result.optimal) return ['Whether a group would rather leave was not checked.'];
  const rules = combineRules(rulesInForce(result), result.agents.length);
  const group = forbidsCoalitions(rules, result.agents.length) ? 'group that the rules permit' : 'group';
  return [...describeCore(result, group), ...(limitsGroups(rules, result.agents.length) ? describeCount(result) : [])];
}

/** A count limits the structure, and no group that leaves it. All agents together have nobody to leave. */
function describeCount(result: Result): string[] {
  const { value: whole } = result.grand;
  const words = WORDS[result.sense];
  const core =
    result.coreNonEmpty !== false
      ? []
      : ['A group that leaves is not bound by the count of groups, so the count may be the only cause.'];
  if (whole === null || signOf(result.sense) * (whole - result.value) <= noiseOf(result)) return core;
  return [
    ...core,
    `All agents as one would ${words.earn} ${formatFor(result)(whole)}, but the count of groups rules that out.`,
  ];
}

function describeCore(result: Result, group: string): string[] {
  const format = formatFor(result);
  const words = WORDS[result.sense];
  const isBetterOff = memberShares(result).every((shares) =>
    shares.every(({ gain }) => gain !== null && gain > noiseOf(result)),
  );
  const never = `However the total is shared, some group could ${words.earn} ${words.more} on its own.`;
  if (result.payoffRule === 'banzhaf') {
    return [
      `Banzhaf values need not divide the total: they add up to ${format(totalPayoff(result).amount)}.`,
      result.coreNonEmpty ? 'The total can be shared so that no group would leave.' : never,
    ];
  }
  const stable = isStable(result);
  if (stable) return [`Stable: no ${group} could ${words.earn} ${words.more} by leaving.`];
  return [
    stable === false ? `Not stable: ${describeLeaver(result)}.` : 'Whether these shares are stable is not proven.',
    ...(result.epsilonBounds && result.payoffRule !== 'shapley'
      ? [`No ${group} could ${words.gain} more than ${format(result.epsilon)} per member by leaving.`]
      : []),
    ...(result.coreNonEmpty === null ? ['It is not known whether any way of sharing would hold every group.'] : []),
    ...(result.coreNonEmpty === false ? [never] : []),
    ...(isBetterOff ? [`Every agent still ${words.gets} ${words.more} than alone.`] : []),
  ];
}

function describeLeaver(result: Result): string {
  const first = temptedGroups(result).at(0) ?? result.tempted.find(({ gain }) => gain > 0);
  if (!first) return 'some group would leave';
  const members = new Set(first.members);
  const formsAlready = result.structure.some(
    (coalition) => coalition.members.length === members.size && coalition.members.every((name) => members.has(name)),
  );
  const how = formsAlready ? 'not making its side payment' : 'leaving';
  return `${groupName(first.members)} could ${WORDS[result.sense].gain} ${formatFor(result)(first.gain)} by ${how}`;
}

/** Undefined unless the rule's name would promise more than the payoffs keep. */
export function describeChoice(result: AnyResult): string | undefined {
  if (!result.optimal || result.payoffRule !== 'weak-least-core') return undefined;
  const { options, agents, epsilonBounds } = result;
  if (!(options.pairs ?? options.modularity) || agents.length <= MAX_AGENTS) return undefined;
  const choice = `Above ${MAX_AGENTS} agents they are one choice of many`;
  if (!epsilonBounds) return `${choice} that are as stable.`;
  const [low, high] = epsilonBounds.map(formatFor(result));
  return `${choice}, and others may be more stable. With the best, what the most tempted group could ${WORDS[result.sense].gain} per member lies between ${low} and ${high}.`;
}

/** What someone who thinks of all agents as one group would not expect, and how to get what they would. */
export function describeGrandCoalition(result: AnyResult): string[] {
  if (!result.optimal || result.options.grandCoalition) return [];
  const { payoffRule, grand, structure, options } = result;
  const words = WORDS[result.sense];
  const canForm = grand.value !== null && (options.groups ?? options.minGroups ?? 1) === 1;
  const sentences = [];
  if (isByContribution(payoffRule)) {
    const within = options.sidePayments ? '' : ', and each coalition is shared on its own';
    const instead = ` --grand-coalition takes the values as they stand${payoffRule === 'shapley' ? ', as SHAP and CoopGame do' : ''}.`;
    sentences.push(
      `A group that does better apart counts for what its best split ${words.earns}${within}.${canForm ? instead : ''}`,
    );
  }
  const ties = canForm && Math.abs((grand.value as number) - result.value) <= noiseOf(result);
  if (ties && structure.length > 1 && !options.pairs) {
    sentences.push(
      `All agents together would ${words.earn} the same. A tie splits them, unless you add --grand-coalition.`,
    );
  }
  return sentences;
}

/** Undefined unless side payments were ruled out. */
export function describeNoSidePayments(result: Result): string | undefined {
  if (!result.withoutSidePayments) return undefined;
  const format = formatFor(result);
  const { epsilonIncrease, epsilonWithSidePayments } = result.withoutSidePayments;
  if (result.epsilonBounds) return 'Side payments were ruled out. What that costs in stability is not known.';
  if (epsilonIncrease <= noiseOf(result)) return 'Side payments were ruled out, at no cost in stability.';
  const measure = `the most that a group can ${WORDS[result.sense].gain}${result.payoffRule === 'least-core' ? '' : ' per member'} by leaving`;
  return `Side payments were ruled out, which raises ${measure} from ${format(epsilonWithSidePayments)} to ${format(result.epsilon)}.`;
}
