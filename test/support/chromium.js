import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.CHROME_PATH || onPath.find(existsSync);

/** A page in headless Chromium. Without Chromium the test is skipped, unless it is required. */
export async function openPage({ skip }) {
  if (!executablePath) {
    const notice = 'Chromium is not on PATH and CHROME_PATH is not set';
    if (process.env.REQUIRE_CHROMIUM) throw new Error(notice);
    console.warn(`${notice}: a browser test is skipped.`);
    skip(notice);
  }
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic'],
  });
  onTestFinished(() => browser.close());
  return browser.newPage();
}
