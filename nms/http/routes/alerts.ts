import { Type } from 'typebox';
import { presentAlert } from '../../alerts/present.ts';
import type { AlertRecord } from '../../store/alerts/alerts.ts';
import type { SilenceRecord } from '../../store/alerts/silences.ts';
import {
  Acknowledgement,
  Alert,
  AlertSilenceRequest,
  AlertsQuery,
  IdParams,
  NoContent,
  Silence,
  SilenceRequest,
} from '../api.ts';
import { HttpError } from '../errors.ts';
import { checkRoomFor } from '../room.ts';
import type { App, Services } from '../services.ts';
import { iso, parseTime } from '../time.ts';
import { addChannelRoutes } from './channels.ts';
import { addMaintenanceRoutes, addressesOf, idsOf } from './maintenance.ts';
import { findRouter, UNCHECKED } from './routers.ts';

const ALERTS = '/api/v1/alerts';
const SILENCES = '/api/v1/silences';
const tags = ['alerts'];
const one = { tags, params: IdParams, response: { 200: Alert } };

export function addAlertRoutes(app: App, services: Services): void {
  addReadingRoutes(app, services);
  addHandlingRoutes(app, services);
  addSilenceRoutes(app, services);
  addMaintenanceRoutes(app, services);
  addChannelRoutes(app, services);
}

function addReadingRoutes(app: App, services: Services): void {
  const { store, clock } = services;
  const list = { summary: 'List alerts', tags, querystring: AlertsQuery, response: { 200: Type.Array(Alert) } };
  app.get(ALERTS, { schema: list, ...UNCHECKED }, async ({ query }) => {
    const silences = store.silences.inForce(clock.wallTime());
    const filter = {
      kind: query.kind,
      beforeId: query.before,
      routerId: query.router ? findRouter(services, query.router).id : undefined,
      fromMs: query.from ? parseTime('from', query.from) : undefined,
      toMs: query.to ? parseTime('to', query.to) : undefined,
    };
    return store.alerts
      .list(query.state ?? 'all', query.limit ?? 10_000, filter)
      .map((alert) => presentAlert(services, alert, silences));
  });

  app.get(`${ALERTS}/:id`, { schema: { ...one, summary: 'Read an alert' } }, async ({ params }) =>
    presentAlert(services, findAlert(services, params.id)),
  );
}

function addHandlingRoutes(app: App, services: Services): void {
  const { store, clock } = services;
  const present = (id: number): Alert => presentAlert(services, findAlert(services, id));

  const acknowledge = { ...one, summary: 'Acknowledge an alert', body: Acknowledgement };
  const preValidation = async (request: { body: unknown }): Promise<void> => {
    request.body ??= {};
  };
  app.post(`${ALERTS}/:id/acknowledge`, { schema: acknowledge, preValidation }, async ({ params, body, actor }) => {
    store.alerts.acknowledge(params.id, { by: actor.name, atMs: clock.wallTime(), note: body.note ?? '' });
    return present(params.id);
  });

  const withdraw = { ...one, summary: 'Take an acknowledgement back' };
  app.delete(`${ALERTS}/:id/acknowledge`, { schema: withdraw }, async ({ params }) => {
    store.alerts.acknowledge(params.id, undefined);
    return present(params.id);
  });

  const silence = { ...one, summary: "Silence an alert's kind on its routers", body: AlertSilenceRequest };
  app.post(`${ALERTS}/:id/silence`, { schema: silence }, async ({ params, body, actor }) => {
    const { id, kind } = findAlert(services, params.id);
    const routerIds = kind === 'polling-stalled' ? null : store.alerts.routersOf(id, true).map((router) => router.id);
    const untilMs = clock.wallTime() + body.durationMs;
    checkRoomFor('silences', store.silences.inForce(clock.wallTime()));
    store.silences.add({ kind, routerIds, untilMs, author: actor.name, note: body.note ?? '' });
    return present(id);
  });
}

function addSilenceRoutes(app: App, services: Services): void {
  const { store, clock } = services;
  const present = ({ id, kind, routerIds, untilMs, author, note }: SilenceRecord): Silence => ({
    id,
    kind,
    routers: routerIds && addressesOf(services, routerIds),
    until: iso(untilMs),
    by: author,
    note,
  });

  const list = { summary: 'List the silences in force', tags, response: { 200: Type.Array(Silence) } };
  app.get(SILENCES, { schema: list }, async () => store.silences.inForce(clock.wallTime()).map(present));

  const add = { summary: 'Silence alerts for a while', tags, body: SilenceRequest, response: { 201: Silence } };
  app.post(SILENCES, { schema: add }, async ({ body, actor }, reply) => {
    checkRoomFor('silences', store.silences.inForce(clock.wallTime()));
    const silence = store.silences.add({
      kind: body.kind ?? null,
      routerIds: idsOf(services, body.routers),
      untilMs: clock.wallTime() + body.durationMs,
      author: actor.name,
      note: body.note ?? '',
    });
    return reply.code(201).send(present(silence));
  });

  const remove = { summary: 'End a silence', tags, params: IdParams, response: NoContent };
  app.delete(`${SILENCES}/:id`, { schema: remove }, async ({ params: { id } }, reply) => {
    if (!store.silences.remove(id)) throw new HttpError(404, `There is no silence ${id}.`);
    return reply.code(204).send(null);
  });
}

function findAlert({ store }: Services, id: number): AlertRecord {
  const alert = store.alerts.byId(id);
  if (!alert) throw new HttpError(404, `There is no alert ${id}.`);
  return alert;
}
