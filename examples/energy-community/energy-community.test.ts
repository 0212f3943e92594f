import { expect, test } from 'vitest';
import makeGame from './game.js';

const atNoon = (amount) => Array.from({ length: 24 }, (_, hour) => (hour === 12 ? amount : 0));
const households = [
  { name: 'sunny', load: 1, solar: atNoon(4) },
  { name: 'shady', load: atNoon(2) },
];
const tariff = { buy: 30, sell: atNoon(5), linkFee: 7 };

test('members net their power hour by hour, and pay for their link', () => {
  const game = makeGame({ households, tariff });
  expect(game).toMatchObject({ agents: ['sunny', 'shady'], sense: 'cost' });
  expect([[0], [1], [0, 1]].map(game.value)).toEqual([23 * 30 - 3 * 5, 2 * 30, 23 * 30 - 5 + 7]);
});

test('a tariff alone applies to the made-up street', () => {
  const game = makeGame({ tariff: { buy: 0, sell: 0, linkFee: 1 } });
  expect(game.value(game.agents.map((_, index) => index))).toBe((8 * 7) / 2);
});

test.each([
  [{ households: 'street.csv' }, 'households must be a list'],
  [{ households: [{ name: 'a', load: [1, 2] }] }, 'households[0].load must be 24 numbers'],
  [{ households: [{ name: 'a', load: 1, sollar: 1 }] }, 'unknown field "sollar" in households[0]'],
  [{ tariff: { buy: '30', sell: 5 } }, 'tariff.buy must be'],
  [{ tariff: { ...tariff, linkFee: null } }, 'tariff.linkFee must be'],
  [{ tarif: tariff }, 'unknown field "tarif"'],
])('the parameters %j are refused', (params, message) => {
  expect(() => makeGame(params)).toThrow(message);
});
