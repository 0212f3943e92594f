import { expect, test } from 'vitest';
import { PHONE, visit, workbook } from './visit.ts';

/** At two to a table, the best is Ash with Bay and Cob with Dew, which meets 4 wishes. */
const WISHES = 'pupil\twish 1\twish 2\tnot with\nAsh\tBay\tCob\tDew\nBay\tAsh\t\nCob\tDew\t\nDew\tCob\tBay\n';

test('a teacher seats a class with the keyboard alone', async () => {
  const { page, see, tabTo, pick, focused, groups } = await visit();
  const press = (key: string) => page.keyboard.press(key);
  const use = (name: string) => tabTo(name).then(() => press('Enter'));
  const fill = (name: string, text: string) => tabTo(name).then(() => page.keyboard.insertText(text));

  await fill('Or paste cells', WISHES);
  await use('Use these cells');
  await see('It looks like a list of wishes.');
  expect(await focused()).toBe('What does the sheet hold?');
  await use('Pairs or wishes');
  await see('4 names and 6 wishes');
  expect(await focused()).toContain('Pasted cells');

  await fill('Smallest group', '2');
  await fill('Largest group', '2');
  await use('+ Keep apart');
  await pick('ash', 'de');
  await fill('Plans to compare', '5');
  await press('Enter');
  await see('Proven best.');
  expect(await focused()).toContain('Result');
  await see('The column "not with" is not used: to follow it, choose “Keep apart”.');
  expect(await groups()).toEqual([
    ['Ash', 'Bay'],
    ['Cob', 'Dew'],
  ]);
  await see('Only 2 plans are possible, not 5.');

  await use('Next plan');
  await see('This plan totals 2, 2 less than the first');
  expect(await groups()).toEqual([
    ['Ash', 'Cob'],
    ['Bay', 'Dew'],
  ]);

  await tabTo('Names to ask about');
  await pick('Ash', 'Dew');
  await press('Enter');
  await see('Ash and Dew would be both together and apart.');
  await press('Backspace');
  await pick('Cob');
  await press('Enter');
  await see('the best plan totals 2: 2 less than this one');
  await use('Keep them together');
  await see('Wishes met: 2 of 6.');
  expect(await groups()).toEqual([
    ['Ash', 'Cob'],
    ['Bay', 'Dew'],
  ]);
});

test('a planner on a phone answers the questions about a workbook, and downloads the result', async () => {
  const { page, see, click, button, give, groups, download } = await visit(PHONE);
  const offers = (both: number) => [
    ['team', 'fare', 'km'],
    ['Ash', 10, 3],
    ['Bay', 12, 4],
    ['Cob', 9, 2],
    ['Ash+Bay', both, 5],
    ['Bay+Cob', 20, 6],
  ];
  await give('offers.xlsx', workbook({ Spring: offers(30), Autumn: offers(16) }));
  await see('Which sheet of the workbook?');
  await click('Autumn');
  await see('Which column holds the numbers?');
  await click('fare');
  await see('such as Ash + Cob or Ash + Bay + Cob');
  await click('They cannot form');
  await see('“fare” looks like a cost, but it is read as a profit.');
  expect(await page.locator('.preview tr').nth(4).locator('td').allTextContents()).toEqual(['Ash+Bay', '16', '5']);
  await click('Costs: less is better');
  await see('3 names, and the costs of 5 possible groups');
  expect(await button('Costs: less is better').getAttribute('aria-pressed')).toBe('true');

  await click('Find the best groups');
  await see('Stable: no group could pay less by leaving.');
  expect(await groups()).toEqual([['Ash', 'Bay'], ['Cob']]);
  expect(await page.locator('.group td').allTextContents()).toEqual(['7', '10', '3', '9', '12', '3', '9', '9', '0']);
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(16, 21, 27)');

  expect(JSON.parse((await download('JSON')).text)).toMatchObject({ sense: 'cost', value: 25 });
  expect(await download('CSV')).toEqual({ name: 'offers-result.csv', text: expect.stringMatching(/Bay,.*\n.*Cob,/) });
  expect((await download('Report')).text).toMatch(/^<!doctype html>.*offers\.xlsx/is);

  await page.getByLabel('Smallest group').fill('2');
  await see('The rules have changed since this result.');
  await click('Find the best groups');
  await see('No plan is possible');
  await see('at least 2 to a group');
});

test('the examples run as they are', async () => {
  const { page, see, click, pick } = await visit();
  const run = async (example: string, outcome: string) => {
    await click(example);
    await page.locator('.rules .primary').click();
    await see(outcome);
  };
  await run('Share delivery costs', 'Find a subsidy of 23.00');
  await page.getByLabel('Names to ask about').focus();
  await pick('Aster', 'Fern');
  await page.keyboard.press('Enter');
  await see('140.00 more than this one');
  await see('139.60 more');

  await click('New sheet');
  await run('Weigh a vote', 'A group wins with 76 or more');
  await see('40.00%');
  await page.getByLabel('Needed to win').fill('most');
  await page.keyboard.press('Enter');
  await see('“Needed to win” must be');
  await page.getByLabel('Needed to win').fill('2/3');
  await page.keyboard.press('Enter');
  await see('A group wins with 100 or more');
});

test('a long search survives a reload and a lost connection, and stops with the best so far', async () => {
  // Weights of both signs at random, among 80, take far longer to prove than any test runs.
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const pairs = Array.from({ length: 80 }, (_, one) =>
    Array.from({ length: one }, (_, other) => `g${one},g${other},${Math.round(20 * random() - 10)}\n`).join(''),
  );
  const { page, see, click, give, groups } = await visit();
  await give('guests.csv', `from,to,weight\n${pairs.join('')}`);
  await click('Pairs or wishes');
  await page.getByLabel('Largest group').fill('40');
  await click('Find the best groups');
  await see('Stop and keep the best so far');

  // One look at the progress gets through. Then it is as if a gateway had lost its broker.
  let looks = -Infinity;
  page.once('framenavigated', () => (looks = 0));
  await page.route(/wait=/, (route) =>
    looks++ <= 0 ? route.continue() : route.fulfill({ status: 503, json: { error: 'away', errorKind: 'failed' } }),
  );
  await page.reload();
  await see('The server does not answer. Trying again');
  expect(await page.locator('polyline.best').getAttribute('points')).toMatch(/^0,\S+ 100,\S+$/);
  await page.unroute(/wait=/);
  await see('Searching for the best plan');
  expect(await page.getByLabel('Largest group').inputValue()).toBe('40');
  await page.context().setOffline(true);
  await see('The server does not answer. Trying again');
  await page.context().setOffline(false);
  await click('Stop and keep the best so far');
  await see(/Not proven best\..*No plan earns more than [\d,]+/);
  const shown = await groups();

  // As in another tab, which has only the address.
  await page.evaluate(() => sessionStorage.clear());
  await page.reload();
  await see('Not proven best.');
  expect(await groups()).toEqual(shown);
});

test('3,000 names can be picked, searched and paged', async () => {
  const cars = Array.from({ length: 1000 }, (_, car) => {
    const [a, b, c] = [1, 2, 3].map((seat) => `rider${3 * car + seat}`);
    return `${a},5\n${b},5\n${c},5\n${a}+${b},7\n${a}+${b}+${c},9\n`;
  });
  const { page, see, click, give, pick, groups } = await visit(PHONE);
  await give('rides.csv', `coalition,cost\n${cars.join('')}`);
  await click('They cannot form');
  await see('3,000 names, and the costs of 5,000 possible groups');
  await click('+ Keep apart');
  await page.keyboard.press('ArrowDown');
  await see('Type to find 2,993 more');
  await pick('rider2998', 'rider3000');
  await click('Find the best groups');
  await see('1–12 of 1,001 groups');
  await see('9,003');
  expect(await page.locator('*').count()).toBeLessThan(1000);
  await click('Next groups');
  await see('13–24 of 1,001 groups');
  expect((await groups())[0]).toEqual(['rider37', 'rider38', 'rider39']);
  await page.getByLabel('Find a name').fill('RIDER2999');
  await see('1 name found, in 1 group.');
  expect(await groups()).toEqual([['rider2998', 'rider2999']]);
});

test('those who got no wish are not all named, and a question without shares has one answer', async () => {
  const pupils = Array.from({ length: 30 }, (_, at) => `pupil number ${at},Ash,Bay\n`);
  const { page, see, click, give, pick } = await visit();
  await give('class.csv', `pupil,wish 1,wish 2\nAsh,Bay,\nBay,Ash,\n${pupils.join('')}`);
  await click('Pairs or wishes');
  await page.getByLabel('Largest group').fill('2');
  await click('Find the best groups');
  await see(/got none: .{1,160} more\./);
  page.on('request', (request) => expect.soft(request.url()).not.toContain('explain'));
  await page.getByLabel('Names to ask about').focus();
  await pick('pupil number 28', 'pupil number 29');
  await page.keyboard.press('Enter');
  await see(/as good as this one|They are together/);
});

test('names stay text, and a corrected sheet keeps its rules', async () => {
  const names = ['<img src=x onerror=alert(1)>', '=cmd|calc', 'agent 7', 'W'.repeat(90)];
  const { page, see, click, groups, download } = await visit(PHONE);
  const drop = async (last: string) => {
    const text = `from,to,weight\n${names[0]},${names[1]},5\n${names[2]},${names[3]},4\n${names[0]},${names[2]},${last}\n`;
    await page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], '<b>guests.csv'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, text);
    await click('the rows are pairs or wishes');
  };
  await drop('1');
  await page.getByLabel('Largest group').fill('2');
  await see('4 names, and the scores of 3 pairs');
  await drop('<i>');
  await see('Line 4: the weight "<i>" is not a number.');
  await see('A sheet usually has a row for each person');
  await page.route(/readings/, (route) => route.fulfill({ status: 413, body: '<h1>From a proxy</h1>' }), { times: 1 });
  await click('Undo the last answer');
  await see('The sheet is too large for this server.');
  await drop('2');
  await click('Find the best groups');
  await see('Proven best.');
  expect((await groups()).map((group) => group.toSorted()).toSorted()).toEqual([
    names.slice(0, 2),
    [names[3], names[2]],
  ]);
  expect(await page.locator('main img, main i, h2 b').count()).toBe(0);
  expect((await download('CSV')).text).toContain("'=cmd|calc");
});

test('the page asks for a token, and sends it with every request', async () => {
  // This server has no tokens, so the browser refuses in its place. test/http holds the server to the same.
  const { page, see, click, focused, download } = await visit({}, (page) =>
    page.route(/\/v1\/(?!examples)/, (route) =>
      route.request().headers().authorization === 'Bearer right'
        ? route.continue()
        : route.fulfill({ status: 401, json: { error: 'no token', errorKind: 'input' } }),
    ),
  );
  await see('This server needs a token');
  expect(await focused()).toBe('Your token');
  await page.getByLabel('Your token').fill('wrong');
  await click('Continue');
  await see('The server does not know that token.');
  await page.getByLabel('Your token').fill('right');
  await click('Continue');
  await click('Find communities');
  await click('Find the best groups');
  await see('Proven best.');
  await page.reload();
  expect(JSON.parse((await download('JSON')).text).options.modularity).toBe(true);
});
