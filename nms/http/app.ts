import fastifyCookie from '@fastify/cookie';
import { type TypeBoxTypeProvider, TypeBoxValidatorCompiler } from '@fastify/type-provider-typebox';
import fastify, { type FastifyBaseLogger, LogController } from 'fastify';
import { Access } from './access.ts';
import { compress } from './compress.ts';
import { serveDashboard } from './dashboard.ts';
import { describeInvalid, handleError } from './errors.ts';
import { addOpenApiRoute, describeRoutes, noteRole } from './openapi.ts';
import { addAccountRoutes } from './routes/accounts.ts';
import { addAlertRoutes } from './routes/alerts.ts';
import { addChangeRoutes } from './routes/changes.ts';
import { addHistoryRoutes } from './routes/history.ts';
import { addLabRoutes } from './routes/lab.ts';
import { addMeshRoutes } from './routes/mesh.ts';
import { addHealthRoute, addMetricsRoute } from './routes/monitoring.ts';
import { addRouterRoutes } from './routes/routers.ts';
import { addLoginRoutes, addSessionRoutes } from './routes/session.ts';
import { addTokenRoutes } from './routes/tokens.ts';
import type { App, Services } from './services.ts';
import { followRenewals, readCertificate } from './tls.ts';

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

export async function createApp(services: Services, dashboardDir: string): Promise<App> {
  const { tls, trustedProxies = [] } = services.settings.http ?? {};
  // Fastify's types know the kind of server only from a literal option. An HTTPS server has all that an HTTP one has.
  const secure: object = tls ? { https: readCertificate(tls) } : {};
  const app = fastify({
    ...secure,
    trustProxy: trustedProxies.length > 0 && trustedProxies.map(String),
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
  takeOnlyJson(app);
  app.addHook('onRequest', async (_request, reply) => {
    reply.headers(HEADERS);
  });
  await app.register(fastifyCookie);

  await describeRoutes(app);
  if (tls) followRenewals(app, tls, services);

  const access = new Access(services);
  addLoginRoutes(app, access);
  addHealthRoute(app, services);
  await serveDashboard(app, dashboardDir);
  await app.register(async (guarded: App) => {
    guarded.decorateRequest('actor');
    guarded.addHook('onRoute', noteRole);
    guarded.addHook('onRequest', access.require);
    guarded.addHook('onSend', compress);
    addSessionRoutes(guarded, services, access);
    addAccountRoutes(guarded, services);
    addTokenRoutes(guarded, services);
    addOpenApiRoute(guarded);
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

/** Scripts often name the type on every request, also on one with no body. */
function takeOnlyJson(app: App): void {
  const parse = app.getDefaultJsonParser('error', 'error');
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<string>('application/json', { parseAs: 'string' }, (request, body, done) =>
    body === '' ? done(null) : parse(request, body, done),
  );
}
