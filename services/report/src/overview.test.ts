import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { renderReport } from './page/report.ts';
import { resultCsv } from './result-csv.ts';
import { formatSummary } from './summary.ts';
import { riders, withoutPayoffs } from './testing/results.ts';

const dependent = (result, isDependent = (agent: number) => agent >= 0) => ({
  ...result,
  standAlone: result.standAlone.map((value, agent) => (isDependent(agent) ? null : value)),
});
const timedOut = (result, bound) => ({
  ...result,
  ...{ status: 'provisional', optimal: false, bound, gap: bound && result.value - bound },
});

describe('the summary of a large game', () => {
  it('has totals by size and the few largest items, and says where the rest is', () => {
    expect(formatSummary(riders(3000))).toBe(`Cost game of 3,000 agents.

The best structure has 1,200 coalitions and a total cost of 22,800.00, which is 7,200.00 (24%) less than with every agent alone.

Size   Coalitions  Agents      Costs      Alone     Saves
1             300     300   3,000.00   3,000.00      0.00
2             300     600   4,800.00   6,000.00  1,200.00
3             300     900   6,600.00   9,000.00  2,400.00
4             300   1,200   8,400.00  12,000.00  3,600.00
Total       1,200   3,000  22,800.00  30,000.00  7,200.00

The 5 coalitions that save most:
Coalition  Costs  Alone  Saves  Members
4          28.00  40.00  12.00  rider 7, rider 8, rider 9, rider 10
8          28.00  40.00  12.00  rider 17, rider 18, rider 19, rider 20
12         28.00  40.00  12.00  rider 27, rider 28, rider 29, rider 30
16         28.00  40.00  12.00  rider 37, rider 38, rider 39, rider 40
20         28.00  40.00  12.00  rider 47, rider 48, rider 49, rider 50

Who saves most and least:
Agent       Coalition   Pays  Alone  Saves
rider 4             3   2.33  10.00   7.67
rider 7             4   7.00  10.00   3.00
rider 8             4   7.00  10.00   3.00
...
rider 2981       1193  10.00  10.00   0.00
rider 2991       1197  10.00  10.00   0.00
rider 2             2  13.00  10.00  -3.00
Better off than alone: 2,699 agents. The same: 300. Worse off: 1, by at most 3.00.

1,199 side payments, of 1,207.00 in all. The 3 largest:
  coalition 8 pays 9.00 to coalition 9
  coalition 1 pays 1.00 to coalition 2
  coalition 2 pays 1.00 to coalition 3

Costs are shared so that groups have the least reason to leave, per member (the weak least core).
Not stable: {rider 2} could save 3.00 by leaving.
However the total is shared, some group could pay less on its own.

What you can do (one is enough):
  - Agree on a fee of 3.00 for each agent that leaves. No group then saves by leaving.
  - Find a subsidy of 9,000.00 (39.5% of the total), and give 3.00 to each agent that stays.

The whole plan is in --csv FILE (a row for each agent), --report FILE.html and --json.
`);
  });

  it('bands many sizes, cuts long coalitions short, and ranks by cost where nobody can stand alone', () => {
    const summary = formatSummary(dependent(riders(800, (car) => car + 1)));
    expect(summary).toContain('No agent can stand alone.');
    expect(summary).toMatch(/^9-16 +8 +100 +632\.00$/m);
    expect(summary).toMatch(/cost most:\n.*\n39 +238\.00 +rider 742, rider 743, rider 744 and 36 more\n/);
    expect(summary).not.toMatch(/Alone|Saves|n\/a|Better off/);
  });

  it('counts only those who can stand alone as better or worse off', () => {
    expect(formatSummary(dependent(riders(100), (agent) => agent >= 10))).toContain(
      'Better off than alone: 8 agents of the 10 that can stand alone. The same: 1. Worse off: 1, by at most 3.00.',
    );
  });

  it('marks provisional results of both sorts', () => {
    const paid = formatSummary({ ...timedOut(riders(100), 684), payoffRule: 'equal-surplus' });
    expect(paid).toMatch(
      /NOT PROVEN OPTIMAL.*less than 684.00, a gap of 76.00 \(10%\)[^]*would rather leave was not checked/,
    );
    const unpaid = formatSummary(timedOut(withoutPayoffs(riders(100)), null));
    expect(unpaid).toMatch(
      /NOT PROVEN OPTIMAL. The run was stopped before there was a bound[^]*No payoffs were asked for/,
    );
    expect(paid + unpaid).not.toContain('side payment');
  });
});

describe('in a small game', () => {
  it('agents that cannot stand alone are named, and have no gain', () => {
    const result = dependent(riders(7), (agent) => agent % 3 === 0);
    expect(formatSummary(result)).toMatch(/58\.00\. 3 agents cannot stand alone: rider 1, rider 4, rider 7\.$/m);
    expect(formatSummary(result)).toMatch(/rider 4 +2\.33 +n\/a +n\/a\n +rider 5 +7\.33 +10\.00 +2\.67\n/);
    expect(resultCsv(result)).toContain('\nrider 1,1,10,10,,,cost,weak-least-core,true\nrider 2,2,16,13,10,-3,');
  });

  it('no payoffs leave a row for each coalition', () => {
    const result = withoutPayoffs(riders(6));
    expect(formatSummary(result)).toContain(`
Coalition  Costs  Alone  Saves  Members
1             10     10      0  rider 1
2             16     20      4  rider 2, rider 3
3             22     30      8  rider 4, rider 5, rider 6

No payoffs were asked for.
`);
    expect(parse(resultCsv(result))[3].join()).toBe('rider 3,2,16,,10,,cost,none,true');
  });
});

it('100,000 agents in one coalition fit a screen, a page and a row each', () => {
  const result = riders(100_000, () => 100_000);
  result.tempted[0].members = result.agents.slice(1);
  expect(formatSummary(result).length).toBeLessThan(2000);
  expect(renderReport(result, { title: '' }).length).toBeLessThan(30_000);
  expect(resultCsv(result).split('\n')).toHaveLength(100_002);
});
