import { Type } from 'typebox';
import { Address } from '../../../core/address.ts';
import type { Context } from '../../context.ts';
import { Fragments } from '../../inventory/fragments.ts';
import { detailOf, summaryOf } from '../../inventory/present.ts';
import type { RouterRecord } from '../../store/mesh/routers.ts';
import { RouterDetail, RouterParams, RouterSummary } from '../api.ts';
import { sendJsonPieces } from '../compress.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';

const tags = ['routers'];

/** For replies as large as the mesh. The usual serialiser runs a validator on every value that may be null. */
export const UNCHECKED = { serializerCompiler: (): ((data: unknown) => string) => JSON.stringify };

/** By any of its addresses, in any spelling. */
export function findRouter({ store }: Context, text: string): RouterRecord {
  const address = Address.parse(text);
  const router = store.routers.byAddress(address);
  if (!router) throw new HttpError(404, `No router is known at ${address}.`);
  return router;
}

export function describeRouter(services: Services, address: string): RouterDetail {
  const router = findRouter(services, address);
  return detailOf(services, router, services.mesh.inventory.isSeed(router.id));
}

export function addRouterRoutes(app: App, services: Services): void {
  const list = { summary: 'List the routers', tags, response: { 200: Type.Array(RouterSummary) } };
  const summaries = new Fragments<RouterRecord>();
  app.get('/api/v1/routers', { schema: list }, (request, reply) =>
    sendJsonPieces(request, reply, summaries.of(services.store.routers.all(), summaryOf)),
  );

  const one = { summary: 'Describe a router', tags, params: RouterParams, response: { 200: RouterDetail } };
  app.get('/api/v1/routers/:address', { schema: one }, async ({ params }) => describeRouter(services, params.address));
}
