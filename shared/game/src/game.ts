import type { Columns } from './columns.ts';
import { checkMemory, tableBytes } from './limits.ts';

export type Sense = 'profit' | 'cost';

/**
 * 2^n float64 values in binary order, as the user states them: costs are not negated.
 * A forbidden coalition holds `forbiddenValue(sense)`.
 * A memory table is a bare buffer because Node cannot post a view of 4 GiB or more to a thread.
 */
export type Table = { kind: 'memory'; buffer: SharedArrayBuffer } | { kind: 'file'; path: string; byteOffset: number };

export interface TableGame {
  agents: string[];
  sense: Sense;
  table: Table;
  /** How the input was understood, for the summary: "CSV, columns coalition and value". */
  readAs: string;
}

/** A game that lists its permitted coalitions. All others are forbidden, an agent on its own too. */
export interface ListedGame extends Omit<TableGame, 'table'> {
  /** Each once, in the order of `compareMembers`, in shared memory. Values are finite, and as the user states them. */
  columns: Columns;
  /**
   * Set where the list is short for a table in which all other coalitions of up to this size are worth 0. They change
   * neither the best structure nor the weak least core, so only other questions need that table.
   */
  zeroUpTo?: number;
}

/** The solver maximises, so it multiplies the user's values by this. */
export function signOf(sense: Sense): 1 | -1 {
  return sense === 'cost' ? -1 : 1;
}

export function forbiddenValue(sense: Sense): number {
  return -Infinity * signOf(sense);
}

export function numberedAgents(agentCount: number): string[] {
  return Array.from({ length: agentCount }, (_, index) => String(index + 1));
}

export function allocateTable(agentCount: number): SharedArrayBuffer {
  checkMemory(tableBytes(agentCount), `The table of ${agentCount} agents`);
  return new SharedArrayBuffer(tableBytes(agentCount));
}
