/** Serves the built dashboard with replies made from Aachen's topology, so that 2,000 routers do not share the CPU. */
import Fastify, { type FastifyInstance } from 'fastify';
import { readTopologyFile } from '../../lab/topology/read.ts';
import type { LiveUpdate, Session, Status } from '../../nms/http/api.ts';
import { builtDashboardDir, serveDashboard } from '../../nms/http/dashboard.ts';
import { shared } from '../../test/support/needs.ts';

export const { topology: mesh } = readTopologyFile(shared('topologies/freifunk-aachen.meshnet-lab.json'));
const since = new Date().toISOString();
const metricOf = (loss: number): number => Math.round(1024 / Math.max(0.01, 1 - loss));

const graph = {
  nodes: mesh.nodes.map(({ id, name, location }, index) => {
    const roles = { gateway: index % 200 === 0, mpr: index % 4 === 0 };
    return { id, label: name, properties: { state: 'up', location, ...roles } };
  }),
  links: mesh.links.map(({ a, b, lossAToB, lossBToA }, index) => {
    const flapping = index % 100 === 0;
    const metrics = { sourceToTargetMetric: metricOf(lossAToB), targetToSourceMetric: metricOf(lossBToA) };
    const measured = { sourceToTargetQuality: 1 - lossAToB, targetToSourceQuality: 1 - lossBToA };
    const mprs = { sourceIsMpr: false, targetIsMpr: false };
    const properties = {
      state: 'up',
      since,
      flapping,
      flapScore: flapping ? 3000 : 0,
      ...metrics,
      ...measured,
      ...mprs,
    };
    return { source: a, target: b, cost: Math.max(...Object.values(metrics)), properties };
  }),
};

function status(): Status {
  const now = new Date().toISOString();
  return {
    simulated: true,
    now,
    pollIntervalMs: 5000,
    lastPollAt: now,
    historyFrom: since,
    stale: false,
    routers: { up: mesh.nodes.length, unreachable: 0, unmanaged: 0 },
    links: { up: mesh.links.length, down: 0 },
    openAlerts: 0,
    flap: { openAbove: 2500, clearBelow: 750, penalty: 1000, halfLifeMs: 900_000, ceiling: 12_000 },
  };
}

export async function aachenDashboard(): Promise<FastifyInstance> {
  const app = Fastify();
  app.get('/api/v1/status', async () => status());
  app.get('/api/v1/session', async (): Promise<Session> => ({ name: 'viewer', role: 'viewer', hasPassword: false }));
  app.get('/api/v1/topology', async () => graph);
  // The worst case: the mesh changes every second.
  app.get('/api/v1/live', (_request, reply) => {
    const stream = reply.hijack().raw.writeHead(200, { 'content-type': 'text/event-stream' });
    const timer = setInterval(() => {
      const update: LiveUpdate = { revision: `${Date.now()}`, meshRevision: `${Date.now()}`, status: status() };
      stream.write(`data: ${JSON.stringify(update)}\n\n`);
    }, 1000);
    stream.on('close', () => clearInterval(timer));
  });
  await serveDashboard(app, builtDashboardDir());
  return app;
}
