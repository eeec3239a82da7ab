import { describe, expect, it } from 'vitest';
import { FREE } from '../../src/console/web/map/cell-colours.ts';
import { hasBrowser } from '../support/browser.ts';
import { button, expectReading, mapIsShown, screenMapping, useBrowser } from './page.ts';
import { eventually, liveMission, puppet, SQUARE, show } from './support.ts';

const open = useBrowser();

/** A robot at (5, 5) in a 10 m square, and a page that watches it. */
async function pausedPuppet(set = [], device = {}) {
  const robot = puppet();
  const mission = await liveMission({ robot, set });
  await mission.run.command({ name: 'pause' }, 'library');
  show(robot, SQUARE);
  robot.time$.next(1);
  // What the camera saw from a pose counts once the next map has come.
  show(robot, SQUARE);
  robot.time$.next(2);
  const page = await open(mission.url, device);
  await mapIsShown(page);
  return { ...mission, robot, page };
}

describe.skipIf(!hasBrowser)('the supervisor', () => {
  it('hears and reads an alert, can mute the next, and sees it clear', async () => {
    const { robot, page } = await pausedPuppet();
    await page.evaluate(() => {
      const { start } = OscillatorNode.prototype;
      globalThis.notes = 0;
      OscillatorNode.prototype.start = function (...args) {
        globalThis.notes++;
        start.apply(this, args);
      };
    });
    const notes = () => page.evaluate(() => globalThis.notes);
    const symptom = (kind, present) =>
      robot.symptom$.next({ kind, present, spoils: 'nothing', cause: `<${kind}> is wrong.`, advice: 'Mend it.' });
    await page.getByText('Driven').click();
    await button(page, 'Sound on').waitFor();

    symptom('one', true);
    await page.getByRole('alert').getByText('<one> is wrong. Mend it.').waitFor();
    await eventually(notes).toBe(2);
    await page.keyboard.press('m');
    await button(page, 'Muted').waitFor();
    symptom('two', true);
    await page.getByRole('alert').getByText('<two> is wrong.').waitFor();
    symptom('one', false);
    await page.getByText('Alert cleared: <one> is wrong.').waitFor();
    expect([await notes(), await page.getByRole('alert').count()]).toEqual([2, 1]);

    robot.battery$.next({ charge: 0.62 });
    await expectReading(page, 'Battery').toBe('62%');
    await page.reload();
    await button(page, 'Muted').waitFor();
  });

  it('is kept from a crossed zone, asked before one that covers home, and shown a queued go-to', async () => {
    const { run, page, commands } = await pausedPuppet();
    await button(page, 'Keep-out zone').click();
    const map = await screenMapping(page);
    for (const corner of [
      [4, 4],
      [6, 4],
      [4, 6],
      [6, 6],
    ])
      await map.click(...corner);
    await page.getByText('The outline crosses itself').waitFor();
    expect(await button(page, 'Add zone').isDisabled()).toBe(true);
    for (const _ of [1, 2]) await button(page, 'Undo corner').click();
    for (const corner of [
      [6, 6],
      [4, 6],
    ])
      await map.click(...corner);
    await button(page, 'Add zone').click();
    await page.getByRole('alertdialog').getByText('covers home').waitFor();
    await button(page, 'Do not send').click();
    await button(page, 'Add zone').waitFor();
    expect(commands()).toHaveLength(1);

    await page.keyboard.press('g');
    await page.getByText('Click where the robot should go').waitFor();
    await map.click(8, 3);
    await page.getByText(/Queued: the robot will go to \([78]\.\d+, [23]\.\d+\) when you resume/).waitFor();
    await page.getByText('recorded. The mission is paused').waitFor();
    await button(page, 'Withdraw').click();
    await eventually(() => run.status.queued).toBeNull();

    await page.keyboard.press('v');
    await page.getByLabel('its own α').fill('0.4');
    for (const corner of [
      [7, 2],
      [9, 2],
      [9, 4],
    ])
      await map.click(...corner);
    await button(page, 'Add zone').click();
    await eventually(() => run.status.zones).toMatchObject([{ kind: 'alpha', alpha: 0.4 }]);
  });

  it('is called when the mission holds, and can turn back from the way home', async () => {
    const pen = 'zones=[{id: pen, kind: boundary, polygon: [[1, 1], [5, 1], [5, 5], [1, 5]]}]';
    const { url, run } = await liveMission({ set: [pen], speed: 8, supervised: true });
    const page = await open(url);
    await expectReading(page, 'State').toBe('Holding');
    await button(page, 'Lift pen').click();
    await expectReading(page, 'Why this goal').toMatch(/^To map about \d+ m²: /);
    await eventually(() => run.status.timeHomeS).toBeGreaterThan(35);
    await button(page, 'Return home').click();
    await button(page, 'Resume').click();
    await eventually(() => run.status.goal?.purpose).toBe('frontier');
  });

  it('reviews what the robot finds, and pins what it missed', async () => {
    const { robot, run, page } = await pausedPuppet();
    robot.detection$.next({ label: '<i>pack</i>', x: 7, y: 7 });
    await page.getByText('Found artifact 1, "<i>pack</i>"').waitFor();
    await page.getByRole('tab', { name: 'Artifacts' }).click();
    await button(page, 'Confirm').click();
    const map = await screenMapping(page);
    await eventually(() => map.colourAt({ x: 7, y: 7 })).toEqual([0x2f, 0xc4, 0x9b]);
    await button(page, 'Rename').click();
    await page.getByLabel('New label').fill('backpack');
    await button(page, 'Save').click();
    await button(page, 'Look closer').click();
    await page.getByText('Queued:').waitFor();

    await button(page, 'Pin artifact').click();
    await page.getByLabel('Label', { exact: true }).fill('drill');
    await map.click(8, 2);
    await button(page.getByLabel('Artifact 2'), 'Reject').click();
    await eventually(() => run.status.artifacts).toMatchObject([
      { label: 'backpack', verdict: 'confirmed' },
      { label: 'drill', verdict: 'rejected', x: expect.closeTo(8, 0) },
    ]);
  });

  it("sees the robot's outline, and the floor that is not searched", async () => {
    const { page } = await pausedPuppet([
      'search.range=3',
      'robot.footprint=[[2, 0.5], [2, -0.5], [-1, -0.5], [-1, 0.5]]',
    ]);
    const map = await screenMapping(page);
    await eventually(() => map.colourAt({ x: 9, y: 9 })).not.toEqual(FREE);
    expect(await map.colourAt({ x: 5, y: 5.8 })).toEqual(FREE);
    await page.getByRole('img', { name: 'Mapped and Searched over time' }).waitFor();
    await page.keyboard.press('u');
    await eventually(() => map.colourAt({ x: 9, y: 9 })).toEqual(FREE);
    expect(await map.colourAt({ x: 6.7, y: 5.2 })).not.toEqual(FREE);
    expect(await map.colourAt({ x: 3.3, y: 5.2 })).toEqual(FREE);
  });

  it('can pinch the map on a tablet, where α is in view and buttons fit a finger', async () => {
    const { page } = await pausedPuppet([], { viewport: { width: 768, height: 1024 }, hasTouch: true, isMobile: true });
    const before = await screenMapping(page);
    const [x, y] = before.pixelOf({ x: 3, y: 6 });
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...offsets) =>
      session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: offsets.map((offset, id) => ({ x: x + offset, y, id })),
      });
    await touch('touchStart', -30, 30);
    await touch('touchMove', -60, 60);
    await touch('touchEnd');
    const after = await screenMapping(page);
    expect(after.pxPerM / before.pxPerM).toBeCloseTo(2, 1);
    expect(after.pixelOf({ x: 3, y: 6 })).toEqual([expect.closeTo(x, -1), expect.closeTo(y, -1)]);

    for (const { width, height } of [page.viewportSize(), { width: 1024, height: 768 }]) {
      await page.setViewportSize({ width, height });
      for (const control of [page.getByLabel('α slider'), ...(await page.locator('button:visible').all())]) {
        const box = await control.boundingBox();
        const fits =
          box.x + box.width <= width && box.y + box.height <= height && Math.min(box.width, box.height) >= 44;
        expect(fits, await control.textContent()).toBe(true);
      }
    }
  });
});
