import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { InputError } from '../../input/errors.ts';
import { quoted } from '../../input/text.ts';
import type { Follower } from '../../radio/follower.ts';
import type { WithRole } from '../access.ts';
import type { Site } from '../app.ts';
import { robotReport } from './report.ts';
import { RobotDesk } from './robot-desk.ts';

/** One console for all of a base's robots. With only one, the routes that name none are its. */
export function baseSite(followers: Follower[]): Site {
  const desks = new Map(followers.map((follower) => [follower.name, new RobotDesk(follower)]));
  const names = [...desks.keys()].join(', ');
  const api = new Hono<WithRole>()
    .get('/robots', (c) => c.json(followers.map(robotReport)))
    .all('/robots/:robot/:path{.+}', (c) => {
      const { robot, path } = c.req.param();
      const desk = desks.get(robot);
      if (!desk)
        throw new HTTPException(400, { message: `this base has no robot ${quoted(robot)}; it follows ${names}` });
      return desk.serve(c, `/${path}`);
    })
    .all('/:path{.+}', (c) => {
      const [desk, other] = desks.values();
      if (other) throw new InputError(`this base follows ${names}: choose one with --robot, or /api/robots/NAME/`);
      return desk.serve(c, `/${c.req.param('path')}`);
    });
  return {
    mode: 'live',
    api,
    async close() {
      await Promise.all([...desks.values()].map((desk) => desk.close()));
    },
  };
}
