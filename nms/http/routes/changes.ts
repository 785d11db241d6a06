import { STATUS_CODES } from 'node:http';
import { Type } from 'typebox';
import { presentChange } from '../../changes/present.ts';
import { type Draft, draftChange, draftRevert } from '../../changes/request.ts';
import type { ChangeRecord } from '../../store/changes/changes.ts';
import { Change, ChangeParams, ChangePreview, ChangeRequest, ChangesQuery, FailedChange } from '../api.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';
import { parseRange } from '../time.ts';
import { addAdviceRoute } from './advice.ts';
import { addParameterRoutes } from './parameters.ts';
import { findRouter } from './routers.ts';

const PATH = '/api/v1/changes';
const tags = ['changes'];
const BEGUN = { 200: Change, 202: Change, 207: Change, 422: FailedChange };

export function addChangeRoutes(app: App, services: Services): void {
  addParameterRoutes(app, services);
  addLogRoutes(app, services);
  addActionRoutes(app, services);
  addAdviceRoute(app, services);
}

function addLogRoutes(app: App, services: Services): void {
  const { store, clock } = services;
  const list = { summary: 'List changes', tags, querystring: ChangesQuery, response: { 200: Type.Array(Change) } };
  app.get(PATH, { schema: list }, async ({ query }) => {
    const { limit = 100, before, state, router } = query;
    const range = query.from || query.to ? parseRange(query, clock.wallTime(), Infinity) : {};
    const routerId = router === undefined ? undefined : findRouter(services, router).id;
    return store.changes.list({ limit, before, state, routerId, ...range }).map((one) => presentChange(store, one));
  });

  const one = { summary: 'Show a change and its progress', tags, params: ChangeParams, response: { 200: Change } };
  app.get(`${PATH}/:id`, { schema: one }, async ({ params }) => presentChange(store, findChange(services, params.id)));
}

function addActionRoutes(app: App, services: Services): void {
  const { store, changes } = services;
  const params = ChangeParams;
  const draft = (request: ChangeRequest, by: string): Draft =>
    draftChange(services, request, by, (address) => findRouter(services, address));

  const preview = { summary: 'Preview a change', tags, body: ChangeRequest, response: { 200: ChangePreview } };
  app.post(`${PATH}/preview`, { schema: preview }, ({ body, actor }) => changes.preview(draft(body, actor.name)));

  const make = { summary: 'Change parameters, on trial and in stages', tags, body: ChangeRequest, response: BEGUN };
  app.post(PATH, { schema: make }, async ({ body, actor }, reply) => {
    const { status, change } = await begin(services, draft(body, actor.name));
    return reply.code(status).send(change);
  });

  const revert = { summary: 'Take a change back, by a new change', tags, params, response: BEGUN };
  app.post(`${PATH}/:id/revert`, { schema: revert }, async (request, reply) => {
    const reverted = findChange(services, request.params.id);
    const undoing = draftRevert(services, reverted, request.actor.name);
    if (!undoing)
      throw new HttpError(409, `Change ${reverted.id} has altered no router, so there is nothing to revert.`);
    const { status, change } = await begin(services, undoing);
    return reply.code(status).send(change);
  });

  const cancel = { summary: 'Stop a change, and undo what is on trial', tags, params, response: { 200: Change } };
  app.post(`${PATH}/:id/cancel`, { schema: cancel }, async (request) => {
    const { id, state } = findChange(services, request.params.id);
    if (state !== 'running') throw new HttpError(409, `Change ${id} has ended. Revert it instead.`);
    await changes.rollouts.cancel(id, request.actor.name);
    return presentChange(store, findChange(services, id));
  });
}

async function begin(services: Services, draft: Draft): Promise<{ status: keyof typeof BEGUN; change: Change }> {
  const { store } = services;
  const id = await services.changes.rollouts.begin(draft);
  const change = presentChange(store, findChange(services, id));
  const applied = change.results.filter(({ outcome }) => outcome === 'applied').length;
  if (applied === change.results.length) return { status: 200, change };
  if (change.state === 'running' && !store.changeResults.hasFailure(id)) return { status: 202, change };
  if (applied > 0) return { status: 207, change };
  return { status: 422, change: Object.assign(change, { statusCode: 422, error: STATUS_CODES[422] }) };
}

function findChange({ store }: Services, id: number): ChangeRecord {
  const change = store.changes.byId(id);
  if (!change) throw new HttpError(404, `There is no change ${id}.`);
  return change;
}
