import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { quote } from '../input.ts';
import { looseName } from './name-order.ts';
import { commonStart } from './prefix.ts';
import { remarkFinder } from './remarks.ts';
import { rareSeparatorIn } from './spelling.ts';

const SEVERAL = 'looks like several agents; --member-separator says what parts them';

/** A name, and how the rows use it. */
export interface Mentions {
  name: string;
  firstLine?: number;
  rows: number;
  /** Whether any of its rows has another member. */
  hasCompany: boolean;
  /** Whether none of its rows has a value. */
  isBlank?: boolean;
  /** Whether it is worth 0 alone. */
  isZero?: boolean;
  /** Whether its own row has it in quotes, as a label or a remark is not. */
  isQuoted?: boolean;
}

export interface Doubt extends Mentions {
  /** Words that follow the name. */
  reason: string;
  isLabel?: boolean;
  /** What may part the name into members. */
  separator?: string;
}

/** The rarest name that is more likely a slip than an agent. `givenCount` is the number of coalitions with a value. */
export function findDoubt(
  mentions: readonly Mentions[],
  separatorIsStated: boolean,
  givenCount?: number,
): Doubt | undefined {
  // Whole numbers are many games' names, and can be no slip of these kinds.
  if (mentions.every(({ name }) => /^\d+$/.test(name))) return undefined;
  const names = new Set(mentions.map(({ name }) => name));
  const spellings = new Map<string, string[]>();
  for (const name of names) {
    const loose = looseName(name);
    spellings.set(loose, [...(spellings.get(loose) ?? []).slice(0, 1), name]);
  }

  const remarks = remarkFinder(mentions, givenCount);

  function reasonAgainst({ name, rows }: Mentions): string | undefined {
    const twin = spellings.get(looseName(name))?.find((other) => other !== name);
    if (twin) return `looks like another spelling of ${quote(twin)}`;
    if (/^[([{"]/.test(name) !== /[)\]}"]$/.test(name) && !/^\S.*[([].*[)\]]$/.test(name)) {
      return 'has a bracket or a quote that is not matched';
    }
    const parts = /^\p{L}+$/u.test(name) ? [...name] : name.split(/[^\p{L}\p{N}]+/u);
    const joined = parts.length > 1 && parts.every((part) => names.has(part));
    if (joined || (/[;|+]/.test(name) && rows === 1 && !separatorIsStated)) {
      return SEVERAL;
    }
    return undefined;
  }

  const doubts = mentions.flatMap((mention): Doubt[] => {
    const slip = reasonAgainst(mention);
    const reason = slip ?? remarks.reasonAgainst(mention);
    const separator = reason === SEVERAL ? /[^\p{L}\p{N}]+/u.exec(mention.name)?.[0] : undefined;
    return reason === undefined
      ? []
      : [{ ...mention, reason, separator, isLabel: slip === undefined && !mention.hasCompany }];
  });
  // Among many agents, what often joins others in coalitions is a way of naming them, as in A to Z and then AA.
  const inCompany = (some: readonly Mentions[]): number => some.filter(({ hasCompany }) => hasCompany).length;
  if (mentions.length > MAX_AGENTS && 10 * inCompany(doubts) > inCompany(mentions)) {
    return doubts.find(({ name, isLabel }) => isLabel && remarks.isUnlikeAgents(name));
  }
  return doubts.sort((left, right) => left.rows - right.rows)[0];
}

/**
 * Where no row has more than one member: a name that is likely a whole coalition. Nobody lists many agents of whom no
 * two can be together, and among a few, a part that stands at two places, as B in `A B` and `B C`, gives it away.
 */
export function findUnparted(mentions: readonly Mentions[]): Doubt | undefined {
  const places = new Map<string, number>();
  for (const mention of mentions) {
    const separator = rareSeparatorIn(mention.name);
    if (separator === undefined) continue;
    const parts = mention.name.split(separator);
    if (mentions.length > MAX_AGENTS || parts.some((part, place) => (places.get(part) ?? place) !== place)) {
      const advice = `if ${quote(separator)} parts them, say so with --member-separator`;
      return { ...mention, separator, reason: `looks like several agents, since no row has more than one; ${advice}` };
    }
    parts.forEach((part, place) => places.set(part, place));
  }
  return undefined;
}

/** Where no row has more than one member: a name that starts with one other name and ends with another, as `s01`. */
export function findRunTogether(mentions: readonly Mentions[]): Doubt | undefined {
  const start = commonStart(mentions.map(({ name }) => name));
  const rests = mentions.map(({ name }) =>
    (name.startsWith(start) ? name.slice(start.length) : name).replace(/\W+$/, ''),
  );
  // The twelfth agent is not the first with the second.
  const last = Math.max(...rests.slice(0, 1000).map(Number));
  if (rests.every((rest) => /^(0|[1-9]\d*)$/.test(rest)) && (rests.length > 1000 || last <= rests.length))
    return undefined;
  const known = new Set(rests);
  const isJoined = (rest: string): boolean => {
    const ends = Array.from({ length: rest.length }, (_, at) => at).slice(1);
    const head = ends.find((at) => known.has(rest.slice(0, at))) ?? Infinity;
    return ends.some((at) => at >= head && known.has(rest.slice(at)) && rest.slice(at) !== rest.slice(0, head));
  };
  const joined = mentions[rests.findIndex(isJoined)];
  const reason = 'looks like several agents, since no row has more than one; put a comma or a + between the members';
  return joined && { ...joined, reason };
}
