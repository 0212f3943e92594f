import type { Question } from '@ddpstar/game/question';
import { shellWord } from '@ddpstar/game/text';
import { type Row, textOf } from '../cells/cells.ts';
import { joinSome, quote } from '../input.ts';
import { askGame } from '../questions.ts';
import type { Column } from './column-chooser.ts';

const GAME_HEADING =
  /^(data.?set|game|scenario|instance|case|experiment|run|seed|trial|fold|model|year|period|variant)([\s_.]?(id|name|no))?$/i;

export interface GameColumn {
  /** A clause that names the column and `--where`. */
  advice: string;
  question: Question;
  /** Whether the heading says so too. Otherwise the rows may be several ways to form one coalition. */
  isSure: boolean;
}

/**
 * Among the columns that are not read, one that seems to tell several games apart. A game may be longer than the
 * sample, so the last row that was read counts too.
 */
export function findGameColumn(
  unread: readonly Column[],
  sample: readonly Row[],
  last: Row,
  keyOf: (row: Row) => string,
): GameColumn | undefined {
  const found = unread.flatMap(({ index, heading }) => {
    const cellOf = (row: Row): string => textOf(row.cells[index]);
    const inSample = new Set(sample.map(cellOf));
    const texts = [...new Set([...inSample, cellOf(last)])].filter((text) => text !== '');
    if (heading === '' || texts.length < 2 || 2 * texts.length > sample.length) return [];
    const isSure = GAME_HEADING.test(heading);
    const byKey = new Map(isSure ? [] : sample.map((row) => [keyOf(row), cellOf(row)]));
    if (!isSure && inSample.size > 1 && sample.every((row) => byKey.get(keyOf(row)) === cellOf(row))) return [];
    const games = `the column ${quote(heading)} seems to tell games apart (${joinSome(texts.map(quote), 4)})`;
    const advice = `${games}, so pick one, as in --where ${shellWord(`${heading}=${texts[0]}`)}`;
    return [{ advice, question: askGame(heading, texts), isSure }];
  });
  return found.find(({ isSure }) => isSure) ?? found[0];
}
