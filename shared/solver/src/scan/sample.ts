import { countOfSize, lowestMember, sizeOf, type CoalitionList, type Mask } from '@ddpstar/game/coalition';
import { kernels, scratch } from '../kernels.ts';
import { LONGEST_BLOCK } from './blocks.ts';

const drawn = new Int32Array(kernels.memory.buffer, scratch(LONGEST_BLOCK / 2).byteOffset, LONGEST_BLOCK);

/**
 * Draws about a block's length of proper coalitions from the whole table, as many of each size. Values that follow from
 * a little data are told well by those, so the price rounds start close to their end.
 */
export class Sampler {
  private readonly masks: number[] = [];
  private readonly values: number[] = [];
  private readonly lowCount: number;
  /** By the number of members that a block fixes. */
  private readonly drawsPerBlock: number[];

  constructor(agentCount: number, blockLength: number, seed: number) {
    this.lowCount = lowestMember(blockLength);
    const highCount = agentCount - this.lowCount;
    this.drawsPerBlock = Array.from(
      { length: highCount + 1 },
      (_, size) => blockLength / (highCount + 1) / countOfSize(highCount, size),
    );
    kernels.seedSample(seed);
  }

  /** `block` lies in kernel memory. */
  draw(first: Mask, block: Float64Array): void {
    const { lowCount, drawsPerBlock } = this;
    const size = sizeOf(first);
    const highCount = drawsPerBlock.length - 1;
    const count = kernels.drawSample(
      block.byteOffset,
      lowCount,
      highCount,
      size,
      drawsPerBlock[size],
      drawn.byteOffset,
    );
    for (let at = 0; at < count; at++) {
      this.masks.push(first + drawn[at]);
      this.values.push(block[drawn[at]]);
    }
  }

  finish(): CoalitionList {
    return { masks: Uint32Array.from(this.masks), values: Float64Array.from(this.values) };
  }
}
