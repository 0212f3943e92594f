// The least that any exact solver in Node must do: start, and look at every value of a .f64 game once.
import { openSync, readSync } from 'node:fs';

const BLOCK_VALUES = 2 ** 16;

// A function of its own, so that V8 optimises it after the first few blocks.
function raise(maximum: number, block: Float64Array, length: number): number {
  for (let index = 0; index < length; index++) if (block[index] > maximum) maximum = block[index];
  return maximum;
}

const game = openSync(process.argv[2], 'r');
const buffer = new Float64Array(BLOCK_VALUES);
let maximum = -Infinity;
for (let read = readSync(game, buffer); read > 0; read = readSync(game, buffer)) {
  maximum = raise(maximum, buffer, read / buffer.BYTES_PER_ELEMENT);
}
console.log(maximum);
