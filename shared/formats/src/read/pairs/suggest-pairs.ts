import { InputError } from '@ddpstar/game/errors';
import { type Cell, flagOf, type Row } from '../cells/cells.ts';
import { Input } from '../input.ts';
import { roleOf } from '../layout/headings.ts';
import { askContent, type Content } from '../questions.ts';
import { type Peeked, withBytes } from '../stream/bytes.ts';
import { isSquare } from './matrix-layout.ts';
import { isWeight, nameIn } from './pair-cells.ts';
import { findPairLayout, type PairLayout } from './pair-layout.ts';
import { readPairTable } from './read-pairs.ts';
import { columnOf, END_HEADING, filledIn, headingsOf, isWord, mostly, WISH_HEADING } from './sample.ts';
import { namesListedIn } from './wish-list.ts';

const SAMPLE_CELLS = 20_000;
const PAIRS = 'Add --pairs, and a coalition is worth the sum of its pairs';

/** For a file that is no table of coalitions: the error that names the right option, if it clearly holds pairs. */
export async function suggestPairs(failed: Input): Promise<InputError | undefined> {
  if (failed.picksColumns || failed.options.order || !failed.start || failed.isOversized) return undefined;
  const input = new Input(failed.path, failed.options);
  const sample: Row[] = [];
  let cellCount = 0;
  const add = (cells: Cell[], line: number): void => {
    sample.push({ cells, line });
    if ((cellCount += 1 + cells.length) > SAMPLE_CELLS && sample.length > 3) throw input.error('the sample is full');
  };
  const read = (bytes: Peeked<Buffer>): Promise<unknown> => readPairTable(input, bytes, () => ({ add }));
  // A pipe cannot be read again.
  const reading = failed.fileSize === undefined ? read(startOf(failed.start)) : withBytes(input, read);
  const isWhole =
    (await reading.then(Boolean, ignoreInputError)) && (failed.fileSize !== undefined || failed.start.whole);
  try {
    const advice = adviceOn(findPairLayout(input, isWhole ? sample : sample.slice(0, -1), Boolean(isWhole)));
    if (!advice) return undefined;
    const question = askContent(advice.contents, `It looks like ${advice.looks}.`);
    return failed.error(`it looks like ${advice.looks}. ${advice.flags}`, undefined, question);
  } catch (error) {
    return ignoreInputError(error);
  }
}

function ignoreInputError(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

function startOf({ head }: Peeked<Buffer>): Peeked<Buffer> {
  async function* chunks(): AsyncGenerator<Buffer> {
    yield await Promise.resolve(head);
  }
  return { head, whole: true, chunks: chunks() };
}

interface Advice {
  looks: string;
  flags: string;
  contents: Content[];
}

/** The reader takes much that could as well be a broken table of coalitions, so this asks for more. */
function adviceOn(layout: PairLayout): Advice | undefined {
  const { header, body } = layout;
  // A bad value can make a header pass for a row.
  const headings = headingsOf(header ?? body[0]);
  if (headings.some((heading) => /^(coalition|mask)$/.test(roleOf(heading) ?? ''))) return undefined;
  if (layout.kind === 'counted') {
    const [count, next = []] = body.map(filledIn);
    return next.length > 1 && next.length === Number(count[0]) - 1
      ? { looks: 'a CP-Lib file', flags: PAIRS, contents: ['pairs'] }
      : undefined;
  }
  if (layout.kind === 'matrix') {
    const { header: names, isLabelled, start } = layout.matrix;
    const known = new Set(names?.cells.map(nameIn));
    const rows = body.filter((row) => filledIn(row).length > 0);
    const isMatrix =
      isLabelled && mostly(columnOf(rows, start - 1), (label) => known.has(nameIn(label)))
        ? rows.length > 1
        : rows.length > 2 &&
          !headings.some((heading) => roleOf(heading) === 'value') &&
          isSquare(rows, start, rows.length) &&
          rows.every(({ cells }) => cells.length - start >= rows.length);
    return isMatrix ? { looks: 'a matrix of pairs', flags: PAIRS, contents: ['pairs', 'network'] } : undefined;
  }
  if (layout.kind === 'wishes') {
    const isHeaded = headings.some((heading) => WISH_HEADING.test(heading));
    const hasValues = headings.some((heading) => roleOf(heading) === 'value');
    const agents = new Set(columnOf(body, layout.columns.agent).map(nameIn));
    const namesAnother = (row: Row): boolean =>
      filledIn(row)
        .flatMap(namesListedIn)
        .filter((name) => agents.has(name)).length > 1;
    const isWishes =
      agents.size > 1 &&
      body.some(namesAnother) &&
      (isHeaded || (!hasValues && body.every((row) => filledIn(row).every(isWord))));
    const flags = 'Add --pairs, and a wish that is met counts 1';
    return isWishes ? { looks: 'a list of wishes', flags, contents: ['pairs'] } : undefined;
  }

  const { first, second, weight } = layout.columns;
  const [from, to] = [first, second].map((column) => columnOf(body, column));
  const areEnds =
    first !== second && to.length === body.length && [...from, ...to].every((cell) => namesListedIn(cell).length === 1);
  const isHeaded = END_HEADING.test(headings[first] ?? '');
  const isAlike =
    mostly(from, isWord) === mostly(to, isWord) &&
    from.some(isWeight) === to.some(isWeight) &&
    [from, to].every((cells) => !cells.every((cell) => flagOf(cell) !== undefined));
  const isNarrow = body.every((row) => filledIn(row).length <= 3) && roleOf(headings[second] ?? '') !== 'value';
  const repeats =
    mostly(from, isWord) ||
    (new Set(from).size < from.length && [...from, ...to].every((cell) => /^\d+$/.test(nameIn(cell))));
  if (!areEnds || !(isHeaded || (isAlike && isNarrow && repeats && body.length > 2))) return undefined;
  const network = "--modularity to find the network's communities";
  return weight === undefined
    ? {
        looks: 'the links of a network',
        flags: `Add ${network}, or --pairs to keep linked agents together`,
        contents: ['network', 'pairs'],
      }
    : { looks: 'a list of pairs', flags: `${PAIRS}; or add ${network}`, contents: ['pairs', 'network'] };
}
