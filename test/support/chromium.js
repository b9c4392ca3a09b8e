import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onTestFinished, vi } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.CHROME_PATH || onPath.find(existsSync);

/** The tests of a process share it. It ends with that process. */
let browser;

/**
 * A page in headless Chromium, which shares no storage with any other. Without Chromium the test is
 * skipped, unless it is required.
 */
export async function openPage({ skip }, options) {
  if (!executablePath) {
    const notice = 'Chromium is not on PATH and CHROME_PATH is not set';
    if (process.env.REQUIRE_CHROMIUM) throw new Error(notice);
    console.warn(`${notice}: a browser test is skipped.`);
    skip(notice);
  }
  browser ??= chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  const page = await (await browser).newPage(options);
  onTestFinished(() => page.context().close());
  return page;
}

/**
 * Opens `url` once its server, which is still starting, answers. Node does the asking: in
 * Playwright 1.66 a refused `goto` can interrupt the ones after it, and one of those may never end.
 */
export async function openWhenServed(page, url, { timeout, interval }) {
  const ask = async () => (await fetch(url, { headers: { connection: 'close' } })).arrayBuffer();
  await vi.waitFor(ask, { timeout, interval });
  await page.goto(url, { timeout });
}
