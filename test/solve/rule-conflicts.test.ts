import { checkRules } from '@ddpstar/game/check-rules';
import { blameRules } from '@ddpstar/library/blame-rules';
import { InfeasibleError, InputError, solve } from '@ddpstar/library/index';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allStructures, joined, lettered, randomRules, rulesNamedIn } from '../support/rules.ts';

const numbered = (count) => Array.from({ length: count }, (_, agent) => `a${agent}`);
const sets = (...texts) => texts.map((text) => [...text]);

test('rules are refused exactly if no structure keeps them, and none of those named could be spared', async () => {
  let refused = 0;
  const cases = fc.integer({ min: 2, max: 7 }).chain((count) => fc.tuple(fc.constant(count), randomRules(count, 2)));
  const property = fc.asyncProperty(cases, async ([count, rules]) => {
    const error = await checkRules(rules, lettered(count)).then(
      () => undefined,
      (thrown) => thrown,
    );
    expect(error instanceof InfeasibleError).toBe(allStructures(rules, count).length === 0);
    if (!error) return;
    refused++;
    const named = rulesNamedIn(error.message);
    expect(allStructures(joined(named), count)).toEqual([]);
    named.forEach((_, spared) => expect(allStructures(joined(named.toSpliced(spared, 1)), count)).not.toEqual([]));
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
  expect(refused).toBeGreaterThan(100);
  expect(refused).toBeLessThan(350);
});

test.each([
  [
    { minSize: 5, maxSize: 5, apart: sets('ab') },
    '12 agents cannot form groups of exactly 5 members',
    'min-size 5; max-size 5',
  ],
  [{ groups: 5, minSize: 3 }, '12 agents cannot form exactly 5 groups of at least 3 members', 'groups 5; min-size 3'],
  [
    { together: sets('ab', 'de', 'bc'), apart: sets('df', 'ac') },
    'a and c would be both together and apart',
    'together a,b; together b,c; apart a,c',
  ],
  [
    { apart: sets('abc'), minSize: 5 },
    'a, b and c need 3 groups, and there can be at most 2',
    'min-size 5; apart a,b,c',
  ],
  [
    { together: sets('ab', 'bc'), maxSize: 2 },
    'a, b and c need a group of 3, and none can be larger than 2',
    'max-size 2; together a,b; together b,c',
  ],
  [
    { apart: sets('ab', 'bc', 'de', 'ca'), maxGroups: 2 },
    '12 agents cannot form at most 2 groups that keep the rules',
    'max-groups 2; apart a,b; apart b,c; apart c,a',
  ],
])('%j is found impossible before any value is asked for', async (rules, reason, named) => {
  const value = () => expect.unreachable();
  await expect(solve({ agents: lettered(12), value }, rules)).rejects.toThrow(
    new InfeasibleError(`${reason}. Drop or change one of these rules: ${named}`),
  );
});

test.each([
  [[['a', 'b'], ['c']], { maxSize: 1 }, 'or change the rule. The rule involved: max-size 1'],
  [
    [['a'], ['b']],
    { together: sets('ab') },
    'Permit one for them, or change the rule. The rule involved: together a,b',
  ],
  [
    [
      ['a', 'b'],
      ['b', 'c'],
    ],
    { maxSize: 3, apart: sets('ac') },
    'That is so even without the rules',
  ],
  [[['a']], { minSize: 2 }, 'of at least 2 members. Drop or change this rule: min-size 2'],
])('%j with %j names just the rules that can matter', async (groups, rules, ending) => {
  const coalitions = groups.map((members) => ({ members, value: 1 }));
  await expect(solve({ coalitions }, rules)).rejects.toThrow(ending);
});

test('the rules are named for a function that only the replicas know', () => {
  const game = { kind: 'installed', name: 'f', label: 'f', readAs: 'f' } as const;
  const { message } = blameRules(new InfeasibleError('none'), game, { maxSize: 3, apart: sets('ba') });
  expect(message).toBe('none. The rules involved: max-size 3; apart b,a');
});

test('among thousands of rules the few that conflict are found', async () => {
  const agents = numbered(6000);
  const together = agents.slice(3000).map((name, agent) => [agents[agent], name]);
  const apart = agents.slice(1, 3000).map((name, agent) => [agents[agent], name]);
  await expect(checkRules({ together: [...together, ['a4000', 'a4001']], apart }, agents)).rejects.toThrow(
    'together a1000,a4000; together a1001,a4001; together a4000,a4001; apart a1000,a1001',
  );
});

test.each([
  [{ apart: [['Ash', 'bya']] }, 'a rule "apart" names "bya", and the game has no such agent. Did you mean "Bay"?'],
  [{ together: [['Ash', 'Zinnia']] }, 'no such agent. Its agents are Ash and Bay'],
  [{ together: ['Ash', 'Bay'] }, 'together must be a list of lists'],
  [{ apart: [['Ash', 'Ash']] }, 'two or more different names'],
  [{ groups: 0 }, 'groups must be a whole number, 1 or more'],
  [{ best: 1001 }, 'from 1 to 1000'],
  [{ apart: Array(40_000).fill(['Ash', 'Bay']) }, 'past the limit of 512 KiB'],
  [{ rules: 'absent.csv' }, 'absent.csv'],
  [{ best: 2, grandCoalition: true }, 'rules out `best`'],
  [{ minGroups: 2, grandCoalition: true }, 'rules out `minGroups`'],
  [{ apart: [['Ash', 'Bay']], grandCoalition: true }, 'rules out `apart`'],
  [{ minSize: 2, payoff: 'shapley' }, 'which `minSize` forbids'],
  [{ groups: 2, algorithm: 'ddp' }, 'cannot honour `groups`'],
  [{ maxGroups: 2, payoff: 'nucleolus' }, 'cannot honour `maxGroups`'],
])('bad options %# are refused', async (options, message) => {
  const error = await solve({ agents: ['Ash', 'Bay'], values: [0, 1, 1, 3] }, options).catch((thrown) => thrown);
  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(message)]);
});

test('a ranking that would make too large a result is refused', async () => {
  const coalitions = numbered(5000).map((name) => ({ members: [name], value: 1 }));
  await expect(solve({ coalitions }, { best: 1000 })).rejects.toThrow(
    /limit of 128 MiB: ask for `best: 6\d\d` or fewer/,
  );
});
