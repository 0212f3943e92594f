import { describeCoalition, sizeOf } from './coalition.ts';
import { InputError } from './errors.ts';
import { allocateTable, forbiddenValue, type TableGame } from './game.ts';
import { openTable } from './table-reader.ts';
import { valueFault } from './value-fault.ts';

const BLOCK_LENGTH = 2 ** 20;

/** All values of a game that `readGame` returned, with what it leaves undone for a file: the checks and `maxSize`. */
export function loadTable({ agents, sense, table }: TableGame, maxSize = Infinity): Float64Array {
  if (table.kind === 'memory') return new Float64Array(table.buffer);
  const values = new Float64Array(allocateTable(agents.length));
  const reader = openTable(table);
  try {
    for (let first = 0; first < values.length; first += BLOCK_LENGTH) {
      reader.read(first, values.subarray(first, first + BLOCK_LENGTH));
    }
  } finally {
    reader.close();
  }
  for (let mask = 0; mask < values.length; mask++) {
    if (sizeOf(mask) > maxSize) values[mask] = forbiddenValue(sense);
    const fault = valueFault(mask, values[mask], sense);
    if (fault)
      throw new InputError(
        `${table.path}, value ${mask + 1}: the value of ${describeCoalition(mask, agents)} ${fault}`,
      );
  }
  return values;
}
