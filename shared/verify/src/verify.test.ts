import { InputError } from '@ddpstar/game/errors';
import { gameFromValues } from '@ddpstar/game/from-values';
import { listRules } from '@ddpstar/game/rules';
import { generateGame } from '@ddpstar/formats/generate';
import { ALGORITHMS, PAYOFF_RULES } from '@ddpstar/protocol/result';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { GAMES, provisional, solved } from '@ddpstar/report/testing/results';
import { plainGame } from '@ddpstar/command/verify/load-game';
import { acceptedForgeries, failureIn, unprovedIn } from './testing/findings.ts';
import { gameOf, tables } from './testing/games.ts';

const plain = (game, result) => plainGame(gameFromValues(game), listRules(result.options, result.agents), 'game');
const failureOn = (game, result) => failureIn(plain(game, result), result);
const unprovedOn = (game, result) => unprovedIn(plain(game, result), result);

/** Its core is empty, its best structure needs side payments, and no two rules agree on it. */
const UNEVEN = { values: generateGame('modified-uniform', 5, 1) };
const UNEVEN_COSTS = { sense: 'cost', values: UNEVEN.values.map((value) => 0 - value) };

describe('a true result', () => {
  it.each(PAYOFF_RULES)('passes under %s, with any options', async (payoff) => {
    const options = fc.record({
      grandCoalition: fc.constantFrom(false, false, true),
      sidePayments: payoff === 'banzhaf' ? fc.constant(true) : fc.boolean(),
      algorithm: fc.constantFrom(...ALGORITHMS),
      maxSize: fc.constantFrom(undefined, undefined, undefined, 2, 3),
    });
    const property = fc.asyncProperty(
      tables(6),
      fc.constantFrom('profit', 'cost'),
      options,
      async (table, sense, given) => {
        const game = gameOf(table, sense);
        const result = await solved(game, { payoff, ...given }).catch((error) => {
          // Only a rule on the game as given can be undefined.
          fc.pre(!(given.grandCoalition && error instanceof InputError));
          throw error;
        });
        expect(failureOn(game, result)).toBeUndefined();
      },
    );
    await fc.assert(property, { seed: PAYOFF_RULES.indexOf(payoff), numRuns: 25 });
  });

  it('comes with a list of what was not proved', async () => {
    const result = await solved(UNEVEN);
    expect(unprovedOn(UNEVEN, result)).toEqual(['Stats']);
    expect(unprovedOn(UNEVEN, { ...result, approvedBy: 'the board' })).toEqual(['Stats', 'Other fields']);
    expect(unprovedOn(UNEVEN, await solved(UNEVEN, { grandCoalition: true }))).toEqual(['Optimality', 'Stats']);
    expect(unprovedOn(GAMES.neighbours, await provisional())).toEqual(['Optimality', 'Stats']);
  });
});

describe('with a penalty on standing alone', () => {
  const penalised = (penalty) => ({ values: UNEVEN.values.map((value) => value / 1e7).with(1, -penalty) });

  it.each(PAYOFF_RULES)('a true result passes under %s', async (payoff) => {
    for (const game of [1e9, 1e18, 1e100].map(penalised)) {
      for (const options of [{}, { sidePayments: payoff === 'banzhaf' }, { grandCoalition: true }]) {
        expect(failureOn(game, await solved(game, { payoff, ...options }))).toBeUndefined();
      }
    }
  });

  it('a worse structure, a wrong epsilon and wrong payoffs are still caught', async () => {
    const game = penalised(1e18);
    const together = await solved(game, { grandCoalition: true });
    const worse = { ...together, options: { ...together.options, grandCoalition: false } };
    expect(failureOn(game, worse)).toMatchObject({ subject: 'Optimality' });
    const result = await solved(game);
    expect(failureOn(game, { ...result, epsilon: result.epsilon + 0.001 })).toMatchObject({ subject: 'Epsilon' });
    expect(failureOn(game, { ...result, payoffs: result.payoffs.with(0, 0) })).toMatchObject({ subject: 'Sums' });
  });
});

describe('where nobody can stand alone', () => {
  // {1, 2} and {3, 4} form. Only penalties keep 1 and 3 from taking all, so a nucleolus lies far out.
  const penalties = { 0b0101: -1e18, 0b1010: -3e18, 0b1001: -1e18, 0b0110: -1e18, 0b0011: 5, 0b1100: 7 };
  const game = { values: Array.from({ length: 16 }, (_, mask) => (mask ? (penalties[mask] ?? null) : 0)) };

  it.each(['weak-least-core', 'least-core', 'nucleolus', 'none'])('a true result passes under %s', async (payoff) => {
    const open = payoff === 'nucleolus' ? ['Precision', 'Stats'] : ['Stats'];
    expect(unprovedOn(game, await solved(game, { payoff, sidePayments: false }))).toEqual(open);
  });
});

describe('a forgery', () => {
  const accepted = (game, result) => acceptedForgeries(plain(game, result), result);

  it.each(PAYOFF_RULES)('of any one field is caught under %s', async (payoff) => {
    for (const [game, options] of [
      [UNEVEN, {}],
      [UNEVEN_COSTS, { sidePayments: payoff === 'banzhaf' }],
    ]) {
      const harmless = payoff === 'none' ? ['.options.sidePayments flipped'] : [];
      expect(accepted(game, await solved(game, { payoff, ...options }))).toEqual(harmless);
    }
  });

  it('of any one field is caught where the core is not empty, but for changes that leave the result true', async () => {
    expect(accepted(GAMES.neighbours, await solved(GAMES.neighbours))).toEqual([
      '.options.grandCoalition flipped',
      '.coalitions removed',
    ]);
  });

  it('of any one field of a provisional result is caught', async () => {
    const result = await provisional();
    expect(accepted(GAMES.neighbours, result)).toEqual(['.options.sidePayments flipped']);
  });

  it('that is consistent, but not optimal, is caught', async () => {
    for (const game of [
      UNEVEN,
      { values: [0, 5, 5, 5] },
      { values: [0, 1, 1, 2 - 1e-8] },
      { values: [0, 1e13, 1e13, 2e13 - 1] },
    ]) {
      const result = await solved(game, { grandCoalition: true });
      const forged = { ...result, options: { ...result.options, grandCoalition: false } };
      expect(failureOn(game, forged)).toMatchObject({ subject: 'Optimality' });
    }
  });

  it.each([
    ['weak-least-core', 'per-capita-nucleolus'],
    ['per-capita-nucleolus', 'weak-least-core'],
    ['nucleolus', 'shapley'],
    ['shapley', 'nucleolus'],
    ['shapley', 'prenucleolus'],
  ])('that passes off the %s as the %s is caught, though both are stable', async (payoff, payoffRule) => {
    const game = { values: [0, 0, 0, 9, 0, 1, 0, 10, 0, 0, 0, 10, 2, 4, 3, 16] };
    const result = await solved(game, { payoff });
    expect(result.tempted[0].gain).toBeLessThanOrEqual(0);
    expect(failureOn(game, { ...result, payoffRule })).toMatchObject({ subject: 'Rule' });
  });

  it('that passes off the prenucleolus as the nucleolus, or the reverse, is caught', async () => {
    const game = { values: [0, 0, 0, 10, 0, 0, 0, 2] };
    for (const [payoff, payoffRule] of [
      ['prenucleolus', 'nucleolus'],
      ['nucleolus', 'prenucleolus'],
    ]) {
      const result = await solved(game, { payoff, grandCoalition: true });
      expect(failureOn(game, { ...result, payoffRule })).toMatchObject({ subject: 'Rule' });
    }
  });

  it('cannot widen the tolerance', async () => {
    const result = await solved(GAMES.neighbours);
    expect(failureOn(GAMES.neighbours, { ...result, tolerance: 5, payoffs: [6, 8, 9.999] })).toMatchObject({
      subject: 'Sums',
    });
  });

  it('from a game that differs in one value is caught', async () => {
    const other = { values: UNEVEN.values.with(7, UNEVEN.values[7] + 1) };
    expect(failureOn(other, await solved(UNEVEN))?.detail).toContain('the fingerprints differ');
  });
});
