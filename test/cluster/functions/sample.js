import { appendFileSync, existsSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

const FAULTS = {
  throws() {
    throw new Error('no such route');
  },
  'returns NaN': () => NaN,
  hangs: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  'ends its thread': () => process.exit(3),
};

/**
 * A made-up game. `calls` is a file that gets a line for each evaluation, coalitions of `slowSize` take their time for
 * as long as the file `slow` exists, and `fault` strikes at coalition {a2, a4}.
 */
export default ({ agentCount = 8, calls, slow, slowSize, fault }) => ({
  agents: Array.from({ length: agentCount }, (_, agent) => `a${agent + 1}`),
  async value(members) {
    const mask = members.reduce((sum, member) => sum + 2 ** member, 0);
    if (calls) appendFileSync(calls, `${mask} ${process.pid}\n`);
    if (members.length === slowSize && existsSync(slow)) await delay(250);
    if (mask === 0b1010 && fault) return FAULTS[fault]();
    return members.length * (100 + (Math.imul(mask, 0x9e3779b1) >>> 26));
  },
});
