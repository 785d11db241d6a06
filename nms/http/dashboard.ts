import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import fastifyStatic from '@fastify/static';
import { HttpError } from './errors.ts';
import type { App } from './services.ts';

export function builtDashboardDir(): string {
  return join(dirname(createRequire(import.meta.url).resolve('meshwarden/package.json')), 'dist', 'dashboards');
}

/** The files hold nothing of the mesh, so they need no login. The page itself knows its paths, such as /alerts. */
export async function serveDashboard(app: App, root: string): Promise<void> {
  await app.register(fastifyStatic, {
    root,
    preCompressed: true,
    cacheControl: false,
    dotfiles: 'ignore',
    logLevel: 'error',
  });
  app.addHook('onSend', async (request, reply) => {
    // Assets have their content's hash in their names.
    if (request.url.startsWith('/assets/') && reply.statusCode < 400) {
      reply.header('cache-control', 'public, max-age=31536000, immutable').header('vary', 'accept-encoding');
    }
  });
  app.setNotFoundHandler((request, reply) => {
    const { method, url, headers } = request;
    const wantsPage = url === '/' || (headers.accept?.includes('text/html') && !/^\/(api|assets)\//.test(url));
    if (!wantsPage || (method !== 'GET' && method !== 'HEAD')) throw new HttpError(404, 'There is no such route.');
    if (!existsSync(join(root, 'index.html')))
      throw new HttpError(503, 'The dashboard is not built; run npm run build.');
    return reply.sendFile('index.html');
  });
}
