import type { CoalitionList, Mask } from '@ddpstar/game/coalition';
import { kernels, scratch } from '../kernels.ts';

const LONGEST = 2 ** 18;
/** Pages that no list reaches take no memory. */
const room = scratch(7 * LONGEST);

/**
 * Keeps the `limit` coalitions of largest excess above a floor. Of equals it keeps the earliest. It lies in the thread's
 * kernel, so making one ends the last.
 */
export class Shortlist {
  constructor(
    private readonly limit: number,
    floor: number,
  ) {
    if (!(limit >= 1 && limit <= LONGEST)) throw new RangeError(`a shortlist cannot hold ${limit} coalitions`);
    kernels.openShortlist(room.byteOffset, limit, floor);
  }

  /** Nothing that was left out has a larger excess, and nothing at or below it need be offered. */
  get floor(): number {
    return kernels.shortlistFloor();
  }

  offer(mask: Mask, value: number, excess: number): void {
    kernels.offer(mask, value, excess);
  }

  /** In the order offered. */
  finish(): CoalitionList {
    const length = kernels.finishShortlist();
    const masks = new Uint32Array(room.buffer, room.byteOffset + 16 * this.limit, length);
    return { masks: masks.slice(), values: room.slice(0, length) };
  }
}
