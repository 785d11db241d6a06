import { Type } from 'typebox';
import { infoOf, PUBLIC_NAMES } from '../../changes/catalog.ts';
import { explain } from '../../changes/jobs.ts';
import { presentParameters } from '../../changes/present.ts';
import { ParameterInfo, RouterParameters, RouterParams } from '../api.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';
import { findRouter } from './routers.ts';

const tags = ['changes'];

export function addParameterRoutes(app: App, services: Services): void {
  const all = { summary: 'Describe the writable parameters', tags, response: { 200: Type.Array(ParameterInfo) } };
  app.get('/api/v1/parameters', { schema: all }, async () => PUBLIC_NAMES.map(infoOf));

  const summary = 'Read a router’s parameters and their sources';
  const own = { summary, tags, params: RouterParams, response: { 200: RouterParameters } };
  app.get('/api/v1/routers/:address/parameters', { schema: own }, async ({ params }) => {
    const router = findRouter(services, params.address);
    const snapshot = await services.changes.snapshots.read(router).catch((error: unknown) => {
      throw new HttpError(502, `${router.name}: ${explain(error)}`);
    });
    return presentParameters(router, snapshot);
  });
}
