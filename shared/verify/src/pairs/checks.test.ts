import { plainGameOfPairs } from '@ddpstar/command/verify/load-game';
import { gameFromPairs } from '@ddpstar/formats/from-pairs';
import { listRules } from '@ddpstar/game/rules';
import { solved } from '@ddpstar/report/testing/results';
import { describe, expect, it } from 'vitest';
import { failureIn, findingsIn, unprovedIn } from '../testing/findings.ts';
import { mutations } from '../testing/mutations.ts';
import { pairGame } from '../testing/pair-games.ts';
import { verifyNoStructure } from '../verify.ts';
import { plainPairs } from './plain-pairs.ts';

async function examined(game, options = {}) {
  const [read, result] = [await gameFromPairs(game, options), await solved(game, options)];
  const rules = listRules(options, game.agents);
  const plainFor = (claimed) => plainPairs({ ...read, rules }, read, JSON.parse(JSON.stringify(claimed)));
  const failure = (forged) => failureIn(plainFor(forged), forged);
  return { result, plain: await plainGameOfPairs(read, rules, 'game', result), plainFor, failure };
}

const withCertificate = (result, fields) => ({ ...result, certificate: { ...result.certificate, ...fields } });
const FOURS = { minSize: 4, maxSize: 4 };
const RULES = { together: [['p0', 'p1']], apart: [['p2', 'p6']], minGroups: 5, best: 3 };

describe('a result of a pairwise game', () => {
  it.each([
    ['of 17 agents', pairGame('kinds', 17, 1), {}],
    ['of costs, without side payments', pairGame('decimal', 18, 2, true), { sidePayments: false }],
    ['of 32 agents in fours, without side payments', pairGame('wishes', 32, 1), { ...FOURS, sidePayments: false }],
    ['with rules and a ranking', pairGame('kinds', 32, 1), RULES],
    ['of a network', pairGame('wishes', 31, 1), { modularity: true }],
    ['with the Shapley value', pairGame('kinds', 31, 2), { payoff: 'shapley', grandCoalition: true }],
  ])('%s is proved, and a change of any one field is caught', async (_, game, options) => {
    const { plain, result, failure } = await examined(game, options);
    expect(plain.pairs).toBeDefined();
    expect(unprovedIn(plain, result)).toEqual(options.grandCoalition ? ['Optimality', 'Stats'] : ['Stats']);
    // The first entry of a list stands for the rest. A rule may be repeated, and the command picks the reader.
    const skipped = /^\.(stats|status removed|options\.(pairs|modularity) removed|options.*twice)|(\[|entry )[1-9]/;
    const accepted = [...mutations(result)].filter(({ path, forged }) => !skipped.test(path) && !failure(forged));
    const mayBeShort = game.agents.length > 30 && result.tempted.length > 0;
    expect(accepted.map(({ path }) => path)).toEqual(mayBeShort ? ['.tempted without entry 0'] : []);
  });

  it.each([
    [12, {}],
    [17, { payoff: 'least-core' }],
  ])('of %i agents that was solved as a table is checked as one', async (agentCount, options) => {
    const { plain, result } = await examined(pairGame('kinds', agentCount, 1), options);
    expect([plain.pairs, unprovedIn(plain, result)]).toEqual([undefined, ['Stats']]);
  });

  it('cannot claim a rule that needs a table', async () => {
    const { result, failure } = await examined(pairGame('kinds', 17, 1));
    expect(failure({ ...result, payoffRule: 'prenucleolus' }).subject).toBe('Game');
  });

  it('with a worse structure or a gap in its ranking is refuted, or left open without a budget', async () => {
    const { agents, pairs } = pairGame('kinds', 31, 3);
    // No two structures tie.
    const game = {
      agents,
      pairs: pairs.map((row, one) => row.map((weight, other) => weight + Math.sin(one * other + one) / 9)),
    };
    const { result, plainFor, failure } = await examined(game, { payoff: 'none', best: 3 });
    const [first, second, third] = result.ranked;
    const gapped = { ...result, ranked: [first, third], options: { ...result.options, best: 2 } };
    expect(failure(gapped).detail).toMatch(/ranked leaves out a structure/);
    expect(failure({ ...result, ranked: [first, second] }).detail).toMatch(/there are more structures/);

    const [one, ...others] = second.structure.map(({ members }) => members);
    const grand = { ...result.grand, f1: [one, others.flat()], f2: second.value };
    const worse = { ...result, ...second, bound: second.value, grand, ranked: [second, third] };
    expect(failure(worse).subject).toBe('Optimality');
    expect(unprovedIn(plainFor(worse), worse, 0)).toEqual(['Prices', 'Optimality', 'Ranking', 'Stats']);
  });

  it('whose prices or payoffs miss a group that it does not name is refuted', async () => {
    const { result, failure } = await examined(pairGame('kinds', 32, 1));
    const { structure, agents, certificate, payoffs } = result;
    const { members, value } = structure[0];
    // One member gets all of its coalition's value, so the others would leave it.
    const moved = (amounts) =>
      agents.map((name, agent) => (name === members[0] ? value : members.includes(name) ? 0 : amounts[agent]));
    const bare = { ...result, tempted: [] };
    expect(failure(bare)).toBeUndefined();
    expect(failure(withCertificate(bare, { prices: moved(certificate.prices) })).detail).toMatch(/beats its members/);
    expect(failure({ ...bare, payoffs: moved(payoffs) }).detail).toMatch(/more by leaving than epsilon allows/);
  });

  it('of up to 30 agents must have the nearest payoffs, and all of the most tempted', async () => {
    const game = pairGame('kinds', 17, 1);
    const { result, failure } = await examined(game);
    const { payoffs, tempted } = await solved(game, { payoff: 'per-capita-nucleolus' });
    expect(failure({ ...result, payoffs, tempted }).detail).toMatch(/as stable and nearer/);
    const gain = -result.payoffs[0];
    const last = { members: ['p0'], value: 0, payoff: result.payoffs[0], gain };
    expect(failure({ ...result, tempted: result.tempted.with(9, last) }).detail).toMatch(/is missing from the list/);
  });

  it('may bound epsilon, but not beyond its evidence', async () => {
    const { result, plainFor, failure } = await examined(pairGame('kinds', 32, 1));
    expect(result.epsilon).toBe(0);
    const loose = withCertificate(
      { ...result, epsilon: 1, epsilonBounds: [0, 1], coreNonEmpty: null, costOfStability: 32 },
      { prices: result.certificate.prices.map((price) => price + 1) },
    );
    expect(unprovedIn(plainFor(loose), loose)).toEqual(['Stats']);
    expect(findingsIn(plainFor(loose), loose).map(({ detail }) => detail)).toContain(
      'With the most stable payoffs found, no group gains more than 1 per member by leaving. At the very best, no group gains anything by leaving.',
    );
    const lies = [
      { epsilonBounds: [0.5, 1] },
      { epsilonBounds: [0, 0.5] },
      { epsilonBounds: undefined },
      { coreNonEmpty: false },
      { coreNonEmpty: true },
      { costOfStability: 1 },
    ];
    expect(lies.filter((lie) => !failure({ ...loose, ...lie }))).toEqual([]);
  });

  it('that denies any structure is checked', async () => {
    const read = await gameFromPairs(pairGame('wishes', 50, 1));
    const outcome = (stated) =>
      verifyNoStructure(plainPairs({ ...read, rules: listRules(stated, read.agents) }, read), 0.05).outcome;
    const trio = [['p0', 'p1', 'p2']];
    expect([FOURS, { maxSize: 2, together: trio }, { maxGroups: 2, apart: trio }].map(outcome)).toEqual(
      Array(3).fill('proved'),
    );
    expect([{}, { minSize: 5, maxSize: 5 }, { groups: 3 }].map(outcome)).toEqual(Array(3).fill('failed'));
  });
});
