import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { hasBrowser, launchBrowser } from '../support/browser.ts';
import { eventually } from './support.ts';

/** One browser for the file. The function that it returns opens a page, whose errors and outside requests fail the test. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    if (hasBrowser) browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  return async (url, device = {}) => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, ...device });
    page.setDefaultTimeout(90_000);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on('request', (request) => request.url().startsWith(new URL(url).origin) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

export const button = (page, name) => page.getByRole('button', { name, exact: true });
const reading = (page, label) => page.locator(`output[aria-label="${label}"]`).textContent();
export const expectReading = (page, label) => eventually(() => reading(page, label));
export const mapIsShown = (page) => page.waitForSelector('.map[aria-busy=false][data-map-seq]');

/** Learns from the legend's pointer read-out where world points lie on the screen. The view must stand still. */
export async function screenMapping(page) {
  const box = await page.getByLabel('Map', { exact: true }).boundingBox();
  const readOut = () => page.locator('.legend .pointer').textContent();
  const probe = async (across) => {
    await page.mouse.move(0, 0);
    await eventually(readOut).toBe('');
    const pixel = { x: Math.round(box.x + across * box.width), y: Math.round(box.y + box.height / 2) };
    await page.mouse.move(pixel.x, pixel.y);
    await eventually(readOut).not.toBe('');
    const [x, y] = (await readOut()).slice(1, -1).split(',').map(Number);
    return { pixel, x, y };
  };
  const [left, right] = [await probe(0.1), await probe(0.9)];
  const pxPerM = (right.pixel.x - left.pixel.x) / (right.x - left.x);
  const pixelOf = ({ x, y }) => [left.pixel.x + (x - left.x) * pxPerM, left.pixel.y - (y - left.y) * pxPerM];

  return {
    pxPerM,
    pixelOf,
    click: (x, y) => page.mouse.click(...pixelOf({ x, y })),
    colourAt(point) {
      const [x, y] = pixelOf(point);
      const read = ([x, y]) => [
        ...document.querySelector('.map canvas').getContext('2d').getImageData(x, y, 1, 1).data,
      ];
      return page.evaluate(read, [x - box.x, y - box.y]).then((rgba) => rgba.slice(0, 3));
    },
  };
}

/** Keeps a picture of the page if SORTIE_SCREENSHOTS names a folder. */
export const snap = (page, name) =>
  process.env.SORTIE_SCREENSHOTS && page.screenshot({ path: join(process.env.SORTIE_SCREENSHOTS, `${name}.png`) });
