import { grandCoalition, type Mask } from '@ddpstar/game/coalition';
import { balAgent, shareLength } from './shares.ts';

/** A split of N by its number: the bit pattern of the part without the last agent. */
export interface GrandSplit {
  split: Mask;
  value: number;
}

export const NO_SPLIT: GrandSplit = { split: 0, value: -Infinity };

/** The splits numbered `after` < m <= `last`. */
export interface SplitRange {
  after: number;
  last: number;
}

export function splitCount(size: number): number {
  return 2 ** (size - 1) - 1;
}

/** In DDP the bal agent has all splits of N. In DDP* they are `divided`, and it has the remainder as well. */
export function grandRanges(agentCount: number, agent: number, divided: boolean): SplitRange[] {
  const each = divided ? Math.floor(splitCount(agentCount) / agentCount) : 0;
  const own = { after: each * agent, last: each * (agent + 1) };
  return agent === balAgent(agentCount) ? [own, { after: each * agentCount, last: splitCount(agentCount) }] : [own];
}

/** Ties go to the lowest number, so that all agents decide alike. */
export function bestOf<Split extends GrandSplit>(splits: readonly Split[]): Split {
  return splits.reduce((best, next) =>
    next.value > best.value || (next.value === best.value && next.split < best.split) ? next : best,
  );
}

/** f1[N] and f2[N]. N stays whole, with split 0, only if it earns more than a tie. */
export function decide(partials: readonly GrandSplit[], grandValue: number, tie: number): GrandSplit {
  const { split, value } = bestOf(partials);
  return grandValue > value + tie ? { split: 0, value: grandValue } : { split, value };
}

export function partsOf(split: Mask, agentCount: number): Mask[] {
  return split === 0 ? [grandCoalition(agentCount)] : [split, grandCoalition(agentCount) ^ split];
}

export interface PlannedWork {
  coalitions: number;
  ddp: number;
  ddpStar: number;
}

/** Per agent: the coalitions that it evaluates, and the splits that it answers for. */
export function planWork(agentCount: number): PlannedWork[] {
  return Array.from({ length: agentCount }, (_, agent) => {
    let coalitions = agent === balAgent(agentCount) ? 1 : 0;
    let splits = 0;
    for (let size = 1; size < agentCount; size++) {
      coalitions += shareLength(agentCount, size, agent);
      splits += shareLength(agentCount, size, agent) * splitCount(size);
    }
    const total = (divided: boolean): number =>
      grandRanges(agentCount, agent, divided).reduce((sum, range) => sum + range.last - range.after, splits);
    return { coalitions, ddp: total(false), ddpStar: total(true) };
  });
}
