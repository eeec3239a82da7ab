import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';
import { describeSequel, explainDecision } from '../audit/explain.ts';
import { whatIf } from '../audit/whatif.ts';
import { numeric } from '../input/fields.ts';
import { validated } from '../input/problems.ts';
import { describeTerms } from '../planner/terms.ts';
import { entropySchema } from '../settings/shared-fields.ts';
import type { WithRole } from './access.ts';
import { checkRoute, commandRoute, jsonBody } from './command-route.ts';
import { decisionNumbered, goalReason } from './goal-reason.ts';
import { readLimit, Turnstile } from './limits.ts';
import { mapRoutes } from './map-route.ts';
import type { ExplainedMoment, Moment, Preview, StatusReport, View } from './protocol.ts';
import { newsRoute, radioRoute } from './radio-route.ts';
import type { Subject } from './subject.ts';
import { previewText, whyAlphaIsIdle } from './wording.ts';

const MOST_EVENTS = 200;

const afterQuery = z.strictObject({ after: numeric(z.int().min(0)).default(0) });
const momentQuery = z.strictObject({
  seq: numeric(z.int().min(1)).optional(),
  timeS: numeric(z.number().min(0)).optional(),
});

/** The routes under /api. docs/api.md describes each. */
export function apiRoutes(subject: Subject): Hono<WithRole> {
  const { journal, history, mode } = subject;
  const { missionId, settings } = subject.started;
  const { strategy, confidence, robot } = settings;
  const [utility] = describeTerms(
    { x: 0, y: 0, yaw: 0, gain: 0, pathM: 0, utility: 0, terms: settings.search && { searchGain: 0 } },
    strategy,
  );
  const [simulated, searches] = [settings.sim !== undefined, settings.search !== undefined];
  const mission = { missionId, strategy, confidence, robot, simulated, searches, utility };
  const explained = (moment: Moment): ExplainedMoment => ({ ...moment, why: goalReason(subject, moment) });
  const previews = new Turnstile('previews', 4);
  const whatIfs = new Turnstile('what-ifs', 1);
  const api = new Hono<WithRole>();

  api.post('/commands', commandRoute(subject));
  if (subject.responder) api.post('/radio', radioRoute(subject.responder)).post('/news', newsRoute(subject.responder));

  api.use(readLimit());

  // Only a base or a team has robots.
  api.get('/robots', (c) => c.json([]));
  api.on(['GET', 'POST'], ['/robots/*', '/team/*'], () => {
    throw new HTTPException(400, {
      message: "this is one mission's own console, not a base or a team: leave out --robot and --all",
    });
  });

  api.get('/status', (c) => {
    const { status, mapKind, why } = explained(subject.latest());
    const alphaWarning = whyAlphaIsIdle(settings, mapKind);
    return c.json<StatusReport>({
      ...status,
      missionId,
      mode,
      mapKind,
      alphaWarning,
      measures: history.measures,
      why,
      radio: subject.radio?.(),
    });
  });

  api.get('/view', (c) => {
    const { after } = validated(afterQuery, c.req.query());
    const { decision, ...rest } = explained(subject.latest());
    const latest = decision && decision.seq <= after ? rest : { ...rest, decision };
    const canCommand = mode === 'live' && c.get('role') === 'operator';
    return c.json<View>({ mode, canCommand, mission, latest, history: history.since(after) });
  });

  api.get('/events', (c) => {
    const { after } = validated(afterQuery, c.req.query());
    return c.json([...journal.events({ afterSeq: after, untilSeq: after + MOST_EVENTS })]);
  });

  api.route('/', mapRoutes(subject));

  api.get('/decisions/:n', (c) => {
    subject.latest();
    const decision = decisionNumbered(subject, Number(c.req.param('n')));
    if (!decision) throw new HTTPException(404, { message: 'there is no such decision' });
    return c.json({ ...explainDecision(decision, settings), sequel: describeSequel(journal, decision) });
  });

  api.post('/whatif', async (c) => {
    const entropy = validated(entropySchema, await jsonBody(c));
    // Beside a running mission, one thread is all that can be spared.
    const options = { signal: c.req.raw.signal, threads: mode === 'live' || journal.live ? 1 : undefined };
    return c.json(await whatIfs.pass(() => whatIf(journal.path, entropy, options)));
  });

  if (subject.mode === 'live') {
    api.post('/preview', async (c) => {
      const entropy = validated(entropySchema, await jsonBody(c));
      const decision = await previews.pass(() => subject.preview(entropy));
      return c.json<Preview>({ ...decision, summary: previewText(decision, history.map?.resolutionM ?? null) });
    });
    api.post('/check', checkRoute(subject));
  } else {
    api.get('/moment', (c) => c.json(explained(subject.momentAt(validated(momentQuery, c.req.query())))));
  }
  return api;
}
