// One server and one browser for all journeys. Every visit is also checked for what no journey may show.
import { strToU8, zipSync } from 'fflate';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser } from '../report/browser.ts';
import { type Process, startCli } from '../support/processes.ts';

export const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: 'dark', hasTouch: true } as const;

const OPTION_WORDS = /(^|[\s(])--[a-z]|`|\b(min|max)-(size|groups)|\b(min|max|value|coalition|side|grand)[A-Z]/m;

let server: Process;
let browser: Browser;
let address: string;
const visits: { page: Page; faults: string[] }[] = [];

beforeAll(async () => {
  server = startCli(['serve', '--port', '0']);
  [browser, [address]] = await Promise.all([launchBrowser(), server.waitFor(/http:\S+/)]);
});

afterEach(async () => {
  for (const { page, faults } of visits.splice(0)) {
    await page.context().close();
    expect(faults).toEqual([]);
  }
});

afterAll(() => Promise.all([browser?.close(), server?.kill('SIGTERM')]));

export async function visit(options: BrowserContextOptions = {}, prepare?: (page: Page) => Promise<unknown>) {
  const page = await browser.newPage(options);
  const faults: string[] = [];
  visits.push({ page, faults });
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(`a script ran: ${dialog.message()}`));
  // Refusals are logged too, and are part of the journeys. What the security policy blocks is not.
  page.on('console', (message) => /^Failed to load resource/.test(message.text()) || faults.push(message.text()));
  page.on('request', (request) => request.url().includes(address) || faults.push(`asked for ${request.url()}`));
  await prepare?.(page);
  await page.goto(address);

  const button = (name: string) => page.getByRole('button', { name }).first();
  const focused = () =>
    page.evaluate(() => {
      const element = document.activeElement as HTMLInputElement;
      return (element.ariaLabel ?? element.labels?.[0]?.firstChild?.textContent ?? element.textContent ?? '').trim();
    });
  return {
    page,
    button,
    focused,
    click: (name: string) => button(name).click(),
    give: (name: string, content: string | Uint8Array) =>
      page.setInputFiles('input[type=file]', { name, mimeType: 'text/plain', buffer: Buffer.from(content) }),
    /** Waits for the text, and then holds the whole page to its standards. */
    async see(text: string | RegExp) {
      await page
        .getByText(typeof text === 'string' ? new RegExp(escaped(text)) : text)
        .first()
        .waitFor();
      const { words, overflow, unnamed } = await page.evaluate(() => ({
        words: document.body.innerText,
        overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
        unnamed: [...document.querySelectorAll<HTMLInputElement>('input:not([hidden]), select, textarea')]
          .filter((field) => !field.ariaLabel && field.labels?.length === 0)
          .map((field) => field.outerHTML),
      }));
      expect(words).not.toMatch(OPTION_WORDS);
      expect({ overflow, unnamed }).toEqual({ overflow: 0, unnamed: [] });
    },
    async tabTo(name: string) {
      for (let presses = 0; !(await focused()).startsWith(name) || presses === 0; presses++) {
        if (presses > 40) throw new Error(`Tab never reaches ${name}`);
        await page.keyboard.press('Tab');
      }
    },
    /** In the name picker that has the focus. */
    async pick(...names: string[]) {
      for (const name of names) {
        await page.keyboard.insertText(name);
        await page.keyboard.press('Enter');
      }
    },
    groups: (within = '.result > .groups') =>
      page
        .locator(`${within} > li`)
        .evaluateAll((cards) => cards.map((card) => [...card.querySelectorAll('bdi')].map((name) => name.textContent))),
    async download(label: string) {
      const [file] = await Promise.all([page.waitForEvent('download'), button(`Download ${label}`).click()]);
      const text = Buffer.concat(await (await file.createReadStream()).toArray()).toString();
      return { name: file.suggestedFilename(), text };
    },
  };
}

function escaped(text: string) {
  return text.replace(/[^\w ]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function workbook(sheets: Record<string, (string | number)[][]>) {
  const cell = (value: string | number) =>
    typeof value === 'number' ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const each = (make: (name: string) => string) => Object.keys(sheets).map(make).join('');
  const parts = {
    'xl/workbook.xml': `<workbook><sheets>${each((name) => `<sheet name="${name}" r:id="${name}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((name) => `<Relationship Id="${name}" Type="a/worksheet" Target="/xl/${name}.xml"/>`)}</Relationships>`,
  };
  for (const [name, rows] of Object.entries(sheets)) {
    const xml = rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
    parts[`xl/${name}.xml`] = `<worksheet><sheetData>${xml}</sheetData></worksheet>`;
  }
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}
