import { STATUS_CODES } from 'node:http';
import { Type } from 'typebox';
import { presentChange } from '../../changes/present.ts';
import { Change, ChangeRequest, ChangesQuery, FailedChange } from '../api.ts';
import type { App, Services } from '../services.ts';
import { findRouter } from './routers.ts';

export function addChangeRoutes(app: App, services: Services): void {
  const list = { querystring: ChangesQuery, response: { 200: Type.Array(Change) } };
  app.get('/api/v1/changes', { schema: list }, async ({ query }) =>
    services.store.changes.list(query.limit ?? 100).map(presentChange),
  );

  const make = { body: ChangeRequest, response: { 200: Change, 207: Change, 422: FailedChange } };
  app.post('/api/v1/changes', { schema: make }, async ({ body }, reply) => {
    const routers = new Map(
      body.routers.map((text) => findRouter(services, text)).map((router) => [router.id, router]),
    );
    const change = presentChange(await services.changes.changer.apply([...routers.values()], body.set));
    const applied = change.results.filter(({ outcome }) => outcome === 'applied').length;
    if (applied === 0) return reply.code(422).send({ ...change, statusCode: 422, error: `${STATUS_CODES[422]}` });
    return reply.code(applied === routers.size ? 200 : 207).send(change);
  });
}
