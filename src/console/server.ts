import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import type { Access } from './access.ts';
import { consoleUrl, DEFAULT_HOST } from './address.ts';
import { consoleApp, type Site, siteOf } from './app.ts';
import { listen } from './port.ts';
import type { Subject } from './subject.ts';

/** A page polls at least once a second, even in a hidden tab. */
const PAGE_GONE_AFTER_MS = 4000;
const MOST_PAGES_COUNTED = 100;
const REQUEST_WITHIN_MS = 10_000;
/** Answers under way, such as the one to Stop, get this long to leave. */
const CLOSE_GRACE_MS = 500;

export interface ServedConsole {
  url: string;
  /** How many pages are open. */
  viewers(): number;
  close(): Promise<void>;
}

export function serveConsole(subject: Subject, options: Access & { port: number }): Promise<ServedConsole> {
  return serveSite(siteOf(subject), options);
}

/** Serves `site` until closed, and closes it then. */
export async function serveSite(site: Site, options: Access & { port: number }): Promise<ServedConsole> {
  const pageSeenAtMs = new Map<string, number>();
  function viewers(): number {
    for (const [id, atMs] of pageSeenAtMs) if (performance.now() - atMs > PAGE_GONE_AFTER_MS) pageSeenAtMs.delete(id);
    return pageSeenAtMs.size;
  }

  const server = createServer({ requestTimeout: REQUEST_WITHIN_MS, connectionsCheckingInterval: REQUEST_WITHIN_MS });
  try {
    const app = consoleApp(site, options, (id, stays) => {
      if (!stays) pageSeenAtMs.delete(id);
      else if (viewers() < MOST_PAGES_COUNTED) pageSeenAtMs.set(id, performance.now());
    });
    server.on('request', getRequestListener(app.fetch, { overrideGlobalObjects: false }));
    await listen(server, options.host, options.port);
  } catch (error) {
    await site.close();
    throw error;
  }

  const { address, port } = server.address() as AddressInfo;
  const everyInterface = address === '0.0.0.0' || address === '::';
  return {
    url: consoleUrl(everyInterface ? DEFAULT_HOST : options.host, port),
    viewers,
    async close() {
      const grace = setTimeout(() => server.closeAllConnections(), CLOSE_GRACE_MS);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(grace);
      await site.close();
    },
  };
}
