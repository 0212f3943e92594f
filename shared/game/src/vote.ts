// A weighted vote: a group wins if its weights add up to the quota or more.
import { asking, InputError } from './errors.ts';

/** 2^-1000, the chance of one coalition among so many voters, is still an ordinary float64. */
export const MAX_VOTERS = 1000;
/** Up to here the coalitions of each half of the voters can be listed, so the weights may be of any size. */
export const MAX_VOTERS_OF_ANY_WEIGHT = 40;

/** A weight, `majority`, or a share of the total weight such as `2/3` or `65%`. */
export type Quota = number | string;

export interface Voters {
  agents: string[];
  weights: number[];
  /** How the input was understood, for the summary. */
  readAs: string;
}

/** The same vote in the smallest whole numbers. */
export interface WholeVote {
  weights: number[];
  quota: number;
}

export interface Vote extends Voters {
  /** In the unit of `weights`. */
  quota: number;
  whole: WholeVote;
  /** Turns a whole weight into the unit of `weights`. */
  stated: (whole: number) => number;
}

type Fraction = [top: bigint, bottom: bigint];

export function totalWeight(weights: readonly number[]): number {
  return weights.reduce((sum, weight) => sum + weight, 0);
}

/** The largest total of whole weights that can be counted through one by one. */
export function mostTotalWeight(voterCount: number): number {
  return Math.min(500_000, Math.floor(1e10 / voterCount ** 2));
}

/** Decimals count as they are written, so that 0.1 and 0.2 together reach 0.3. */
export function voteOf(voters: Voters, quota: Quota, place: string): Vote {
  const fractions = voters.weights.map(fractionOf);
  const scale = fractions.reduce((most, [, bottom]) => (bottom > most ? bottom : most), 1n);
  const scaled = fractions.map(([top, bottom]) => top * (scale / bottom));
  const total = scaled.reduce((sum, weight) => sum + weight);
  const unit = scaled.reduce(commonDivisor);
  const stated = (amount: bigint): number => Number(`${amount}e-${String(scale).length - 1}`);
  if (total === 0n) throw new InputError(`${place}: all weights are 0, so no group can win`);
  checkSize(scaled.length, total / unit, stated(unit), place);

  const least = leastWinning(quota, total, scale);
  if (Number(quota) < 1 && voters.weights.every((weight) => weight === 0 || weight >= 1)) {
    const share = `${Number((100 * Number(quota)).toPrecision(12))}%`;
    throw asking(
      new InputError(`--quota ${quota} is a weight, and below that of any voter; for a share, write ${share}`),
      {
        text: `Does ${quota} mean a share of all votes?`,
        choices: [{ label: `Yes, ${share}`, options: { quota: share } }],
      },
    );
  }
  if (least > total)
    throw new InputError(`${place}: the weights add up to ${stated(total)}, so no group reaches the quota of ${quota}`);
  return {
    ...voters,
    quota: stated(least),
    whole: { weights: scaled.map((weight) => Number(weight / unit)), quota: Number(roundedUp([least, unit])) },
    stated: (whole) => stated(BigInt(whole) * unit),
  };
}

function checkSize(voterCount: number, total: bigint, unit: number, place: string): void {
  const most = voterCount <= MAX_VOTERS_OF_ANY_WEIGHT ? Number.MAX_SAFE_INTEGER : mostTotalWeight(voterCount);
  if (total <= most) return;
  const coarser = 10 ** Math.ceil(Math.log10((Number(total) * unit) / most));
  throw new InputError(
    `${place}: the weights add up to ${total.toLocaleString('en')} steps of ${unit}, past the limit of ` +
      `${most.toLocaleString('en')} for ${voterCount} voters. Round them to multiples of ${Number(coarser.toPrecision(1))}`,
  );
}

const DECIMAL = String.raw`(\d+\.?\d*|\.\d+)`;

/** In steps of 1 / `scale`, as `total` is. */
function leastWinning(quota: Quota, total: bigint, scale: bigint): bigint {
  const text = String(quota).trim();
  if (/^majority$/i.test(text)) return total / 2n + 1n;
  const [, amount, percent, divisor] =
    new RegExp(`^${DECIMAL} ?(?:(%)|/ ?([1-9]\\d*)|e[-+]?\\d\\d?)?$`).exec(text) ?? [];
  if (!(Number(amount) > 0 && Number(amount) < 1e100)) {
    throw new InputError(
      `--quota must be a weight above 0 such as 51 or 50.5, a share such as 2/3 or 65%, or majority; not ${JSON.stringify(text)}`,
    );
  }
  const parts = percent ? '100' : divisor;
  const [top, bottom] = fractionOf(Number(parts ? amount : text));
  return roundedUp(parts ? [top * total, bottom * BigInt(parts)] : [top * scale, bottom]);
}

/** Over a power of ten. Like a spreadsheet it keeps 15 digits of a decimal, which drops the noise of earlier sums. */
function fractionOf(amount: number): Fraction {
  const text = (Number.isInteger(amount) ? amount : Number(amount.toPrecision(15))).toExponential();
  const [digits, exponent] = text.replace('.', '').split('e');
  const shift = Number(exponent) - digits.length + 1;
  return [BigInt(digits) * 10n ** BigInt(Math.max(0, shift)), 10n ** BigInt(Math.max(0, -shift))];
}

function roundedUp([top, bottom]: Fraction): bigint {
  return (top + bottom - 1n) / bottom;
}

function commonDivisor(one: bigint, other: bigint): bigint {
  return other === 0n ? one : commonDivisor(other, one % other);
}

export function checkVoterCount(count: number, place: string): void {
  if (count < 1) throw new InputError(`${place}: a vote needs at least one voter`);
  if (count <= MAX_VOTERS) return;
  throw new InputError(
    `${place}: it has more than the limit of ${MAX_VOTERS.toLocaleString('en')} voters. Join those that vote as a block`,
  );
}

export function isWeight(weight: unknown): weight is number {
  return typeof weight === 'number' && weight >= 0 && weight <= Number.MAX_SAFE_INTEGER;
}
