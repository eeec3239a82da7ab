import { describe, expect, it } from 'vitest';
import { button, expectReading, mapIsShown, snap, useBrowser } from '../console/page.ts';
import { call, eventually, liveMission, puppet, SQUARE, show, TOKENS } from '../console/support.ts';
import { baseFor, behindProxy } from '../console/team-support.ts';
import { hasBrowser } from '../support/browser.ts';

const open = useBrowser();

describe.skipIf(!hasBrowser)("a base's console", () => {
  it('previews and changes α out of contact, sees it delivered, and keeps two robots apart', async () => {
    const robot = puppet();
    const [red, blue] = [await behindProxy({ speed: 1 }), await behindProxy({ robot })];
    blue.proxy.cut('reset');
    show(robot, SQUARE);
    const page = await open(`${await baseFor({ red: red.proxy.url, blue: blue.proxy.url })}#robot=red`);
    const commands = page.getByRole('list', { name: 'Commands' });
    await mapIsShown(page);
    await expectReading(page, 'Driven').toMatch(/^[3-9]/);
    await expectReading(page, 'Age of the picture').toMatch(/^The picture is \d s old/);
    await snap(page, 'in-contact');

    red.proxy.cut('stall');
    await expectReading(page, 'State').toMatch(/^Last: /);
    await expectReading(page, 'Age of the picture').toMatch(/^The picture is 0:\d\d old.* Last contact at \(/);
    await page.getByRole('textbox', { name: 'α' }).fill('0.5');
    await expectReading(page, 'Preview').toMatch(/^Would /);
    await button(page, 'Apply').click();
    await commands.getByText('α = 0.5: waiting for contact').waitFor();
    await button(page, 'Return home').click();
    await commands.getByRole('listitem').filter({ hasText: 'Return home' }).getByText('Withdraw').click();
    await commands.getByText('Return home: withdrawn').waitFor();
    await expectReading(page, 'Entropy in force').toBe('Behavioral α = 2');
    await snap(page, 'out-of-contact');

    red.proxy.mend();
    await commands.getByText('α = 0.5: delivered').waitFor();
    await expectReading(page, 'Entropy in force').toBe('Behavioral α = 0.5');
    await button(page, 'Outbox').click();
    await snap(page, 'delivered');

    await button(page, 'blue').click();
    await page.getByText('Nothing has been copied from blue yet').waitFor();
    await button(page, 'Pause').click();
    await commands.getByText('Pause: waiting').waitFor();
    await snap(page, 'not-heard');
    const [cause, advice] = ['The <b>map</b> is frozen.', 'Restart the SLAM.'];
    robot.symptom$.next({ kind: 'frozen', present: true, spoils: 'map', cause, advice });
    blue.proxy.mend();
    await page.getByRole('alert').getByText(cause).waitFor();
    await commands.getByText('Pause: delivered').waitFor();
    await button(page, 'red').click();
    await button(page, 'blue').getByText('frozen').waitFor();
    await page.setViewportSize({ width: 820, height: 1180 });
    await mapIsShown(page);
    await snap(page, 'tablet');
    expect(red.commands()).toMatchObject([{ source: 'base', entropy: { alpha: 0.5 } }]);
    expect(blue.commands()).toEqual([{ source: 'base', name: 'pause' }]);
  });
});

it("a base's API keeps its guards, and never guesses which robot is meant", async () => {
  const [red, blue] = [await liveMission({ robot: puppet() }), await liveMission({ robot: puppet() })];
  const url = await baseFor({ red: red.url, blue: blue.url }, TOKENS);
  const as = (token) => (path, body?) => call(url, path, body, { authorization: `Bearer ${token}` });
  const [operator, viewer] = [as(TOKENS.token), as(TOKENS.viewToken)];
  await eventually(async () => (await viewer('robots/blue/view')).body.canCommand).toBe(false);
  expect((await operator('robots/blue/view')).body.canCommand).toBe(true);
  const answers = [
    await call(url, 'robots'),
    await viewer('robots/red/commands', { name: 'stop' }),
    await viewer('robots/red/withdraw', { n: 1 }),
    await operator('commands', { name: 'pause' }),
    await operator('robots/green/commands', { name: 'stop' }),
    await operator('robots/red/events?after=-1'),
    await operator('robots/red/withdraw', { n: 1 }),
    await call(red.url, 'robots/blue/commands', { name: 'stop' }),
  ];
  expect(answers.map(({ status }) => status)).toEqual([401, 403, 403, 400, 400, 400, 409, 400]);
  expect([...red.commands(), ...blue.commands()]).toEqual([]);
});
