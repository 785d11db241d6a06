/**
 * The NMS, put together. A poll flows one way: polling/ decides when, collect/ reads a router and records it with the
 * help of inventory/ and alerts/, store/ keeps it, and reports/ and http/ show it.
 */
import type { AddressInfo } from 'node:net';
import { type Logger, pino } from 'pino';
import { Address } from '../core/address.ts';
import { Alarm, type Clock } from '../core/clock.ts';
import { type Endpoint, formatEndpoint } from '../core/datagram.ts';
import { InputError, messageOf } from '../core/errors.ts';
import type { Sockets } from '../snmp/client/requester.ts';
import { FlapDetector } from './alerts/flapping.ts';
import { Changer } from './changes/apply.ts';
import { Recorder } from './collect/recorder.ts';
import { StandardCollector } from './collect/standard/collector.ts';
import type { Context } from './context.ts';
import { loginPath } from './http/access.ts';
import { createApp } from './http/app.ts';
import { builtDashboardDir } from './http/dashboard.ts';
import type { App, LabControls } from './http/services.ts';
import { Discovery } from './inventory/discovery.ts';
import { Inventory } from './inventory/inventory.ts';
import { LinkTracker } from './inventory/link-tracker.ts';
import { createMetrics } from './metrics.ts';
import { Contacts } from './polling/contacts.ts';
import { Poller } from './polling/poller.ts';
import { type SettingsInput, withDefaults } from './settings.ts';
import { openStore } from './store/store.ts';
import { Upkeep } from './upkeep.ts';

export interface NmsOptions {
  readonly settings: SettingsInput;
  readonly clock: Clock;
  /** For SNMP. Both may be one socket. The caller closes them. */
  readonly sockets: Sockets;
  readonly logger?: Logger;
  readonly lab?: LabControls;
  readonly dashboardDir?: string;
}

export interface Nms {
  readonly app: App;
  /** Starts polling and upkeep. */
  start(): void;
  /** Port 0 takes any free port. */
  listen(local: Endpoint): Promise<{ url: string; loginUrl: string }>;
  /** Does now what is otherwise done every hour. */
  upkeep(): Promise<void>;
  stop(): Promise<void>;
}

const SWEEP_INTERVAL_MS = 5000;

export async function createNms(options: NmsOptions): Promise<Nms> {
  const { clock, sockets, lab, logger = pino({ enabled: false }) } = options;
  const settings = withDefaults(options.settings);
  const context: Context = { settings, clock, logger, store: openStore(settings.dataDir) };

  const links = new LinkTracker(context);
  const inventory = new Inventory(context, links);
  const discovery = new Discovery(context, inventory, links);
  const flaps = new FlapDetector(context);
  const contacts = new Contacts(context, sockets);
  const recorder = new Recorder(context, { inventory, discovery, links, flaps });
  const collector = new StandardCollector(clock, settings.pollIntervalMs);
  const poller = new Poller(context, { inventory, contacts, collector, recorder });
  const changer = new Changer(context, contacts);
  const upkeep = new Upkeep(context, inventory);
  const services = { ...context, inventory, poller, changer, metrics: createMetrics(context, poller), lab };
  const app = await createApp(services, options.dashboardDir ?? builtDashboardDir());

  const sweeper = new Alarm(clock, () => {
    sweeper.set(clock.now() + SWEEP_INTERVAL_MS);
    try {
      flaps.sweep();
    } catch (error) {
      logger.error({ err: error }, 'cannot clear alerts');
    }
  });
  const stop = async (): Promise<void> => {
    sweeper.cancel();
    const ended = [poller.stop(), changer.idle(), upkeep.stop()];
    contacts.close();
    await Promise.all(ended);
    await app.close();
    context.store.close();
  };
  let stopped: Promise<void> | undefined;
  return {
    app,
    start() {
      discovery.dropFormerSeeds();
      poller.start();
      upkeep.start();
      sweeper.set(clock.now());
    },
    async listen(local) {
      const url = await listen(app, local);
      return { url, loginUrl: url + loginPath(settings.token) };
    },
    upkeep: () => upkeep.run(),
    stop() {
      stopped ??= stop();
      return stopped;
    },
  };
}

async function listen(app: App, local: Endpoint): Promise<string> {
  try {
    await app.listen({ host: `${local.address}`, port: local.port });
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = taken ? 'another program is using it; choose another port' : messageOf(error);
    throw new InputError(`cannot listen on ${formatEndpoint(local)}: ${cause}`);
  }
  const isWildcard = !local.address.octets.some(Boolean);
  const address = isWildcard ? Address.parse(local.address.family === 'ipv6' ? '::1' : '127.0.0.1') : local.address;
  return `http://${formatEndpoint({ address, port: (app.server.address() as AddressInfo).port })}`;
}
