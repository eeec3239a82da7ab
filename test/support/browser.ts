import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const onPath = NAMES.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, name)));
const executablePath = process.env.SORTIE_CHROMIUM ?? onPath.find(existsSync);

export const hasBrowser = executablePath !== undefined;

if (!hasBrowser) {
  const cause = 'Chromium is not on PATH, and SORTIE_CHROMIUM does not name it';
  if (process.env.CI) throw new Error(`${cause}; CI must run the browser tests`);
  console.warn(`Skipping the browser tests: ${cause}.`);
}

/** Headless, and kept from calling home. */
export function launchBrowser() {
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}
