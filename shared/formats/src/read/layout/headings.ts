import type { Sense } from '@ddpstar/game/game';
import { type Input, quote } from '../input.ts';
import { askSense } from '../questions.ts';
import { looseName } from './name-order.ts';

/** What a column's heading suggests that it holds. */
export type Role = 'coalition' | 'maybe-coalition' | 'mask' | 'value' | 'index' | 'remark';

const COST = '(total)?costs?|expenses?|expenditures?|[a-z]*kosten|couts?|costes?|cost[oi]s?|custos?';
const GAIN = 'profits?|worth|payoffs?|savings?|gains?|benefits?|utility|revenues?|surplus|gewinn';
/** What one side pays, another earns. */
const MAYBE_COST =
  '(fare|price|fee|charge|toll|bill|rent|tariff|premium|payment|outlay|tax|penalty|penaltie|fine|invoice)s?|spend(ing)?|' +
  '[a-z]*preise?|prix|precios?|prezz[oi]|tarif[a-z]*|distan[a-z]*|dissimilar[a-z]*|km|miles|mileage|length|' +
  'time|duration|minutes|hours|delay|makespan|loss(es)?|errors?|r?mse|mae|emissions?|co2|fuel|risk';
const OPPOSITE = new RegExp(`\\b(${GAIN}|saved|avoided|reductions?|minus|less|net of|after|before)\\b`);

const ROLES: [Role, RegExp][] = [
  ['coalition', /^(coalitions?|(coalition )?members|subsets?|koalition|coalicion|coalizione|coalizao|coalitie)$/],
  ['maybe-coalition', /^(s|sets?|groups?|teams?|players|agents|bundles?|partners|participants|key)$/],
  ['mask', /^(coalition )?(bit ?)?masks?$/],
  ['value', new RegExp(`^((coalition|total) )?(values?|v|[vc]\\([sc]\\)|wert|valeur|valore?|waarde|${GAIN}|${COST})$`)],
  ['index', /^(|index|idx|unnamed 0|row|id|no|nr)$/],
  [
    'remark',
    /^((coalition )?size|count|cardinality|(num|number of) \D+|n (agents|players|members)|feasible|valid|notes?|comments?|remarks?)$/,
  ],
];

export const BIDDER = /^(bidders?|buyers?|bieter)([\s_.]?(id|name|no))?$/i;
export const ITEMS = /^(items?|goods?|lots?|bundles?|packages?|licen[cs]es|slots)([\s_.]?(ids?|set|list))?$/i;
export const NUMBERED_MEMBER =
  /^(member|player|agent|partner|participant|party|person|rider|passenger|student|firm|company|feature|item|mitglied|spieler|membre|miembro)([\s_.#-]*\d+|[\s_.-]+[a-z])?$/i;

/** Lower-case words, without a unit: `Total_Cost (EUR)` gives `total cost`. */
function wordsOf(heading: string): string {
  const text = looseName(heading.replace(/(\p{Ll})(\p{Lu}\p{Ll})/gu, '$1 $2'));
  if (/^[vc] ?\([sc]\)$/.test(text)) return text.replace(' ', '');
  return text
    .replace(/(?<=\S)\s*[([].*[)\]]$/, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

export function roleOf(heading: string): Role | undefined {
  if (heading.length > 100) return undefined;
  const words = wordsOf(heading);
  if (words === '' && heading !== '' && heading !== '#') return undefined;
  return ROLES.find(([, pattern]) => pattern.test(words))?.[0];
}

/** True of `cost` and `Transport costs (EUR)`, but not of `cost savings`. */
export function namesCosts(heading: string): boolean {
  const words = wordsOf(heading.slice(0, 200));
  if (words === 'c(s)' || words === 'c(c)') return true;
  return new RegExp(`\\b(${COST})\\b`).test(words) && !OPPOSITE.test(words);
}

/** True of `fare` and `travel time`, of which less is usually better. */
export function mayNameCosts(heading: string): boolean {
  const words = wordsOf(heading.slice(0, 200));
  return new RegExp(`\\b(${MAYBE_COST})\\b`).test(words) && !OPPOSITE.test(words);
}

/** The sense that the values' heading gives, or else the one that the file states. The summary tells of a doubt. */
export function senseByHeading(
  input: Input,
  heading: string,
  source = 'the heading',
  stated?: Sense,
): Sense | undefined {
  const { cost, profit } = input.options;
  if (profit) return stated;
  if (namesCosts(heading)) {
    input.notes.add(`costs, by ${source}`);
    return 'cost';
  }
  if (!cost && !stated && mayNameCosts(heading)) {
    input.notes.add(`${quote(heading)} looks like a cost, but more counts as better, unless you add --cost`);
    input.offer(() => askSense(`“${heading}” looks like a cost, but it is read as a profit.`, 'profit'));
  }
  return stated;
}

/** The column with this heading, or else at this position from 1. */
export function findColumn(headings: readonly string[], wanted: string, byPosition = true): number[] {
  const matching = (same: (heading: string) => boolean): number[] =>
    [...headings.keys()].filter((column) => same(headings[column]));
  const exact = matching((heading) => heading === wanted);
  if (exact.length > 0) return exact;
  const loose = matching((heading) => looseName(heading) === looseName(wanted));
  const position = byPosition && /^[1-9]\d*$/.test(wanted) ? Number(wanted) : Infinity;
  return loose.length === 0 && position <= headings.length ? [position - 1] : loose;
}

/** In a row with the value `forbidden`, this stands for every coalition that has no row. */
export const ALL_OTHERS = 'all others';
