import { statusOf } from '../../inventory/present.ts';
import { topologyOf } from '../../inventory/topology.ts';
import { Status, Topology, TopologyQuery } from '../api.ts';
import type { App, Services } from '../services.ts';

export function addMeshRoutes(app: App, services: Services): void {
  app.get('/api/v1/status', { schema: { response: { 200: Status } } }, async () =>
    statusOf(services, services.lab !== undefined),
  );
  app.get(
    '/api/v1/topology',
    { schema: { querystring: TopologyQuery, response: { 200: Topology } } },
    async ({ query }) => topologyOf(services, query.links ?? 'up'),
  );
}
