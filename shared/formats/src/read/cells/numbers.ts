import type { DecimalMark } from '../../read-options.ts';
import { type Input, quote } from '../input.ts';
import { askDecimal } from '../questions.ts';

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const WHOLE = /^-?\d+$/;
/** In no spelling of a number. */
const FOREIGN = /[a-df-z()[\]{}|;]/i;
const FRACTION = /^([-+]?)(?:(\d+) )?(\d+) ?\/ ?(\d+)$/;
const CURRENCY = /^([-+]?)(\p{Sc}) ?| ?(\p{Sc})$/u;
/** Not in `isNumberText`, since outside the column of values `(1,2)` is a coalition. */
const ACCOUNTING_LOSS = /^(\p{Sc}?) ?\(([^-+()]+)\)$/u;
const GROUPED = {
  point: /^[-+]?[1-9]\d{0,2}(?:([, '’])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  comma: /^[-+]?[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};

/** A number's text, read under each decimal mark: NaN where that mark does not fit. */
type Readings = Record<DecimalMark, number> & { currency?: string };

function readingsOf(cell: string): Readings {
  // Only full-width forms are folded: folding everything would turn 2² into 22.
  const signed = cell
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .replace(/^[−–]/, '-');
  const [, , before, after] = CURRENCY.exec(signed) ?? [];
  const text = signed.replace(CURRENCY, '$1');
  const currency = before ?? after;
  // A spreadsheet's accounting format shows zero as a dash beside the currency.
  if (currency && text === '-') return { point: 0, comma: 0, currency };
  const fraction = FRACTION.exec(text);
  if (fraction) {
    const [, sign, whole = 0, top, bottom] = fraction;
    const value = Number(bottom) === 0 ? NaN : (sign === '-' ? -1 : 1) * (Number(whole) + Number(top) / Number(bottom));
    return { point: value, comma: value, currency };
  }
  const point = GROUPED.point.test(text) ? text.replace(/[, '’]/g, '') : text;
  const comma = GROUPED.comma.test(text) ? text.replace(/[. '’]/g, '') : text;
  const valueOf = (digits: string): number => (PLAIN.test(digits) ? Number(digits) : NaN);
  return { point: valueOf(point), comma: comma.includes('.') ? NaN : valueOf(comma.replace(',', '.')), currency };
}

/** The one decimal mark that fits, if only one does. */
function provenMark({ point, comma }: Readings): DecimalMark | undefined {
  if (Number.isNaN(point) === Number.isNaN(comma)) return undefined;
  return Number.isNaN(point) ? 'comma' : 'point';
}

export function isNumberText(text: string): boolean {
  if (PLAIN.test(text)) return true;
  if (FOREIGN.test(text)) return false;
  const { point, comma } = readingsOf(text);
  return !Number.isNaN(point) || !Number.isNaN(comma);
}

/** The commonest kind of number, read faster than `Number` does. -1 for any other text. */
function valueOfDigits(text: string): number {
  if (text.length === 0 || text.length > 15) return -1;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

/** Reads a file's numbers under one decimal mark, since `1,234` and `1.234` each mean two things. */
export class NumberReader {
  /** Undefined until an option or a number has settled it. */
  mark?: DecimalMark;
  private doubtPoints = false;
  private currency?: string;

  constructor(private readonly input: Input) {
    this.mark = input.options.decimal;
  }

  /** Lets a number that proves the mark speak for those before it. Semicolons hint at a land of decimal commas. */
  learnFrom(sample: readonly string[], semicolons: boolean): void {
    for (const text of sample) if (!WHOLE.test(text)) this.mark ??= provenMark(readingsOf(text));
    // No program writes both 950 and 1.200 for decimals.
    const grouped = sample.some((text) => /\.\d\d0$/.test(text)) && sample.some((text) => /^-?[1-9]\d\d$/.test(text));
    this.doubtPoints = semicolons || grouped;
  }

  /** NaN if the text is no number. */
  read(text: string, line: number): number {
    const digits = valueOfDigits(text);
    if (digits >= 0) return digits;
    if ((this.mark === 'point' ? PLAIN : WHOLE).test(text)) return Number(text);
    const readings = readingsOf(text.replace(ACCOUNTING_LOSS, '-$1$2'));
    if (Number.isNaN(readings.point) && Number.isNaN(readings.comma)) return NaN;
    this.currency ??= readings.currency;
    if (readings.currency && readings.currency !== this.currency) {
      throw this.input.error(`${quote(text)} is not in ${this.currency}, as the values before it are`, line);
    }
    if (readings.point === readings.comma) return readings.point;

    this.mark ??= provenMark(readings) ?? (text.includes(',') || this.doubtPoints ? undefined : 'point');
    if (!this.mark) {
      const choices = `${readings.point} (--decimal point) or ${readings.comma} (--decimal comma)`;
      throw this.input.error(
        `${quote(text)} could be ${choices}; say which`,
        line,
        askDecimal(text, readings.point, readings.comma),
      );
    }
    if (Number.isNaN(readings[this.mark])) {
      const source = this.input.options.decimal ? 'that --decimal names' : 'of the other values';
      throw this.input.error(`${quote(text)} is not a number with the decimal ${this.mark} ${source}`, line);
    }
    if (this.mark === 'comma') this.input.notes.add('decimal commas');
    return readings[this.mark];
  }
}
