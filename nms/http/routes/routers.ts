import { Type } from 'typebox';
import { Address } from '../../../core/address.ts';
import type { Context } from '../../context.ts';
import { detailOf, summaryOf } from '../../inventory/present.ts';
import type { RouterRecord } from '../../store/mesh/routers.ts';
import { RouterDetail, RouterParams, RouterSummary } from '../api.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';

const PATH = '/api/v1/routers/:address';

/** By any of its addresses, in any spelling. */
export function findRouter({ store }: Context, text: string): RouterRecord {
  const address = Address.parse(text);
  const router = store.routers.byAddress(address);
  if (!router) throw new HttpError(404, `No router is known at ${address}.`);
  return router;
}

export function addRouterRoutes(app: App, services: Services): void {
  const { store } = services;
  const { inventory } = services.mesh;
  const params = RouterParams;

  app.get('/api/v1/routers', { schema: { response: { 200: Type.Array(RouterSummary) } } }, async () =>
    store.routers.all().map(summaryOf),
  );

  app.get(PATH, { schema: { params, response: { 200: RouterDetail } } }, async (request) =>
    detailOf(services, findRouter(services, request.params.address), false),
  );

  app.delete(PATH, { schema: { params } }, async (request, reply) => {
    const { id, name, state } = findRouter(services, request.params.address);
    if (inventory.isSeed(id)) throw new HttpError(409, `${name} is a seed; take it out of the NMS's file first.`);
    const linked = store.sightings.peersOf(id).some((peerId) => store.links.between(id, peerId)?.state === 'up');
    if (state === 'up' || linked) throw new HttpError(409, `${name} is still part of the mesh.`);
    store.transaction(() => inventory.remove(id));
    return reply.code(204).send();
  });
}
