import { InputError } from '@ddpstar/game/errors';
import type { GivenGame } from '@ddpstar/game/kinds';
import type { Question } from '@ddpstar/game/question';
import { formatBytes } from '@ddpstar/game/text';
import { Allowance } from '../stream/allowance.ts';
import type { Peeked } from '../stream/bytes.ts';
import { type Cell, isValue, type Row } from '../cells/cells.ts';
import { findColumn } from '../layout/headings.ts';
import { type Input, joinSome, quote } from '../input.ts';
import { SequenceBuilder } from '../layout/sequence-builder.ts';
import { MAX_WORKBOOK_BYTES } from '../read-limits.ts';
import { planTable, RowReader } from '../layout/row-reader.ts';
import { findRowOfCoalitions } from '../layout/sideways.ts';
import { askSheet } from '../questions.ts';
import { ODS_CONTENT, OdsSheets } from './ods.ts';
import { type Sheet, type Sheets, Workbook } from './workbook.ts';
import { Zip } from './zip.ts';

const PREVIEW_ROWS = 100;

interface PreviewedSheet {
  sheet: Sheet;
  preview: Row[];
}

export async function readArchive(input: Input, bytes: Peeked<Buffer>): Promise<GivenGame> {
  const zip = await openZip(input, bytes);
  if (zip.partNames().every((part) => part.endsWith('.npy'))) return (await import('./npz.ts')).readNpz(input, zip);
  const workbook = await sheetsIn(input, zip);
  const { format } = workbook;
  const { sheet, preview } = await chooseSheet(input, workbook, (rows) => holdsGame(input, rows));
  const isOneRow = isOneRowOfValues(preview);
  const table = isOneRow ? new SequenceBuilder(input) : new RowReader(input, { format });
  const add = (cells: Cell[], line: number): void => {
    if (table instanceof RowReader) table.add(cells, line);
    else for (const cell of fromFirstFilled({ cells, line })) table.add(cell, line);
  };
  await workbook.readRows(sheet, add, { marksUncalculated: true });
  if (input.likelyCause) input.notes.add('without the formulas that were never calculated');
  const game = await (table instanceof RowReader ? table.finish() : table.finish(`${format} row`));
  // The mark may have been parted like a list of members.
  if (input.likelyCause && game.agents.some((name) => name.includes('calculated')))
    throw input.error('a formula without a result stands where agents are named');
  return game;
}

export async function openWorkbook(input: Input, bytes: Peeked<Buffer>): Promise<Sheets> {
  return sheetsIn(input, await openZip(input, bytes));
}

async function openZip(input: Input, bytes: Peeked<Buffer>): Promise<Zip> {
  const zip = new Zip(input, await collect(input, bytes.chunks));
  input.allowance = new Allowance((fault) => input.oversized(`${fault}; if it is a game, save the sheet as CSV`));
  return zip;
}

async function sheetsIn(input: Input, zip: Zip): Promise<Sheets> {
  const workbook = await (zip.has(ODS_CONTENT) ? OdsSheets : Workbook).open(input, zip);
  input.unit = 'row';
  return workbook;
}

/** A zip archive keeps its contents list at the end, so it cannot be streamed. */
async function collect(input: Input, chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const all: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    all.push(chunk);
    size += chunk.length;
    if (Math.max(size, input.fileSize ?? 0) > MAX_WORKBOOK_BYTES) {
      throw input.error(`the workbook is past the limit of ${formatBytes(MAX_WORKBOOK_BYTES)}; save the sheet as CSV`);
    }
  }
  return Buffer.concat(all);
}

function fromFirstFilled({ cells }: Row): Row['cells'] {
  return cells.slice(cells.findIndex((cell) => cell !== ''));
}

function isOneRowOfValues(rows: readonly Row[]): boolean {
  return rows.length === 1 && fromFirstFilled(rows[0]).length > 2 && fromFirstFilled(rows[0]).every(isValue);
}

type SheetTest = (preview: Row[], name: string) => boolean;

/** The sheet that the options name, or else the only one that may hold the game. Messages name it from then on. */
export async function chooseSheet(input: Input, workbook: Sheets, mayHoldGame: SheetTest): Promise<PreviewedSheet> {
  const chosen = await findSheet(input, workbook, mayHoldGame);
  input.name += `, sheet ${quote(chosen.sheet.name)}`;
  if (workbook.sheets.length > 1) input.notes.add(`sheet ${quote(chosen.sheet.name)}`);
  const shown = workbook.sheets.filter((sheet) => !sheet.hidden || sheet === chosen.sheet);
  input.offer(() => ask(shown, chosen.sheet));
  return chosen;
}

function ask(sheets: readonly Sheet[], chosen?: Sheet): Question {
  return askSheet(
    sheets.map(({ name }) => name),
    chosen?.name,
  );
}

async function findSheet(input: Input, workbook: Sheets, mayHoldGame: SheetTest): Promise<PreviewedSheet> {
  const { sheets } = workbook;
  const namesOf = (some: readonly Sheet[]): string => joinSome(some.map(({ name }) => quote(name)));
  const previewed = async (sheet: Sheet): Promise<PreviewedSheet> => ({
    sheet,
    preview: await workbook.preview(sheet, PREVIEW_ROWS),
  });
  const wanted = input.options.sheet;
  if (wanted !== undefined) {
    const found = findColumn(
      sheets.map(({ name }) => name),
      wanted,
    );
    if (found.length === 1) return previewed(sheets[found[0]]);
    throw input.error(
      `--sheet: there is no sheet ${quote(wanted)}; the sheets are ${namesOf(sheets)}`,
      undefined,
      ask(sheets),
    );
  }

  const visible: PreviewedSheet[] = [];
  for (const sheet of sheets) if (!sheet.hidden) visible.push(await previewed(sheet));
  const filled = visible.filter(({ preview }) => preview.length > 0);
  if (filled.length === 0) throw input.error('the workbook is empty');
  const games = filled.length === 1 ? filled : filled.filter(({ preview, sheet }) => mayHoldGame(preview, sheet.name));
  if (games.length === 1) return games[0];
  const candidates = (games.length > 0 ? games : filled).map(({ sheet }) => sheet);
  throw input.error(
    `the sheets ${namesOf(candidates)} could each hold the game; pick one with --sheet`,
    undefined,
    ask(filled.map(({ sheet }) => sheet)),
  );
}

function holdsGame(input: Input, preview: Row[]): boolean {
  if (isOneRowOfValues(preview) || findRowOfCoalitions(preview) >= 0) return true;
  try {
    const { header, layout } = planTable(input, preview, { format: 'sheet' });
    return layout.value.filled.some(isValue) && (header !== undefined || layout.value.filled.length > 2);
  } catch (error) {
    // A sheet that is clearly a game, but needs an option, is still a candidate.
    if (error instanceof InputError) return error.message.includes('could each hold');
    throw error;
  }
}
