import { renderReport } from '@ddpstar/report/page/report';
import { GAMES, HOSTILE_NAMES, provisional, riders, solved, withoutPayoffs } from '@ddpstar/report/testing/results';
import { gameFromPairs } from '@ddpstar/formats/from-pairs';
import { generateGame } from '@ddpstar/formats/generate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchBrowser } from './browser.ts';

const [PHONE, TABLET, A4, DESKTOP] = [360, 650, 673, 1100];

let browser;
let page;
const requests = [];

// Long enough to install Chromium.
beforeAll(async () => {
  browser = await launchBrowser();
  page = await browser.newPage({ offline: true });
  page.on('request', (request) => requests.push(request.url()));
}, 400_000);
afterAll(() => browser?.close());

async function show(result, { width = DESKTOP, media = 'screen', title = 'Test', pairs } = {}) {
  await page.setViewportSize({ width, height: 800 });
  await page.emulateMedia({ media });
  await page.setContent(renderReport(result, { title, readAs: title, pairs }));
}

const rowsOf = (section) =>
  page.$$eval(`${section} tbody tr`, (rows) =>
    rows.map((row) => [...row.cells].map((cell) => cell.textContent).join('|')),
  );
const scaled = (game, unit) => ({ ...game, values: game.values.map((value) => value * unit) });

describe('content', () => {
  it('has payoffs, side payments, tempted groups, the claims of an empty core, and the work', async () => {
    const result = await solved(GAMES.rivals);
    await show(result);
    expect(await rowsOf('#shares')).toEqual([
      'Coalition 1 earns 12',
      'A|5|0|5|',
      'B|5|0|5|',
      'Coalition 2 earns 0',
      'C|2|0|2|',
    ]);
    expect(await rowsOf('#side-payments')).toEqual(['Coalition 1 (A, B) pays Coalition 2 (C)|2']);
    expect(await rowsOf('#tempted')).toEqual(['A, B|10|12|2|1', 'A, C|7|9|2|1', 'B, C|7|9|2|1']);
    expect(await page.innerText('#remedies')).toContain('a fee of 1 for each agent');
    expect(await rowsOf('#claims')).toEqual(['A, B|12|0.5', 'A, C|9|0.5', 'B, C|9|0.5']);
    const work = await rowsOf('#work');
    expect(work.map((row) => row.split('|')[0])).toEqual([
      ...result.agents,
      'Reading the values',
      'Bounding the total and testing shares',
      'Searching for the best structure',
      'Comparing the best splits of all agents',
    ]);
    expect(work[0]).toBe(`A|${result.stats.rounds.reduce((steps, round) => steps + round.work[0], 0)}|`);
  });

  it('lists only groups that are tempted, by their gain per member and then in all', async () => {
    const group = (members, gain) => ({ members: [...members], value: 10 + gain, payoff: 10, gain });
    const tempted = [group('C', 3), group('A', 1), group('BC', 2), group('AB', 1), group('B', 0), group('AC', -1)];
    await show({ ...(await solved(GAMES.rivals)), tempted });
    expect(await rowsOf('#tempted')).toEqual(['C|10|13|3|3', 'B, C|10|12|2|1', 'A|10|11|1|1', 'A, B|10|11|1|0.5']);
    await show(await solved(GAMES.neighbours));
    expect(await page.locator('#tempted, #remedies').count()).toBe(0);
  });

  it('has the rules, and each alternative by what it changes, with names as text', async () => {
    const agents = ['<img src=x>', 'B', 'C'];
    await show(await solved({ ...GAMES.rivals, agents }, { apart: [agents.slice(0, 2)], minGroups: 2, best: 3 }));
    expect(await page.locator('#rules li').allTextContents()).toEqual([
      'At least 2 coalitions',
      'Apart: <img src=x>, B',
    ]);
    expect(await page.innerText('#alternatives')).toContain('The best is one of 2 structures that tie.');
    const last = page.locator('#alternatives li').last();
    expect(await last.locator('p').innerText()).toBe('No. 3 earns 0, which is 9 less');
    expect([await last.locator('dd:first-of-type span').count(), await last.locator('span').count()]).toEqual([2, 3]);
    expect(await page.locator('img').count()).toBe(0);
  });

  it('draws bars in proportion', async () => {
    await show(await solved(GAMES.neighbours));
    const widths = await page.$$eval('#shares .bars rect', (bars) => bars.map((bar) => bar.getBBox().width));
    expect(widths.map((width) => Math.round((140 * width) / widths[5]) / 10)).toEqual([6, 10, 8, 12, 10, 14]);
  });

  it('marks a provisional result, and says nothing of its stability', async () => {
    await show(await provisional());
    expect(await page.innerText('.warning')).toMatch(/^Not proven optimal\..*less than 21, a gap of 9/);
    expect(await page.$$eval('section[id]', (sections) => sections.map(({ id }) => id))).toEqual(['shares', 'work']);
  });

  it('keeps names as text, and loads nothing', async () => {
    const title = '</title><script>alert(1)</script>';
    await show(await solved({ ...GAMES.rivals, agents: HOSTILE_NAMES }), { title });
    expect(await page.innerText('#source')).toBe(`The game was read as ${title}.`);
    expect([await page.title(), await page.innerText('.subject bdi')]).toEqual([`Coalition report: ${title}`, title]);
    const names = await page.$$eval('#shares bdi', (cells) => cells.map((cell) => cell.textContent));
    expect(names).toEqual(HOSTILE_NAMES.map((name) => name.replace('\u001b', '\\u001b').replace('\u202e', '\\u202e')));
    expect(await page.locator('script, img, link, iframe, [src], [href]').count()).toBe(0);
    expect(requests).toEqual([]);
  });
});

describe('a game of pairs', () => {
  const given = { agents: HOSTILE_NAMES, pairs: [[], [-1], [2, -1]] };
  const cellsOf = (kind) =>
    page.$$eval(`#matrix figure > svg .${kind}`, (paths) =>
      [0, 1, 2].flatMap((y) =>
        [0, 1, 2]
          .filter((x) => paths.some((path) => path.isPointInStroke({ x: x + 0.5, y: y + 0.5 })))
          .map((x) => `${y}${x}`),
      ),
    );

  it('has the wishes, and the matrix sorted by coalition, with names as text even on a phone', async () => {
    const pairs = { ...(await gameFromPairs(given)), wishes: [[2], [0], [0]] };
    await show(await solved(given), { pairs, width: PHONE });
    expect((await rowsOf('#wishes'))[2]).toMatch(/^=1\+1.*\|2\|none\|<img src=x/);
    expect([await cellsOf('helps'), await cellsOf('hurts')]).toEqual([
      ['01', '10'],
      ['02', '12', '20', '21'],
    ]);
    expect(await page.locator('#matrix text').first().textContent()).toBe('<img src=x oner…');
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE);
  });
});

describe('a large game', () => {
  const sections = () => page.$$eval('section[id]', (all) => all.map(({ id }) => id).join(' '));

  it('leads with totals and the largest items, and ends with every agent', async () => {
    const result = riders(300);
    result.certificate.balancedWeights[5].weight = 0.5;
    await show(result);
    expect(await sections()).toBe('sizes coalitions extremes side-payments tempted claims evidence work plan');
    expect((await rowsOf('#sizes'))[1]).toBe('Size 2|30|60|');
    expect((await rowsOf('#extremes')).filter((_, row) => row % 5 === 0)).toEqual([
      'rider 4 (coalition 3)|2.33|10.00|7.67',
      'rider 2 (coalition 2)|13.00|10.00|-3.00',
    ]);
    const [payments, claims] = [await rowsOf('#side-payments'), await rowsOf('#claims')];
    expect([payments.length, claims.length]).toEqual([10, 10]);
    expect(claims[0]).toBe('rider 12, rider 13|16.00|0.5');
    expect(payments[0]).toMatch(/^Coalition 8 .* pays Coalition 9 .*\|9\.00$/);
    expect(await page.innerText('#claims')).toContain('The claims of 120 groups');
    const work = await rowsOf('#work');
    expect(work.slice(15)).toEqual([
      '16|6,400|',
      'Bounding the total and testing shares|200 ms|13,600|',
      'Searching for the best structure|600 ms|40,800|',
    ]);
    expect(await page.locator('#plan bdi').allTextContents()).toEqual(result.agents);
    expect(await page.textContent('#plan li:nth-child(2)')).toBe(
      'Coalition 2 costs 16.00 rider 2: 13.00 (10.00) rider 3: 8.00 (10.00) ',
    );
  });

  it('has no section on payoffs if none were asked for', async () => {
    await show(withoutPayoffs(riders(300)));
    expect(await sections()).toBe('sizes coalitions evidence work plan');
    await show(await solved(GAMES.rivals, { payoff: 'none' }));
    expect(await sections()).toBe('coalitions evidence work');
    expect(await rowsOf('#coalitions')).toEqual(['Coalition 1 (A, B)|12|0|12', 'Coalition 2 (C)|0|0|0']);
  });

  it('keeps names as text', async () => {
    const result = JSON.parse(JSON.stringify(riders(60)).replaceAll('rider', '<img src=x>'));
    await show(result);
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.locator('#plan bdi').allTextContents()).toEqual(result.agents);
  });
});

describe('the triangle', () => {
  /** Where a point of the drawing lies, as each agent's part of the joint gain. */
  const partsAt = (selector, gain) =>
    page.$eval(
      `#triangle figure > svg ${selector}`,
      (shape, gain) => {
        const [top, left, right] = shape.parentElement.querySelector('.outline').points;
        return [...(shape.points ?? [{ x: shape.cx.baseVal.value, y: shape.cy.baseVal.value }])].map(({ x, y }) => {
          const first = (left.y - y) / (left.y - top.y);
          const third = (x - left.x) / (right.x - left.x) - first / 2;
          return [first, 1 - first - third, third].map((part) => Math.round(10 * part * gain) / 10 + 0).join(' ');
        });
      },
      gain,
    );

  it('has the corners of the core, and the chosen point', async () => {
    await show(await solved(GAMES.neighbours));
    expect(new Set(await partsAt('.core', 12))).toEqual(new Set(['6 6 0', '6 0 6', '0 6 6']));
    expect(await partsAt('.chosen', 12)).toEqual(['4 4 4']);
  });

  it('shows a core that is a line or a point', async () => {
    await show(await solved(GAMES.pair));
    expect(new Set(await partsAt('.core', 4))).toEqual(new Set(['0 4 0', '0 0 4']));
    await show(await solved({ values: [0, 0, 0, 6, 0, 6, 0, 6] }));
    expect(await partsAt('circle.core', 6)).toEqual(['6 0 0']);
  });

  it('shows an empty core as three claims with no room between them', async () => {
    await show(await solved(GAMES.rivals));
    expect(await page.locator('#triangle figure > svg .core').count()).toBe(0);
    expect(await page.locator('#triangle figure > svg .claim').count()).toBe(3);
    expect(await partsAt('.chosen', 12)).toEqual(['5 5 2']);
  });

  it('makes room for a point outside it', async () => {
    await show(await solved({ values: [0, 0, 0, 10, 0, 0, 0, 2] }, { payoff: 'prenucleolus', grandCoalition: true }));
    expect(await partsAt('.chosen', 2)).toEqual(['3 3 -4']);
    const [point, frame] = await Promise.all(
      [' .chosen', ''].map((part) => page.locator(`figure > svg${part}`).boundingBox()),
    );
    expect(point.x).toBeGreaterThan(frame.x);
    expect(await page.innerText('figcaption')).toContain('outside the triangle');
  });

  it('is left out where nothing is gained', async () => {
    await show(await solved({ values: [0, 1, 1, 2, 1, 2, 2, 3] }));
    expect(await page.innerText('#triangle')).toContain('brings no gain');
  });
});

describe('layout', () => {
  it.each([
    ['a small game', GAMES.neighbours],
    ['long names', { ...GAMES.rivals, agents: HOSTILE_NAMES }],
    ['amounts near 1e15', scaled(GAMES.rivals, 1e14 / 0.7)],
    ['amounts near 1e-9', scaled(GAMES.neighbours, 1e-9 / 7)],
    ['amounts of eight characters', scaled(GAMES.neighbours, 25_000)],
    [
      'rules and alternatives',
      { ...GAMES.rivals, agents: HOSTILE_NAMES },
      { apart: [HOSTILE_NAMES.slice(1)], best: 3 },
    ],
    ['12 agents', { values: generateGame('ndcs', 12, 1) }],
    ['one agent', { values: [0, -3] }],
    [
      'agents that cannot stand alone',
      { ...riders(3), standAlone: [null, 10, null], payoffs: [10, 8, 8], coalitions: [] },
    ],
    ['many agents', riders(200, (car) => 1 + 3 * car)],
  ])('fits %s on a phone, a tablet and paper', async (_, game, options = {}) => {
    const result = game.structure ? game : await solved(game, options);
    for (const [width, media] of [
      [PHONE, 'screen'],
      [TABLET, 'screen'],
      [A4, 'print'],
    ]) {
      await show(result, { width, media });
      const spilling = await page.$$eval('html, td, th, dd, p, li', (boxes) =>
        boxes.filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.textContent.slice(0, 40)),
      );
      expect(spilling, `at ${width} px`).toEqual([]);
      expect(await page.innerText('main')).not.toMatch(/NaN|undefined|Infinity/);
    }
  });

  it('prints a small game on a few pages', async () => {
    await show(await solved(GAMES.neighbours), { media: 'print' });
    const pdf = (await page.pdf({ format: 'A4' })).toString('latin1');
    expect(pdf.match(/\/Type \/Page\b/g).length).toBeLessThanOrEqual(3);
  });

  it('tells its marks apart without colour', async () => {
    await show(await solved(GAMES.neighbours));
    const grey = (selector, property) =>
      page.$eval(
        selector,
        (mark, property) => {
          const [red, green, blue] = getComputedStyle(mark)[property].match(/\d+/g).map(Number);
          return (0.3 * red + 0.59 * green + 0.11 * blue) / 255;
        },
        property,
      );
    expect((await grey('.hollow', 'fill')) - (await grey('.solid', 'fill'))).toBeGreaterThan(0.6);
    expect(await grey('.hollow', 'stroke')).toBeLessThan(0.5);
    expect(await grey('.core', 'fill')).toBeLessThan(0.8);
    expect((await grey('.core', 'fill')) - (await grey('.chosen', 'fill'))).toBeGreaterThan(0.5);
    const dashes = await page.$$eval('figure > svg .claim', (lines) =>
      lines.map((line) => getComputedStyle(line).strokeDasharray),
    );
    expect(new Set(dashes).size).toBe(3);
  });
});
