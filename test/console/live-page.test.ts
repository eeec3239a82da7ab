import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { liveSubject } from '../../src/console/live-subject.ts';
import { FREE, WALL } from '../../src/console/web/map/cell-colours.ts';
import { toWorld } from '../../src/grid/grid.ts';
import { writeMapFiles } from '../../src/grid/map-file.ts';
import { hasBrowser } from '../support/browser.ts';
import { scratchDir } from '../support/cli.ts';
import { button, expectReading, mapIsShown, screenMapping, useBrowser } from './page.ts';
import { eventually, liveMission, puppet, SQUARE, serve, show, TOKENS } from './support.ts';

const open = useBrowser();
const near = (x, y) => [expect.closeTo(x, 0), expect.closeTo(y, 0)];

describe.skipIf(!hasBrowser)('the live console', () => {
  it('watches a mission, previews and applies α, pauses, draws a zone, sends the robot home, and reloads', async () => {
    const { url, run, served, events, commands } = await liveMission({ speed: 1 });
    const page = await open(url);
    await expectReading(page, 'State').toBe('Navigating');
    await expectReading(page, 'Driven').toMatch(/^[1-9]/);
    await expectReading(page, 'Coverage').toMatch(/^[1-9][\d.]*%$/);
    await page.locator('tr.winner').waitFor();
    await page.getByText('Three-valued map, graded by the confidence layer').waitFor();
    expect(served.viewers()).toBe(1);

    await page.getByRole('textbox', { name: 'α' }).fill('12');
    await page.getByText('From α = 10 up').waitFor();
    await page.getByRole('textbox', { name: 'α' }).fill('0.5');
    await expectReading(page, 'Preview').toMatch(/^Would (drive|keep its goal:) \d+ m to \(/);
    expect(commands()).toEqual([]);
    await button(page, 'Apply').click();
    await expectReading(page, 'Entropy in force').toBe('Behavioral α = 0.5');
    const [applied] = events('command');
    await eventually(() => events('decision').find(({ seq }) => seq > applied.seq)).toMatchObject({
      entropy: { alpha: 0.5 },
    });

    await button(page, 'Pause').click();
    await expectReading(page, 'State').toBe('Paused');
    await button(page, 'Keep-out zone').click();
    const map = await screenMapping(page);
    const { x, y } = run.status.pose;
    const side = x > 3 ? 1 : -1;
    const corners = [
      [x + 2 * side, y],
      [x + 4 * side, y],
      [x + 4 * side, y - 1.5],
    ];
    for (const corner of corners) await map.click(...corner);
    await page.keyboard.press('Enter');
    await eventually(() => run.status.zones.length).toBe(1);

    await page.reload();
    await expectReading(page, 'State').toBe('Paused');
    await page.getByRole('img', { name: 'Coverage over time; α = 2; α = 0.5' }).waitFor();
    await button(page, 'Return home').click();
    await page.getByText('The robot is home.').first().waitFor();
    expect(commands()).toEqual([
      { source: 'console', name: 'entropy', entropy: { family: 'behavioral', alpha: 0.5 } },
      { source: 'console', name: 'pause' },
      { source: 'console', name: 'add-zone', kind: 'keep-out', polygon: corners.map((corner) => near(...corner)) },
      { source: 'console', name: 'home' },
    ]);
    await page.close();
    await eventually(() => served.viewers()).toBe(0);
  });

  it('takes the other commands, by key and by form, and shows a note as text', async () => {
    const zones = 'zones=[{id: shaft, polygon: [[20, 10], [22, 10], [22, 12]]}]';
    const { url, run, commands } = await liveMission({
      speed: 4,
      set: ['goals.approve=true', 'confidence=off', zones],
    });
    const page = await open(url);
    const recorded = (name) => eventually(() => commands().at(-1)?.name).toBe(name);
    await page.getByText('α has no effect: the map is three-valued').waitFor();

    await button(page, 'Approve').waitFor();
    await page.keyboard.press('y');
    await recorded('approve');
    await eventually(() => run.status.proposal?.decision).toBeGreaterThan(1);
    const { x, y, decision } = run.status.proposal;
    await page.getByText(`The goal at (${x.toFixed(2)}, ${y.toFixed(2)})`).waitFor();
    await page.keyboard.press('k');
    await recorded('skip');

    await page.keyboard.press('g');
    await page.getByText('Click where the robot should go').waitFor();
    await (await screenMapping(page)).click(4, 4);
    await recorded('goto');

    await page.keyboard.press('n');
    await page.keyboard.type('<b>Smoke</b> up\n');
    await page.getByText('Note: <b>Smoke</b> up (console)').waitFor();

    await page.getByRole('tab', { name: 'Limit & zones' }).click();
    await button(page, 'Remove shaft').click();
    await recorded('remove-zone');
    await page.getByLabel('New time limit').fill('45');
    await button(page, 'Set limit').click();
    await expectReading(page, 'Time left').toMatch(/^(3\d|4[0-4]):/);

    await page.keyboard.press(']');
    await expectReading(page, 'Preview').toMatch(/^Would/);
    await page.keyboard.press('Shift+A');
    await recorded('entropy');
    await page.keyboard.press('Shift+S');
    await expectReading(page, 'State').toBe('Ended');
    expect(commands()).toMatchObject([
      { name: 'approve', decision: 1 },
      { name: 'skip', decision },
      { name: 'goto', x: expect.closeTo(4, 0), y: expect.closeTo(4, 0) },
      { name: 'note', text: '<b>Smoke</b> up' },
      { name: 'remove-zone', id: 'shaft' },
      { name: 'time-limit', durationS: 2700 },
      { name: 'entropy', entropy: { alpha: 2.5 } },
      { name: 'stop' },
    ]);
  });

  it('draws a turned map where it lies in the world, through a change of geometry, pan and zoom', async () => {
    const robot = puppet();
    const { url, run, events } = await liveMission({ robot });
    await run.command({ name: 'pause' }, 'library');
    const page = await open(url);
    const turned = { width: 160, height: 70, resolutionM: 0.2, origin: { x: 40, y: -9, yaw: 2.2 } };

    async function expectDrawn(geometry) {
      const map = await screenMapping(page);
      await eventually(() => map.colourAt(toWorld(geometry, 10, 10))).toEqual(WALL);
      expect(await map.colourAt(toWorld(geometry, 30, 10))).toEqual(FREE);
      expect(await map.colourAt(toWorld(geometry, 10, geometry.height - 10))).toEqual(FREE);
      return map;
    }

    for (const [index, geometry] of [SQUARE, turned].entries()) {
      robot.time$.next(index);
      show(robot, geometry);
      await eventually(() => events('map').length).toBe(index + 1);
      await page.waitForSelector(`.map[data-map-seq="${events('map')[index].seq}"]`);
      await expectDrawn(geometry);
    }
    const before = await screenMapping(page);
    await page.keyboard.press('-');
    await page.mouse.move(400, 300);
    await page.mouse.down();
    await page.mouse.move(460, 320);
    await page.mouse.up();
    const after = await expectDrawn(turned);
    expect(after.pxPerM / before.pxPerM).toBeCloseTo(1 / 1.5, 2);
    expect(after.pixelOf(run.status.pose)[0] - before.pixelOf(run.status.pose)[0]).toBeCloseTo(60, -1);
  });

  it('tints what a keep-out mask forbids, and charts area where there is no ground truth', async () => {
    const mask = join(scratchDir(), 'mask.yaml');
    const cells = Int8Array.from({ length: 100 * 100 }, (_, cell) => (cell % 100 >= 70 && cell >= 7000 ? 100 : 0));
    writeMapFiles({ ...SQUARE, cells }, mask);
    const robot = puppet();
    const { url, run } = await liveMission({ robot, set: [`keepOutMask=${mask}`] });
    await run.command({ name: 'pause' }, 'library');
    show(robot, SQUARE);
    robot.time$.next(1);
    const page = await open(url);
    await mapIsShown(page);
    const map = await screenMapping(page);
    await eventually(async () => (await map.colourAt({ x: 8.5, y: 8.5 }))[0]).toBeGreaterThan(2 * FREE[0]);
    expect(await map.colourAt({ x: 8.5, y: 2 })).toEqual(FREE);
    expect(await map.colourAt({ x: 2, y: 8.5 })).toEqual(FREE);
    await expectReading(page, 'Mapped').toBe('96 m²');
    await page.getByRole('img', { name: 'Area mapped over time' }).waitFor();
  });

  it('shows a lost link, an unconfirmed cancel and a lost connection, and catches up', async () => {
    const robot = puppet();
    const { url, run, served } = await liveMission({ robot });
    const page = await open(url);
    await page.getByText("Waiting for the robot's link and map and pose").waitFor();
    robot.map$.next({ grid: { ...SQUARE, width: 0, height: 0, cells: new Int8Array(0) } });
    await mapIsShown(page);
    show(robot, SQUARE);
    await expectReading(page, 'State').toBe('Navigating');
    robot.link$.next({ up: false, detail: 'no answer to a ping' });
    await expectReading(page, 'Robot link').toBe('Down');

    await served.close();
    await expectReading(page, 'State').toBe('No connection');
    await button(page, 'Stop').click();
    await page.getByText('Stop: no answer. It may not have arrived.').waitFor();
    await run.command({ name: 'note', text: 'while away' }, 'library');
    await serve(liveSubject(run), { port: Number(new URL(url).port) });
    await expectReading(page, 'State').toBe('Link lost');
    expect(await page.getByText('Note: while away').count()).toBe(1);
    expect(await page.getByText('Mission started').count()).toBe(1);

    await button(page, 'Stop').click();
    await expectReading(page, 'State').toBe('Stopping');
    robot.report$.next({ type: 'cancel.unconfirmed', goalId: run.status.goal.goalId });
    await page.getByText('Sortie keeps trying').waitFor();
    await expectReading(page, 'State').toBe('Stopping');
    await button(page, 'End without confirmation').click();
    await expectReading(page, 'State').toBe('Ended');
    await page.getByRole('alert').getByText('the robot may still be driving').waitFor();
  });

  it('asks for a token, and gives the view token no controls', async () => {
    const { url, commands } = await liveMission({ robot: puppet(), access: TOKENS });
    const viewer = await open(`${url}#token=${TOKENS.viewToken}`);
    await viewer.getByText('View only').waitFor();
    expect(viewer.url()).toBe(url);
    expect(await button(viewer, 'Stop').isDisabled()).toBe(true);

    const operator = await open(url);
    await operator.getByLabel('This console needs a token').fill(TOKENS.token);
    await button(operator, 'Open').click();
    for (const size of [
      { width: 1366, height: 768 },
      { width: 600, height: 500 },
    ]) {
      await operator.setViewportSize(size);
      await operator.getByLabel('Note').scrollIntoViewIfNeeded();
      const { x, y, width, height } = await button(operator, 'Stop').boundingBox();
      expect([x >= 0, y >= 0, x + width <= size.width, y + height <= size.height]).not.toContain(false);
    }
    await button(operator, 'Stop').click();
    await expectReading(viewer, 'State').toBe('Ended');
    expect(commands()).toEqual([{ source: 'console', name: 'stop' }]);
  });
});
