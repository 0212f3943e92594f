import { InputError } from '@ddpstar/game/errors';
import type { ReadOptions } from './read-options.ts';
import { type Cell, filledCount, textOf } from './read/cells/cells.ts';
import { refuseOtherFormats, isJson } from './read/format/by-content.ts';
import { readDelimited } from './read/format/csv.ts';
import { chooseSheet, openWorkbook } from './read/format/xlsx.ts';
import { Input } from './read/input.ts';
import { peek, withBytes } from './read/stream/bytes.ts';
import { decode } from './read/stream/decode.ts';

const MOST = { rows: 7, columns: 12, letters: 80 };

/** The first rows of a file, as text. */
export interface Preview {
  rows: string[][];
  hasMore: boolean;
}

/** Undefined for a file that has no rows to show, such as an array of numbers, or a workbook whose sheet is open. */
export async function previewRows(
  path: string,
  { sheet, encoding, signal }: ReadOptions,
): Promise<Preview | undefined> {
  const input = new Input(path, { sheet, encoding, signal });
  const rows: string[][] = [];
  const add = (cells: Cell[]): void => {
    if (filledCount(cells) === 0) return;
    const texts = cells.slice(0, MOST.columns + 1).map(textOf);
    const shown = texts.map((text, at) =>
      at === MOST.columns ? '…' : text.length > MOST.letters ? `${text.slice(0, MOST.letters)}…` : text,
    );
    if (rows.push(shown) > MOST.rows) throw input.error('the preview is full');
  };
  try {
    await withBytes(input, async (bytes) => {
      if (bytes.head.toString('hex', 0, 4) === '504b0304') {
        const workbook = await openWorkbook(input, bytes);
        return (await chooseSheet(input, workbook, () => true)).preview.forEach(({ cells }) => add(cells));
      }
      refuseOtherFormats(input, bytes);
      const text = await peek(decode(input, bytes), (chunks) => chunks.join(''));
      if (isJson(input, text.head.trimStart())) text.head.split('\n', 100).forEach((line) => add([line]));
      else await readDelimited(input, text, () => ({ add }));
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return rows.length > 0 ? { rows: rows.slice(0, MOST.rows), hasMore: rows.length > MOST.rows } : undefined;
}
