import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { mapRoutes } from '../../src/console/map-route.ts';
import { replaySubject } from '../../src/console/replay-subject.ts';

it("leaves the map that a team's page is joining alone, when a robot's own page seeks", async () => {
  const subject = replaySubject(
    fileURLToPath(new URL('../journal/golden/format-2-planner-2-team.db', import.meta.url)),
  );
  onTestFinished(() => subject.close());
  const [, ...later] = [...subject.journal.events({ types: ['map'] })].map(({ seq }) => seq);
  const routes = mapRoutes(subject);
  for (const seq of later) {
    const joined = subject.peekMap(seq);
    expect((await routes.request(`/picture?seq=${seq - 1}&widthPx=${seq}`)).status).toBe(200);
    expect(Buffer.from(joined.cells).equals(Buffer.from(subject.journal.mapAt(seq).cells))).toBe(true);
  }
});
