import { createRequire } from 'node:module';
import fastifySwagger from '@fastify/swagger';
import type { RouteOptions } from 'fastify';
import { roleFor } from './access.ts';
import type { App } from './services.ts';

/** To be called before any route is added. */
export async function describeRoutes(app: App): Promise<void> {
  const { version } = createRequire(import.meta.url)('meshwarden/package.json') as { version: string };
  await app.register(fastifySwagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Meshwarden', version },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    },
  });
}

/** An onRoute hook for the routes that need a login. */
export function noteRole(route: RouteOptions): void {
  const role = roleFor([route.method].flat()[0] ?? '', route.config);
  route.schema = { ...route.schema, security: [{ token: [role] }] };
}

export function addOpenApiRoute(app: App): void {
  const schema = { summary: 'This API, as OpenAPI 3.1', tags: ['monitoring'] };
  app.get('/api/v1/openapi.json', { schema }, async () => app.swagger());
}
