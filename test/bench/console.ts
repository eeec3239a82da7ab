// The page on 2048² maps, in Chromium at 1920×1080 without a GPU: frames while panning and zooming a live mission,
// and seeks in a replay. Needs `npm run build` first.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { NEVER, Subject } from 'rxjs';
import { liveSubject } from '../../src/console/live-subject.ts';
import { replaySubject } from '../../src/console/replay-subject.ts';
import { serveConsole } from '../../src/console/server.ts';
import { Random } from '../../src/grid/random.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { resumeMission } from '../../src/runner/launch.ts';
import { quantile } from '../../src/study/statistics.ts';
import { launchBrowser } from '../support/browser.ts';
import { enlarger, recordExample, writeEnlarged } from './large-journal.ts';

const LIVE_FROM_S = 1500;
const PAN_MS = 15_000;
const SEEKS = 100;
const TARGETS = { frameMs: 34, medianSeekMs: 50 };

const spread = (values) => [0.5, 0.95, 1].map((share) => quantile(values, share).toFixed(0)).join(' / ');
const verdict = (met) => (met ? 'met' : 'MISSED');

/** Plays a journal's poses and enlarged maps at their own pace, from `LIVE_FROM_S`. It ignores its goals. */
function recordedRobot(path) {
  const [time$, map$, pose$, link$, report$] = Array.from({ length: 5 }, () => new Subject());
  let closed = false;
  async function play() {
    const journal = JournalReader.open(path);
    const afterSeq = [...journal.events({ types: ['tick'] })].find(({ timeS }) => timeS >= LIVE_FROM_S).seq;
    const enlarge = enlarger();
    const startMs = performance.now();
    link$.next({ up: true });
    for (const { event, map } of journal.replay({ afterSeq })) {
      await sleep(startMs + 1000 * (event.timeS - LIVE_FROM_S) - performance.now());
      if (closed) break;
      time$.next(event.timeS - LIVE_FROM_S);
      if (map) map$.next(enlarge(map));
      if (event.type === 'pose') pose$.next(event);
    }
    journal.close();
  }
  return {
    ...{ time$, map$, pose$, link$, report$, command$: NEVER, fault$: NEVER },
    start: () => void sleep(0).then(play),
    navigate() {},
    cancel: (goalId) => report$.next({ type: 'outcome', goalId, status: 'cancelled' }),
    async close() {
      closed = true;
    },
  };
}

async function withPage(browser, subject, use) {
  const served = await serveConsole(subject, { host: '127.0.0.1', port: 0 });
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  // tsx wraps named functions in this helper, also those that are sent to the page.
  await page.addInitScript('globalThis.__name = (f) => f');
  // The page has opened once it has its unsearched floor too.
  const veil = page.waitForResponse(/layer=unsearched/, { timeout: 120_000 });
  await page.goto(served.url);
  await veil;
  await page.waitForSelector('.map[data-map-seq]');
  await use(page);
  await page.close();
  await served.close();
}

/** CPU time so far, of this process and of all Chromium's. Unlike the waits, it holds on a busy machine. */
async function cpuMs(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const { user, system } = process.cpuUsage();
  return [(user + system) / 1000, processInfo.reduce((sum, { cpuTime }) => sum + 1000 * cpuTime, 0)];
}

/** In the page: drags or zooms on every frame. The real button is held, so that the pointer can be captured. */
async function panAndZoom(durationMs) {
  const canvas = document.querySelector('.map canvas');
  const [framesMs, maps] = [[], new Set()];
  const context = canvas.getContext('2d');
  let draws = 0;
  context.drawImage = (...args) => {
    draws++;
    CanvasRenderingContext2D.prototype.drawImage.apply(context, args);
  };
  const startMs = await new Promise(requestAnimationFrame);
  for (let lastMs = startMs; lastMs - startMs < durationMs; ) {
    const phase = (lastMs - startMs) / 600;
    const at = { clientX: 700 + 200 * Math.sin(phase), clientY: 450 + 100 * Math.sin(2 * phase), bubbles: true };
    const dragging = lastMs - startMs < durationMs / 2;
    canvas.dispatchEvent(
      dragging
        ? new PointerEvent('pointermove', { ...at, pointerId: 1 })
        : new WheelEvent('wheel', { ...at, deltaY: -12 * Math.sin(phase) }),
    );
    // As with real input, the page reacts before the next frame is asked for.
    await new Promise((resolve) => setTimeout(resolve));
    const nowMs = await new Promise(requestAnimationFrame);
    framesMs.push(nowMs - lastMs);
    maps.add(document.querySelector('.map').dataset.mapSeq);
    lastMs = nowMs;
  }
  return { framesMs, draws, maps: maps.size };
}

/** In the page: moves the slider, and waits until the map of that moment has been drawn. */
async function seek({ timeS, mapSeq }) {
  const slider = document.querySelector('.timeline input[type=range]');
  const startMs = performance.now();
  slider.value = timeS;
  slider.dispatchEvent(new Event('input', { bubbles: true }));
  while (document.querySelector('.map').dataset.mapSeq !== String(mapSeq)) await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - startMs;
}

const dir = mkdtempSync(join(tmpdir(), 'sortie-bench-'));
const [smallPath, wholePath, partPath] = ['small.db', 'whole.db', 'part.db'].map((name) => join(dir, name));
const browser = await launchBrowser();
try {
  await recordExample(smallPath);
  await writeEnlarged(smallPath, { wholePath, partPath, partS: LIVE_FROM_S });

  const run = resumeMission(partPath, { robot: recordedRobot(smallPath) });
  await withPage(browser, liveSubject(run), async (page) => {
    await page.mouse.move(700, 450);
    await page.mouse.down();
    const { framesMs, draws, maps } = await page.evaluate(panAndZoom, PAN_MS);
    const met = quantile(framesMs, 0.95) <= TARGETS.frameMs && draws >= framesMs.length / 2;
    console.log(
      `Live, panning and zooming: ${((1000 * draws) / PAN_MS).toFixed(0)} map frames a second, ${maps} maps shown`,
    );
    console.log(
      `  frame ms, median / p95 / worst: ${spread(framesMs)} (p95 within two frames at 60 Hz: ${verdict(met)})`,
    );
  });
  await run.close();

  const openedMs = performance.now();
  const replay = replaySubject(wholePath);
  const maps = [...replay.journal.events({ types: ['map'] })];
  console.log(
    `Replay of ${maps.length} maps over ${maps.at(-1).timeS} s: opened in ${(performance.now() - openedMs).toFixed(0)} ms`,
  );
  await withPage(browser, replay, async (page) => {
    const random = new Random(1);
    const seeksMs = [];
    const cpuBeforeMs = await cpuMs(browser);
    for (let i = 0; i < SEEKS; i++) {
      const { timeS, seq } = maps[1 + random.below(maps.length - 2)];
      seeksMs.push(await page.evaluate(seek, { timeS: timeS + 0.1, mapSeq: seq }));
    }
    const met = quantile(seeksMs, 0.5) <= TARGETS.medianSeekMs;
    console.log(
      `  ${SEEKS} seeks, ms to the drawn map, median / p95 / worst: ${spread(seeksMs)} (median within ${TARGETS.medianSeekMs}: ${verdict(met)})`,
    );
    const [server, chromium] = (await cpuMs(browser)).map((ms, i) => ((ms - cpuBeforeMs[i]) / SEEKS).toFixed(0));
    console.log(`  CPU ms a seek: ${server} in the server and the driver, ${chromium} in Chromium`);
  });
} finally {
  await browser.close();
  rmSync(dir, { recursive: true, force: true });
}
