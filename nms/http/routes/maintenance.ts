import { Type } from 'typebox';
import { Graph } from '../../alerts/graph.ts';
import { occurrences } from '../../alerts/maintenance/schedule.ts';
import type { WindowPlan, WindowRecord } from '../../store/alerts/windows.ts';
import { IdParams, MaintenanceRequest, MaintenanceWindow, NoContent } from '../api.ts';
import { HttpError } from '../errors.ts';
import { checkRoomFor } from '../room.ts';
import type { App, Services } from '../services.ts';
import { iso } from '../time.ts';
import { findRouter } from './routers.ts';

const PATH = '/api/v1/maintenance-windows';
const tags = ['alerts'];

export function addMaintenanceRoutes(app: App, services: Services): void {
  const { maintenance } = services.alerts;
  const body = MaintenanceRequest;
  const find = (id: number): WindowRecord => {
    const window = maintenance.list().find((one) => one.id === id);
    if (!window) throw new HttpError(404, `There is no maintenance window ${id}.`);
    return window;
  };

  const list = { summary: 'List the maintenance windows', tags, response: { 200: Type.Array(MaintenanceWindow) } };
  app.get(PATH, { schema: list }, async () => {
    const graph = new Graph(services.store);
    return maintenance.list().map((window) => present(services, window, graph));
  });

  const add = { summary: 'Plan a maintenance window', tags, body, response: { 201: MaintenanceWindow } };
  app.post(PATH, { schema: add }, async (request, reply) => {
    checkRoomFor('maintenance windows', maintenance.list());
    return reply.code(201).send(present(services, maintenance.put(planOf(services, request.body, request.actor.name))));
  });

  const edit = { summary: 'Change a maintenance window', tags, params: IdParams, body };
  app.put(`${PATH}/:id`, { schema: { ...edit, response: { 200: MaintenanceWindow } } }, async (request) =>
    present(services, maintenance.put(planOf(services, request.body, request.actor.name), find(request.params.id))),
  );

  const remove = { summary: 'End and remove a maintenance window', tags, params: IdParams, response: NoContent };
  app.delete(`${PATH}/:id`, { schema: remove }, async ({ params }, reply) => {
    maintenance.end(find(params.id));
    return reply.code(204).send(null);
  });
}

/** Null stands for all routers. */
export function idsOf(services: Services, addresses: readonly string[] | null | undefined): number[] | null {
  return addresses ? [...new Set(addresses.map((address) => findRouter(services, address).id))] : null;
}

export function addressesOf({ store }: Services, ids: readonly number[]): string[] {
  return ids.flatMap((id) => store.routers.byId(id)?.address ?? []);
}

function planOf(services: Services, request: MaintenanceRequest, author: string): WindowPlan {
  const { name, routers, coversBehind = true, ...schedule } = request;
  return { name, routerIds: idsOf(services, routers), coversBehind, schedule, author };
}

function present(
  services: Services,
  window: WindowRecord,
  graph: Graph = new Graph(services.store),
): MaintenanceWindow {
  const { id, name, routerIds, coversBehind, schedule, author } = window;
  const nowMs = services.clock.wallTime();
  const [next] = occurrences(schedule, nowMs);
  return {
    id,
    name,
    routers: routerIds && addressesOf(services, routerIds),
    coversBehind,
    ...schedule,
    behind: addressesOf(services, services.alerts.maintenance.behind(window, graph, next?.fromMs ?? nowMs)),
    active: next !== undefined && next.fromMs <= nowMs,
    next: next ? { from: iso(next.fromMs), to: iso(next.toMs) } : null,
    by: author,
  };
}
