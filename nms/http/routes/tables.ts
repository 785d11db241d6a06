import { type Static, type TSchema, Type } from 'typebox';
import { Address } from '../../../core/address.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import * as extensions from '../../collect/extensions/tables.ts';
import { type Namer, readMprs, readNetworks, readRoutes, readTraffic, readTwoHops } from '../../collect/tables.ts';
import { explainFailure } from '../../polling/contacts.ts';
import type { RouterRecord } from '../../store/mesh/routers.ts';
import {
  ConflictRow,
  Extensions,
  ImportRow,
  KeyRow,
  MprRow,
  NetworkRow,
  RefusalRow,
  RouteRow,
  RouterParams,
  RoutesQuery,
  SourceRouteRow,
  TrafficRow,
  TwoHopRow,
} from '../api.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';
import { findRouter } from './routers.ts';

type Reader<Row> = (target: SnmpTarget, router: RouterRecord, destination?: Address) => Promise<Row[]>;

/** Viewers must not be able to fill the air with walks. */
const MOST_AT_ONCE = 32;

export function addTableRoutes(app: App, services: Services): void {
  const running = new Map<string, Promise<unknown>>();
  const name: Namer = (address) => {
    const router = services.store.routers.byAddress(address);
    return { address: `${address}`, router: router?.address ?? null, name: router?.name ?? null };
  };

  /** Those who ask for the same table at the same time share one answer. */
  function ask<T>(key: string, router: RouterRecord, read: (target: SnmpTarget) => Promise<T>): Promise<T> {
    const shared = running.get(key) as Promise<T> | undefined;
    if (shared) return shared;
    if (running.size >= MOST_AT_ONCE)
      throw new HttpError(429, 'Too many routers are being asked. Try again in a moment.');
    const answer = (async (): Promise<T> => read(services.mesh.contacts.targetOf(router)))()
      .catch((error) => {
        const problem = explainFailure(error);
        throw problem === undefined ? error : new HttpError(502, `${router.name} cannot be read. ${problem}`);
      })
      .finally(() => running.delete(key));
    running.set(key, answer);
    return answer;
  }

  function add<Row extends TSchema>(table: string, what: string, row: Row, read: Reader<Static<Row>>): void {
    const schema = {
      summary: `Ask a router for its ${what}`,
      tags: ['routers'],
      params: RouterParams,
      querystring: table === 'routes' ? RoutesQuery : (Type.Object({}) as typeof RoutesQuery),
      response: { 200: Type.Array(row as TSchema) },
    };
    app.get(`/api/v1/routers/:address/tables/${table}`, { schema }, async ({ params, query }) => {
      const router = findRouter(services, params.address);
      const destination = query.destination ? Address.parse(query.destination) : undefined;
      return ask(`${router.id} ${table} ${destination}`, router, (target) => read(target, router, destination));
    });
  }

  add('two-hop', '2-hop neighbors', TwoHopRow, (target) => readTwoHops(target, name));
  add('mprs', 'MPRs and MPR selectors', MprRow, (target) => readMprs(target, name));
  add('routes', 'routes', RouteRow, (target, _router, destination) => readRoutes(target, name, destination));
  add('networks', 'attached networks', NetworkRow, (target, { address }) => readNetworks(target, name, address));
  add('traffic', 'control traffic', TrafficRow, readTraffic);

  const { clock } = services;
  add('keys', "keys' ids", KeyRow, extensions.readKeyRows);
  add('refusals', 'refused messages', RefusalRow, (target) => extensions.readRefusalRows(target, name, clock));
  add('conflicts', 'duplicate addresses', ConflictRow, (target) => extensions.readConflictRows(target, name, clock));
  add('source-routes', 'source-specific routes', SourceRouteRow, (target) => extensions.readSourceRoutes(target, name));
  add('imports', 'imported routes', ImportRow, extensions.readImports);
  const schema = {
    summary: 'Ask a router which extensions it runs',
    tags: ['routers'],
    params: RouterParams,
    response: { 200: Extensions },
  };
  app.get('/api/v1/routers/:address/extensions', { schema }, async ({ params }) => {
    const router = findRouter(services, params.address);
    return ask(`${router.id} extensions`, router, (target) => extensions.readExtensions(target, clock));
  });
}
