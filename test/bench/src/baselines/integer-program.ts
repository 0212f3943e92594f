// Set partitioning in HiGHS: a 0/1 column for each coalition, and a row that puts each agent in exactly one.
import { createRequire } from 'node:module';
import type { Highs } from 'highs';
import { loadTable } from './load-table.ts';

const OPTIMAL = 7;
/** Generated games are in millionths. HiGHS works best with costs near 1. */
const UNIT = 1e6;

const values = loadTable(process.argv[2]).subarray(1);
const numCols = values.length;
const numRows = Math.log2(numCols + 1);
const starts = [0];
const indices: number[] = [];
for (let coalition = 1; coalition <= numCols; coalition++) {
  for (let agent = 0; agent < numRows; agent++) if ((coalition >> agent) & 1) indices.push(agent);
  starts.push(indices.length);
}

const ones = (length: number): Float64Array => new Float64Array(length).fill(1);
const highs = await (createRequire(import.meta.url)('highs') as () => Promise<Highs>)();
const model = highs.createModel({
  numCols,
  numRows,
  sense: highs.constants.objectiveSense.maximize,
  colCost: values.map((value) => value / UNIT),
  colLower: new Float64Array(numCols),
  colUpper: ones(numCols),
  rowLower: ones(numRows),
  rowUpper: ones(numRows),
  matrix: { format: 'csc', numRows, numCols, starts, indices, values: ones(indices.length) },
  integrality: new Int32Array(numCols).fill(highs.constants.variableType.integer),
});
// Presolve only slows it on these programs, and by default it would stop within 0.01% of the optimum.
model.options.set({ output_flag: false, presolve: 'off', mip_rel_gap: 0, mip_abs_gap: 0.5 / UNIT });
const { modelStatus } = model.run();
if (modelStatus !== OPTIMAL) throw new Error(`HiGHS ended with model status ${modelStatus}`);

const chosen = model.getSolution().colValue;
console.log(values.reduce((total, value, column) => total + value * Math.round(chosen[column]), 0));
