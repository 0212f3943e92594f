import { setTimeout as delay } from 'node:timers/promises';

const held = [];

const TROUBLES = {
  // For ever, as far as a test is concerned.
  waits: () => delay(600_000),
  spins() {
    for (const end = Date.now() + 600_000; Date.now() < end;);
  },
  async 'eats memory'() {
    while (held.push(Buffer.alloc(2 ** 24, 1)) < 64) await delay(5);
  },
};

/** Four agents, of whom a pair earns 10 and one alone earns 1. `trouble` strikes at coalitions of size `at`. */
export default ({ trouble, at = 3 }) => ({
  agents: ['a', 'b', 'c', 'd'],
  async value(members) {
    if (trouble && members.length === at) await TROUBLES[trouble]();
    return members.length === 2 ? 10 : 1;
  },
});
