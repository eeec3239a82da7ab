import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import { InputError, messageOf } from '../input/errors.ts';
import { packagePath } from '../input/package.ts';
import { CommandRefused } from '../mission/commands.ts';
import { type Access, authenticate, checkAccess, ownSiteOnly, type WithRole } from './access.ts';
import { apiRoutes } from './api.ts';
import { MAX_BODY_BYTES } from './limits.ts';
import { PAGE_HEADER } from './protocol.ts';
import type { Subject } from './subject.ts';

function statusOf(error: Error) {
  if (error instanceof HTTPException) return error.status;
  if (error instanceof CommandRefused) return 409;
  return error instanceof InputError ? 400 : 500;
}

/** What a console serves under /api: one mission, or a base's robots. */
export interface Site {
  mode: Subject['mode'];
  api: Hono<WithRole>;
  close(): Promise<void>;
}

export function siteOf(subject: Subject): Site {
  return { mode: subject.mode, api: apiRoutes(subject), close: () => subject.close() };
}

/** The page and the API behind their guards. `onPage` hears the id of each page that asks for something, or leaves. */
export function consoleApp(
  site: Site,
  access: Access,
  onPage: (id: string, stays: boolean) => void = () => {},
): Hono<WithRole> {
  checkAccess(access);
  const app = new Hono<WithRole>();

  app.use(
    secureHeaders({
      contentSecurityPolicy: { defaultSrc: ["'self'"], baseUri: ["'none'"], frameAncestors: ["'none'"] },
      xFrameOptions: 'DENY',
      strictTransportSecurity: false,
      crossOriginOpenerPolicy: false,
    }),
    ownSiteOnly(access),
    (c, next) => {
      c.header('cache-control', 'no-store');
      return next();
    },
  );
  app.use(
    '/api/*',
    authenticate(access),
    bodyLimit({
      maxSize: MAX_BODY_BYTES,
      onError: (c) => c.json({ error: `the body is over ${MAX_BODY_BYTES} bytes` }, 413, { connection: 'close' }),
    }),
    (c, next) => {
      const page = c.req.header(PAGE_HEADER);
      if (page) onPage(page, c.req.path !== '/api/leave');
      return next();
    },
  );
  app.post('/api/leave', (c) => c.json({}));
  app.route('/api', site.api);
  // The page's own files hold nothing of the mission, so they need no token.
  app.get('*', serveStatic({ root: packagePath('dist/console/web') }));

  app.notFound((c) => c.json({ error: `a ${site.mode} console has no ${c.req.method} at this path` }, 404));
  app.onError((error, c) => c.json({ error: messageOf(error) }, statusOf(error)));
  return app;
}
