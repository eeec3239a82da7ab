import { describe, expect, it, onTestFinished } from 'vitest';
import { serveSite } from '../../src/console/server.ts';
import { folderSite } from '../../src/console/team/mission-site.ts';
import { hasBrowser } from '../support/browser.ts';
import { scratchDir } from '../support/cli.ts';
import { button, expectReading, mapIsShown, screenMapping, snap, useBrowser } from './page.ts';
import { eventually, SQUARE, show } from './support.ts';
import { baseFor, member, redAndBlue } from './team-support.ts';

const open = useBrowser();
const [FREE, WALL, UNKNOWN] = [
  [56, 68, 83],
  [232, 237, 243],
  [16, 20, 26],
];
const card = (page, name) => page.getByRole('listitem', { name, exact: true });
const lastOf = (robots) => robots.map((robot) => robot.commands().at(-1));

describe.skipIf(!hasBrowser)("a team's page", () => {
  it('joins the maps, commands one or all, says who has stopped, and replays the folder', async () => {
    const [red, blue] = await redAndBlue();
    const dir = scratchDir();
    const page = await open(await baseFor({ red: red.proxy.url, blue: blue.proxy.url }, {}, { dir }));
    for (const name of ['red', 'blue'])
      await card(page, name)
        .getByText(/ [79]\d m²/)
        .waitFor();
    await mapIsShown(page);
    const map = await screenMapping(page);
    // Each map has a block of wall at its own origin.
    const colours = () => Promise.all([1, 11, 19, 20.6].map((x) => map.colourAt({ x, y: 1 })));
    await eventually(colours).toEqual([WALL, FREE, WALL, UNKNOWN]);

    await page.keyboard.press('v');
    await page.getByText('For all robots.').waitFor();
    for (const [x, y] of [
      [8, 7],
      [12, 7],
      [12, 9],
    ])
      await map.click(x, y);
    await page.keyboard.press('Enter');
    await page.getByText('α zone: recorded by red, blue').waitFor();
    const near = (x, y) => [expect.closeTo(x, 0), expect.closeTo(y, 0)];
    expect(lastOf([red, blue]).map(({ polygon }) => polygon[0])).toEqual([near(8, 7), near(7, 12)]);

    await page.keyboard.press('g');
    await page.getByText('First choose the robot').waitFor();
    await map.click(15, 5);
    await page.getByText('For blue only.').waitFor();
    await map.click(13, 8);
    await page.getByText(/Go to .*: recorded by blue/).waitFor();
    await page.getByRole('textbox', { name: 'α' }).fill('0.5');
    await button(page, 'Set for blue').click();
    await card(page, 'blue').getByText('α = 0.5').waitFor();
    expect(lastOf([red, blue])).toMatchObject([{ name: 'add-zone' }, { entropy: { alpha: 0.5 } }]);

    await button(page, "Open red's page").click();
    await page.getByLabel('Why this goal').waitFor({ state: 'attached' });
    await page.goBack();
    await button(page, "Open red's page").click();
    await mapIsShown(page);
    await snap(page, 'team-own-page');
    blue.proxy.cut('reset');
    await button(page, 'STOP ALL').click();
    const rollCall = page.getByRole('alert', { name: 'Stop all' });
    await rollCall.getByText(/NOT reached by the stop.*: blue/).waitFor();
    red.stand(3);
    await rollCall.getByText('Only 1 of 2 robots seen to stop.').waitFor();
    await snap(page, 'team-stop');
    blue.proxy.mend();
    await eventually(() => blue.run.status.phase).toMatch(/stopping|ended/);
    blue.stand(3);
    await rollCall.getByText('Every robot has been seen to stop.').waitFor();
    for (const name of ['red', 'blue']) await card(page, name).getByText('Ended and copied').waitFor();

    const replay = await serveSite(await folderSite(dir), { host: '127.0.0.1', port: 0 });
    onTestFinished(() => replay.close());
    await page.close();
    const past = await open(replay.url);
    await card(past, 'blue').getByText('α = 0.5').waitFor();
    await expectReading(past, 'Running').toBe('0 of 2');
    await past.keyboard.press('Home');
    await card(past, 'blue').getByText('α = 2').waitFor();
    await expectReading(past, 'Running').toBe('2 of 2');
    expect(await button(past, 'STOP ALL').count()).toBe(0);
    await button(past, 'Play').click();
    await expectReading(past, 'Running').toBe('0 of 2');
  });

  it("shades the floor that no robot's camera has seen", async () => {
    // blue's map covers (4, 0) to (14, 10), and it has no camera. red stands at (5, 5).
    const [red, blue] = [await member('red', [0, 0], 0.1, ['search.range=3']), await member('blue', [4, 0])];
    show(red.robot, SQUARE);
    red.stand(1);
    const page = await open(await baseFor({ red: red.proxy.url, blue: blue.proxy.url }));
    await card(page, 'blue')
      .getByText(/ [79]\d m²/)
      .waitFor();
    await button(page, 'Unsearched').click();
    await mapIsShown(page);
    const map = await screenMapping(page);
    const isPlain = async ([x, y]) => `${await map.colourAt({ x, y })}` === `${FREE}`;
    const plain = () =>
      Promise.all(
        [
          [5.5, 4.5],
          [2, 8],
          [8, 8],
          [12, 8],
        ].map(isPlain),
      );
    await eventually(plain).toEqual([true, false, false, false]);
    await page.keyboard.press('u');
    await eventually(plain).toEqual([true, true, true, true]);
  });

  it('shows eight robots in trouble at 1366×768, with nothing out of sight', async () => {
    const names = [
      'red',
      'blue',
      'green',
      'yellow',
      'husky-1',
      'husky-2',
      'spot',
      'a-drone-with-a-name-as-long-as-is-let-in',
    ];
    const robots = await Promise.all(names.map((name, i) => member(name, [11 * (i % 4), 11 * (i >> 2)], 0.25)));
    const page = await open(await baseFor(Object.fromEntries(names.map((name, i) => [name, robots[i].proxy.url]))));
    const cause = 'The <b>map</b> has not changed for a minute, although the robot has driven a long way meanwhile.';
    for (const [i, { robot }] of robots.entries()) {
      robot.battery$.next({ charge: 0.9 - i / 10 });
      if (i > 0)
        robot.symptom$.next({
          kind: 'frozen',
          present: true,
          spoils: i % 2 ? 'map' : 'nothing',
          cause,
          advice: 'Restart the SLAM.',
        });
    }
    await expectReading(page, 'State').toBe('⚠ 7 need you');
    robots[2].proxy.cut('reset');
    await card(page, 'green').getByText('No contact for').waitFor();
    await button(page, 'Resume all').click();
    await card(page, 'green').getByText('1 waiting').waitFor();
    await page.keyboard.press('8');
    await page.getByRole('region', { name: 'Chosen' }).getByText(cause).waitFor();
    await mapIsShown(page);
    await snap(page, 'team-of-eight');

    const outOfSight = () =>
      page.evaluate(() => [
        ...[...document.querySelectorAll('.card, .card .battery, button')]
          .filter(
            (each) =>
              each.getBoundingClientRect().bottom > innerHeight || each.getBoundingClientRect().right > innerWidth,
          )
          .map((each) => each.textContent),
        ...[...document.querySelectorAll('.card .choose')]
          .filter((each) => each.scrollHeight > each.clientHeight || each.scrollWidth > each.clientWidth)
          .map((each) => each.textContent),
      ]);
    expect(await outOfSight()).toEqual([]);
    const { width, height } = await page.getByLabel('Map', { exact: true }).boundingBox();
    expect(Math.min(width, height)).toBeGreaterThan(550);
    // What is left of such a screen under a browser's own bars.
    await page.setViewportSize({ width: 1366, height: 640 });
    await snap(page, 'team-of-eight-short');
    expect(await outOfSight()).toEqual([]);
    await page.keyboard.press('o');
    await button(page, '◂ Team').waitFor();
    await mapIsShown(page);
    await snap(page, 'one-of-eight');
    await page.keyboard.press('Shift+S');
    await eventually(() => lastOf(robots).map((command) => command?.name === 'stop')).toEqual(
      names.map((_, i) => i === 7),
    );
  });
});
