import { type Context, Hono } from 'hono';
import { z } from 'zod';
import { InputError } from '../../input/errors.ts';
import { numeric } from '../../input/fields.ts';
import { validated } from '../../input/problems.ts';
import { quoted } from '../../input/text.ts';
import type { WithRole } from '../access.ts';
import type { Site } from '../app.ts';
import { commandIn, commandRate, jsonBody, refuseReplay, refuseViewer, sourceOf } from '../command-route.ts';
import { readLimit, Turnstile } from '../limits.ts';
import { carryOut, orderIn } from './orders.ts';
import { pictureRoute } from './picture-route.ts';
import type { TeamView } from './protocol.ts';
import type { Team } from './team.ts';

const viewQuery = z.strictObject({
  timeS: numeric(z.number().min(0)).optional(),
  after: z
    .string()
    .regex(/^\d{1,15}(,\d{1,15})*$/, 'expected an event number for each robot, such as 12,40')
    .transform((list) => list.split(',').map(Number))
    .optional(),
});

/** One console for several robots. With only one, the routes that name none are its. */
export function teamSite(team: Team): Site {
  const { mode, desks } = team;
  const names = desks.map(({ name }) => name).join(', ');
  const [rate, reads, checks] = [commandRate(), readLimit(), new Turnstile('checks', 4)];

  function view(c: Context<WithRole>) {
    const query = validated(viewQuery, c.req.query());
    if (mode === 'live' && query.timeS !== undefined) {
      throw new InputError('a live console has only the present; sortie replay has every moment');
    }
    return c.json<TeamView>({ ...team.view(query), canCommand: mode === 'live' && c.get('role') === 'operator' });
  }

  async function command(c: Context<WithRole>, body: () => Promise<unknown>) {
    refuseReplay(mode);
    refuseViewer(c);
    const order = orderIn(team, await body());
    const { name } = order.command;
    // A script gone wild must not keep the operator from halting the robots.
    const halts = name === 'stop' || (name === 'pause' && desks.some((desk) => desk.status()?.phase !== 'paused'));
    if (!halts) rate.spend();
    team.stopAsked ||= name === 'stop' && order.to.length === desks.length + team.strangers.length;
    return c.json(await carryOut(team, order, sourceOf(c)));
  }

  function chooseOne(orAll: boolean): never {
    const all = orAll ? ', or command all with --all or /api/team/' : '';
    throw new InputError(
      `there are several robots here (${names}): choose one with --robot or /api/robots/NAME/${all}`,
    );
  }

  const api = new Hono<WithRole>()
    .get('/robots', reads, (c) => c.json(desks.map((desk) => desk.report())))
    .get('/team', reads, view)
    .get('/team/picture', reads, pictureRoute(team))
    .post('/team/commands', (c) => command(c, () => jsonBody(c)))
    .post('/team/check', reads, async (c) => {
      refuseReplay(mode);
      const order = orderIn(team, await jsonBody(c));
      return c.json(await checks.pass(() => carryOut(team, order, 'check')));
    })
    .all('/robots/:robot/:path{.+}', (c) => {
      const { robot, path } = c.req.param();
      const desk = desks.find(({ name }) => name === robot);
      if (!desk) throw new InputError(`there is no robot ${quoted(robot)} here, only ${names}`);
      return desk.serve(c, `/${path}`);
    });

  if (desks.length === 1) api.all('/:path{.+}', (c) => desks[0].serve(c, `/${c.req.param('path')}`));
  else {
    api.get('/status', reads, view);
    // Whoever says only "stop" is in a hurry, and means every robot.
    api.post('/commands', (c) =>
      command(c, async () => {
        const bare = await commandIn(c);
        return bare.name === 'stop' ? { command: bare } : chooseOne(true);
      }),
    );
    api.all('/:path{.+}', (c) => chooseOne(c.req.param('path') === 'check'));
  }
  return {
    mode,
    api,
    async close() {
      await Promise.all(desks.map((desk) => desk.close()));
    },
  };
}
