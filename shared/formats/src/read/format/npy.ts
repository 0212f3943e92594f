import type { GivenGame } from '@ddpstar/game/kinds';
import { checkMemory, tableBytes } from '@ddpstar/game/limits';
import { type NumberType, readNumbers } from './binary.ts';
import type { Peeked } from '../stream/bytes.ts';
import { fileGame } from './file-game.ts';
import { type Input, quote } from '../input.ts';
import { agentCountOfSequence } from '../layout/sequence-builder.ts';
import { askContent } from '../questions.ts';

const READERS: Record<string, ((view: DataView, offset: number, littleEndian: boolean) => number) | undefined> = {
  f8: (view, offset, little) => view.getFloat64(offset, little),
  f4: (view, offset, little) => view.getFloat32(offset, little),
  i8: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  u8: (view, offset, little) => Number(view.getBigUint64(offset, little)),
  i4: (view, offset, little) => view.getInt32(offset, little),
  u4: (view, offset, little) => view.getUint32(offset, little),
  i2: (view, offset, little) => view.getInt16(offset, little),
  u2: (view, offset, little) => view.getUint16(offset, little),
  i1: (view, offset) => view.getInt8(offset),
  u1: (view, offset) => view.getUint8(offset),
  b1: (view, offset) => view.getUint8(offset),
};

interface NpyHeader {
  shape: string;
  lengths: number[];
  count: number;
  dtype: string;
  type: NumberType;
  isByColumn: boolean;
  byteOffset: number;
  /** Refuses data of any other size than the header announces. */
  checkSize: (bytes: number) => void;
}

/** NumPy's format, versions 1 to 3: a magic string, a version, a header's length, a Python dictionary, the data. */
export function npyHeaderOf(input: Input, head: Buffer): NpyHeader {
  const cutOff = 'the .npy header is cut off or damaged';
  if (head.length < 12) throw input.error(cutOff);
  if (head[6] < 1 || head[6] > 3) throw input.error(`version ${head[6]} of the .npy format is not supported`);
  const byteOffset = head[6] === 1 ? 10 + head.readUInt16LE(8) : 12 + head.readUInt32LE(8);
  const header = head.toString('latin1', 10, byteOffset);
  const shape = /['"]shape['"]\s*:\s*\(([\d\sL,]*)\)/.exec(header)?.[1];
  if (byteOffset > head.length || shape === undefined) throw input.error(cutOff);

  const dtype = /['"]descr['"]\s*:\s*['"]([^'"]*)/.exec(header)?.[1] ?? 'records';
  const reader = /^[<>|=][fiub]\d$/.test(dtype) ? READERS[dtype.slice(1)] : undefined;
  if (!reader) throw input.error(`the array's type is ${quote(dtype)}; save it as numbers, with astype(float)`);
  const lengths = (shape.match(/\d+/g) ?? []).map(Number);
  const count = lengths.reduce((product, length) => product * length, 1);
  const type: NumberType = { size: Number(dtype[2]), read: (view, offset) => reader(view, offset, dtype[0] !== '>') };

  function checkSize(size: number): void {
    if (size === count * type.size) return;
    const cause = size < count * type.size ? 'it is cut off' : 'it holds more than one array';
    throw input.error(`the header announces ${count * type.size} bytes of values and ${size} follow; ${cause}`);
  }
  const isByColumn = /['"]fortran_order['"]\s*:\s*True/.test(header);
  return { shape, lengths, count, dtype, type, isByColumn, byteOffset, checkSize };
}

export async function readNpy(input: Input, { head, chunks }: Peeked<Buffer>): Promise<GivenGame> {
  const { shape, lengths, count, dtype, type, byteOffset, checkSize } = npyHeaderOf(input, head);
  if (lengths.filter((length) => length !== 1).length > 1) {
    const pairs = lengths[0] === lengths[1] ? '. If it is a matrix of pairs, add --pairs' : '';
    throw input.error(
      `the array has the shape (${shape}), and a game is one list; save one row, or flatten it${pairs}`,
      undefined,
      pairs ? askContent(['pairs', 'network'], 'It looks like a matrix of pairs.') : undefined,
    );
  }
  const agentCount = agentCountOfSequence(input, count);
  if (input.fileSize !== undefined) {
    checkSize(input.fileSize - byteOffset);
    const isTable = dtype === '<f8' && count === 2 ** agentCount && input.keepsValues;
    if (isTable) return fileGame(input, agentCount, byteOffset, 'NumPy array');
  }
  checkMemory(tableBytes(agentCount), `${input.name}: a table of ${agentCount} agents`);
  return (await readNumbers(input, chunks, type, byteOffset, checkSize)).finish('NumPy array');
}
