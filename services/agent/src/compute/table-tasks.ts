import type { Mask } from '@ddpstar/game/coalition';
import type { ContributionRule } from '@ddpstar/game/options';
import type { Table } from '@ddpstar/game/game';
import { maskFilter, type Rules } from '@ddpstar/game/rules';
import { openTable } from '@ddpstar/game/table-reader';
import { mergeAlike } from '@ddpstar/solver/alike/merged-game';
import { coverStretch } from '@ddpstar/solver/cover/cover-stretch';
import { CoverTable, type CoverMemory } from '@ddpstar/solver/cover/cover-table';
import { searchGrandRanges } from '@ddpstar/solver/cover/grand-range';
import { explainNoStructure } from '@ddpstar/solver/no-structure';
import { shapleyAccumulator } from '@ddpstar/solver/payoffs/shapley';
import { blockLength, blockShare, readBlock, type TableValues } from '@ddpstar/solver/scan/blocks';
import { leastSlackBySize } from '@ddpstar/solver/scan/by-size';
import { censusOfShare } from '@ddpstar/solver/scan/census';
import { scanShare } from '@ddpstar/solver/scan/scan';
import { surveyShare } from '@ddpstar/solver/scan/survey';
import { searchPairs } from '@ddpstar/solver/search/pairs';
import { searchShare } from '@ddpstar/solver/search/search';
import { rankSurvivors } from '@ddpstar/solver/search/survivors';
import { walkTable } from '@ddpstar/solver/search/walk';
import { dealCoalitions, shareOf } from '@ddpstar/solver/shares';
import { searchByCounts } from '@ddpstar/solver/sweep/count-tree';
import { findUnions } from '@ddpstar/solver/sweep/unions';

/** `TableValues`, in a form that can be sent to a thread. */
export interface TableView extends Omit<TableValues, 'read'> {
  table: Table;
}

function reading<Rest extends unknown[], Output>(
  task: (values: TableValues, ...rest: Rest) => Output,
): (view: TableView, ...rest: Rest) => Output {
  return (view, ...rest) => {
    const reader = openTable(view.table);
    try {
      return task({ ...view, read: (first, target) => reader.read(first, target) }, ...rest);
    } finally {
      reader.close();
    }
  };
}

function shapleyTerms(
  values: TableValues,
  agent: number,
  groups: readonly Mask[],
  rule: ContributionRule,
): Float64Array {
  const accumulator = shapleyAccumulator(values.agentCount, groups, rule);
  const length = blockLength(values.agentCount);
  const share = blockShare(values.agentCount, agent);
  for (let first = share.first; first < share.end; first += length) {
    const block = readBlock(values, first, length);
    // The cover holds minus infinity for the empty set.
    if (first === 0) block[0] = 0;
    accumulator.add(first, block);
  }
  return accumulator.terms();
}

function permittedShare(agentCount: number, size: number, agent: number, rules?: Rules): Uint32Array {
  const share = shareOf(agentCount, size, agent);
  return rules ? share.filter(maskFilter(rules)) : share;
}

function markOwners(agentCount: number, size: number, owners: SharedArrayBuffer): void {
  const table = new Uint8Array(owners);
  dealCoalitions(agentCount, size, (mask, agent) => void (table[mask] = agent));
}

export const TABLE_TASKS = {
  share: permittedShare,
  survey: reading(surveyShare),
  census: reading(censusOfShare),
  scan: reading(scanShare),
  sizes: reading(leastSlackBySize),
  rank: rankSurvivors,
  search: searchShare,
  sweep: searchByCounts,
  unions: findUnions,
  pairs: reading(searchPairs),
  walk: reading(walkTable),
  merge: reading(mergeAlike),
  shapley: reading(shapleyTerms),
  explainNoStructure,
  markOwners,
  cover: reading(coverStretch),
  grand: reading(searchGrandRanges),
  bestSplit: (memory: CoverMemory, mask: Mask): Mask => new CoverTable(memory).bestSplit(mask),
  partition: (memory: CoverMemory, mask: Mask): Mask[] => new CoverTable(memory).partition(mask),
};

export type TableTasks = typeof TABLE_TASKS;
