import { pino } from 'pino';
import { expect, onTestFinished } from 'vitest';
import { Address } from '../../core/address.ts';
import type { DatagramSocket } from '../../core/datagram.ts';
import type { VirtualClock } from '../../lab/virtual-clock.ts';
import type * as api from '../../nms/http/api.ts';
import { createNms, type NmsOptions } from '../../nms/nms.ts';
import type { SettingsInput } from '../../nms/settings.ts';
import type { Credentials } from '../../snmp/credentials.ts';
import { scratchDir } from './scratch.ts';

export const TOKEN = 'a-token+for/tests';
export const SECOND = 1000;
export const MINUTE = 60_000;

interface World {
  clock: VirtualClock;
  socket: DatagramSocket;
  home: Address;
  credentials: Credentials;
}

/** An NMS that polls every 5 s from the world's home router, until the test ends. */
export async function watch(world: World, settings: Partial<SettingsInput> = {}, options: Partial<NmsOptions> = {}) {
  const { clock, socket, home, credentials } = world;
  const dataDir = settings.dataDir ?? scratchDir();
  const log: string[] = [];
  const nms = await createNms({
    clock,
    sockets: { ipv4: socket, ipv6: socket },
    logger: pino({}, { write: (line) => log.push(line) }),
    ...options,
    settings: {
      token: TOKEN,
      seeds: [home],
      meshPrefixes: [Address.parse('10.0.0.0/16')],
      pollIntervalMs: 5 * SECOND,
      snmp: credentials,
      ...settings,
      dataDir,
    },
  });
  onTestFinished(() => nms.stop());
  nms.start();

  const request = (method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE', route: string, payload?: object) =>
    nms.app.inject({ method, url: `/api/v1${route}`, payload, headers: { authorization: `Bearer ${TOKEN}` } });
  const get = async <T>(route: string) => {
    const response = await request('GET', route);
    expect(response.statusCode, response.body).toBe(200);
    return response.json<T>();
  };
  const run = (durationMs: number) => clock.runForAsync(durationMs);
  return {
    ...nms,
    dataDir,
    log,
    request,
    get,
    run,
    routers: () => get<api.RouterSummary[]>('/routers'),
    states: async () =>
      Object.fromEntries((await get<api.RouterSummary[]>('/routers')).map(({ address, state }) => [address, state])),
    router: (address: Address | string) => get<api.RouterDetail>(`/routers/${address}`),
    events: (address: Address | string) => get<api.NeighborEvent[]>(`/routers/${address}/events?kind=neighbor-state`),
    samples: async (address: Address | string, query = 'points=5000') =>
      (await get<api.History>(`/routers/${address}/history?${query}`)).samples,
    alerts: (state = 'all') => get<api.Alert[]>(`/alerts?state=${state}`),
    /** As sorted pairs: `10.0.0.1 10.0.0.2`. */
    links: async () =>
      (await get<api.Topology>('/topology')).links
        .map(({ source, target }) => [source, target].sort().join(' '))
        .sort(),
    async change(routers: (Address | string)[], helloInterval: number) {
      let reply: Awaited<ReturnType<typeof request>> | undefined;
      request('POST', '/changes', { routers, set: { helloInterval } }).then((answer) => {
        reply = answer;
      });
      while (!reply) await run(100);
      return { status: reply.statusCode, ...reply.json<api.Change>() };
    },
  };
}
