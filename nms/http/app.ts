import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import fastifyCookie from '@fastify/cookie';
import { type TypeBoxTypeProvider, TypeBoxValidatorCompiler } from '@fastify/type-provider-typebox';
import fastify, { type FastifyBaseLogger, type FastifyReply, type FastifyRequest, LogController } from 'fastify';
import { Access } from './access.ts';
import { serveDashboard } from './dashboard.ts';
import { describeInvalid, handleError } from './errors.ts';
import { addAlertRoutes } from './routes/alerts.ts';
import { addChangeRoutes } from './routes/changes.ts';
import { addHistoryRoutes } from './routes/history.ts';
import { addLabRoutes } from './routes/lab.ts';
import { addMeshRoutes } from './routes/mesh.ts';
import { addHealthRoute, addMetricsRoute } from './routes/monitoring.ts';
import { addRouterRoutes } from './routes/routers.ts';
import type { App, Services } from './services.ts';

const HEADERS = {
  'content-security-policy':
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  // Stricter than this, browsers would send `Origin: null` with the page's own writes.
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'cache-control': 'no-store',
};

const COMPRESS_FROM_BYTES = 4096;
const gzipAsync = promisify(gzip);

export async function createApp(services: Services, dashboardDir: string): Promise<App> {
  const app = fastify({
    loggerInstance: services.logger as FastifyBaseLogger,
    // A login link's URL holds the token.
    logController: new LogController({ disableRequestLogging: true }),
    schemaErrorFormatter: describeInvalid,
    requestTimeout: 30_000,
    forceCloseConnections: true,
  }).withTypeProvider<TypeBoxTypeProvider>();
  // Unlike the default, it converts nothing in a body: `true` must not become a HELLO_INTERVAL of 1.
  app.setValidatorCompiler(TypeBoxValidatorCompiler);
  app.setErrorHandler(handleError);
  app.removeContentTypeParser('text/plain');
  app.addHook('onRequest', async (_request, reply) => {
    reply.headers(HEADERS);
  });
  await app.register(fastifyCookie);

  const access = new Access(services);
  access.addRoutes(app);
  addHealthRoute(app, services);
  await serveDashboard(app, dashboardDir);
  await app.register(async (guarded: App) => {
    guarded.addHook('onRequest', access.require);
    guarded.addHook('onSend', compress);
    addMeshRoutes(guarded, services);
    addRouterRoutes(guarded, services);
    addHistoryRoutes(guarded, services);
    addAlertRoutes(guarded, services);
    addChangeRoutes(guarded, services);
    addMetricsRoute(guarded, services);
    if (services.lab) addLabRoutes(guarded, services.lab);
  });
  return app;
}

async function compress(request: FastifyRequest, reply: FastifyReply, payload: unknown): Promise<unknown> {
  const accepted = /\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))/.test(request.headers['accept-encoding'] ?? '');
  if (!accepted || typeof payload !== 'string' || payload.length < COMPRESS_FROM_BYTES) return payload;
  reply.header('content-encoding', 'gzip').header('vary', 'accept-encoding');
  return gzipAsync(payload, { level: 3 });
}
