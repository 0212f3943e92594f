import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const ELSEWHERE = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
const PLAYWRIGHT = fileURLToPath(new URL('../../node_modules/playwright-core/cli.js', import.meta.url));

const run = promisify(execFile);

function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return process.env.CHROMIUM ?? [...onPath, ...ELSEWHERE, chromium.executablePath()].find((path) => existsSync(path));
}

async function installChromium() {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) {
    return run(process.execPath, [PLAYWRIGHT, 'install', '--no-shell', 'chromium']);
  }
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const apt = (...args: string[]) => run('apt-get', ['-qq', '-o', 'DPkg::Lock::Timeout=240', ...args], { env });
  await apt('update');
  return apt('install', '-y', '--no-install-recommends', 'chromium', 'fonts-liberation');
}

/** Starts the machine's Chromium. If there is none: Debian's package for root, else Playwright's own download. */
export async function launchBrowser() {
  if (!findChromium()) {
    await installChromium().catch((error) => {
      throw new Error(`The tests need Chromium. Install it, or set CHROMIUM to its path: ${error.message}`);
    });
  }
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath: findChromium(), args });
}
