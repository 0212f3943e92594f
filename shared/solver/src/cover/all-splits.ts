import type { Mask } from '@ddpstar/game/coalition';
import { kernels, scratch } from '../kernels.ts';
import { MOST_LOW_BITS, patternsOf, type Group } from './groups.ts';

const LANES = 8;
const ROWS = 2 ** MOST_LOW_BITS;
const left = scratch(LANES * ROWS);
const right = scratch(LANES * ROWS);
const sums = scratch(ROWS);
const lowParts = new Uint32Array(sums.buffer, scratch(ROWS / 2).byteOffset, ROWS);
const leftBlocks = new Int32Array(LANES);
const rightBlocks = new Int32Array(LANES);

/**
 * best[k] = max over all splits (A, B) of high | lows[k] of cover[A] + cover[B], for a group with a high member.
 * Eight splits of the high members at a time are laid side by side, so that the kernel reads whole cache lines.
 */
export function addUpAllSplits(cover: Float64Array, { lowBits, high, lowSize, lows }: Group, best: Float64Array): void {
  const rows = patternsOf(lowBits, 0, lowSize);
  const others = high & (high - 1);
  lowParts.set(lows);
  sums.fill(-Infinity, 0, lows.length);
  let part: Mask = 0;
  do {
    // With fewer than eight splits of the high members, lanes repeat.
    for (let lane = 0; lane < LANES; lane++, part = (part - others) & others) {
      leftBlocks[lane] = part;
      rightBlocks[lane] = high ^ part;
    }
    interleave(cover, leftBlocks, rows, left);
    interleave(cover, rightBlocks, rows, right);
    kernels.addUpTile(left.byteOffset, right.byteOffset, lowParts.byteOffset, lows.length, sums.byteOffset);
  } while (part !== 0);
  best.set(sums.subarray(0, lows.length));
}

function interleave(cover: Float64Array, blocks: Int32Array, rows: Uint32Array, tile: Float64Array): void {
  const [a, b, c, d, e, f, g, h] = blocks;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const at = row << 3;
    tile[at] = cover[a | row];
    tile[at + 1] = cover[b | row];
    tile[at + 2] = cover[c | row];
    tile[at + 3] = cover[d | row];
    tile[at + 4] = cover[e | row];
    tile[at + 5] = cover[f | row];
    tile[at + 6] = cover[g | row];
    tile[at + 7] = cover[h | row];
  }
}
