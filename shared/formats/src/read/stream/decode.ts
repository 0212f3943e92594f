import { isAscii } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { InputError } from '@ddpstar/game/errors';
import type { Peeked } from './bytes.ts';
import { type Input, quote } from '../input.ts';
import { askEncoding } from '../questions.ts';

const NAME_IT = 'name the encoding with --encoding, or save the file as UTF-8';

/** Western text has few accents in a row, and no C1 codes or symbols inside words. Other code pages read as such. */
const NOT_WESTERN = /[\x80-\x9f]|[ÂÃ][^\0-\x7fÀ-ÿ]|[À-ÿ¡-¿]{4}|\p{L}[£¥¦¨¬¯±³¸¹¼½¾¿×÷ƒ†‡ˆ‰˜]\p{L}/u;

function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32';
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00(?!00)..00(?!00)..)/.test(start)) return 'utf-16be';
  return undefined;
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(`the encoding ${quote(encoding)} is not supported; save the file as UTF-8`);
  }
}

function isUtf8Start(bytes: Buffer, last: boolean): boolean {
  try {
    decoderFor('utf-8').decode(bytes, { stream: !last });
    return true;
  } catch {
    return false;
  }
}

export function countLines(text: string, end = text.length): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/**
 * The input as text, with `\n` for every line end. Without a mark or an option, the first bytes outside ASCII decide
 * between UTF-8 and Windows-1252.
 */
export async function* decode(input: Input, bytes: Peeked<Buffer>): AsyncGenerator<string> {
  const stated = markedEncoding(bytes.head) ?? input.options.encoding;
  let decoder = stated === undefined ? undefined : decoderFor(stated);
  if (decoder && decoder.encoding !== 'utf-8') input.notes.add(decoder.encoding.toUpperCase());
  let guessed = false;
  let line = 1;
  let afterReturn = false;
  // One chunk is held back, so that the guess never rests on a character that a chunk's end has cut in two.
  let held: Buffer = Buffer.alloc(0);

  function textOf(chunk: Buffer, last: boolean): string {
    if (!decoder && isAscii(chunk)) return chunk.toString('latin1');
    if (!decoder) {
      guessed = !isUtf8Start(chunk, last);
      decoder = decoderFor(guessed ? 'windows-1252' : 'utf-8');
      if (guessed) input.notes.add('taken to be Windows-1252 (--encoding names another)');
      if (guessed) input.offer(() => askEncoding(chunk, 'windows-1252'));
    }
    try {
      // Always as a stream: otherwise some versions of Node take Windows-1252 for Latin-1.
      return decoder.decode(chunk, { stream: true }) + (last ? decoder.decode() : '');
    } catch {
      const lossy = new TextDecoder(decoder.encoding).decode(chunk);
      const where = line + countLines(lossy, lossy.indexOf('\ufffd', 3));
      throw input.error(
        `this is not ${decoder.encoding.toUpperCase()} text, or it is cut off; ${NAME_IT}`,
        where,
        askEncoding(chunk),
      );
    }
  }

  function checked(raw: string): string {
    const whole = afterReturn && raw.startsWith('\n') ? raw.slice(1) : raw;
    const text = whole.includes('\r') ? whole.replace(/\r\n?/g, '\n') : whole;
    if (raw !== '') afterReturn = raw.endsWith('\r');
    const lineOf = (index: number): number => line + countLines(text, index);
    const zero = text.indexOf('\0');
    if (zero >= 0) throw input.error('it holds a zero byte, so it is damaged or not text', lineOf(zero));
    const odd = guessed ? text.search(NOT_WESTERN) : -1;
    if (odd >= 0)
      throw input.error(`this is neither UTF-8 nor Windows-1252 text; ${NAME_IT}`, lineOf(odd), askEncoding(held));
    const lineCount = countLines(text);
    input.allowance?.spendOnLines(lineCount);
    line += lineCount;
    return text;
  }

  for await (const chunk of bytes.chunks) {
    if (!decoder && held[held.length - 1] >= 0x80 && held.length < 2 ** 20) {
      held = Buffer.concat([held, chunk]);
      continue;
    }
    yield checked(textOf(held, false));
    held = chunk;
  }
  // Old DOS programs end a file with Ctrl-Z.
  const end = checked(textOf(held, true));
  yield end.endsWith('\x1a') ? end.slice(0, -1) : end;
}
