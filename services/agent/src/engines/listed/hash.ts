import { createHash, hash, type Hash } from 'node:crypto';
import { MAX_AGENTS, maskOf } from '@ddpstar/game/coalition';
import type { Sense } from '@ddpstar/game/game';
import type { List } from '@ddpstar/solver/listed/priced-list';

const VALUES_AT_ONCE = 2 ** 16;

/** The `gameHash` that `PlainGame` in shared/verify defines. Up to 30 agents it is that of the game's table. */
export function listHash(list: List, agents: readonly string[], sense: Sense): string {
  const whole = createHash('sha256').update(JSON.stringify([agents, sense]));
  if (list.agentCount > MAX_AGENTS) addColumns(whole, list);
  else addBlocks(whole, list);
  return `sha256:${whole.digest('hex')}`;
}

function addColumns(whole: Hash, { columns: { starts, members, values } }: List): void {
  whole.update(starts).update(members);
  for (let first = 0; first < values.length; first += VALUES_AT_ONCE) {
    const piece = values.slice(first, first + VALUES_AT_ONCE);
    // Adding 0 turns -0 into 0.
    for (let at = 0; at < piece.length; at++) piece[at] += 0;
    whole.update(piece);
  }
}

/** Only the blocks that hold a coalition are ever laid out. */
function addBlocks(whole: Hash, { agentCount, columns: { starts, members, values } }: List): void {
  const lowBits = Math.ceil(agentCount / 2);
  const block = new Float64Array(2 ** lowBits).fill(-Infinity);
  const emptyDigest = hash('sha256', block, 'buffer');
  // The columns of each block are a chain, from its `last` through `previous` to -1.
  const last = new Int32Array(2 ** (agentCount - lowBits)).fill(-1);
  const previous = new Int32Array(values.length);
  const places = new Uint16Array(values.length);
  for (let column = 0; column < values.length; column++) {
    const mask = maskOf(members, starts[column], starts[column + 1]);
    places[column] = mask & (block.length - 1);
    previous[column] = last[mask >>> lowBits];
    last[mask >>> lowBits] = column;
  }
  last.forEach((chain, index) => {
    if (chain < 0 && index > 0) return void whole.update(emptyDigest);
    block[0] = index === 0 ? 0 : -Infinity;
    for (let column = chain; column >= 0; column = previous[column]) block[places[column]] = values[column] + 0;
    whole.update(hash('sha256', block, 'buffer'));
    for (let column = chain; column >= 0; column = previous[column]) block[places[column]] = -Infinity;
  });
}
