/** The NMS, put together. The mesh part polls and tells the others; store/ keeps what they learn, and http/ shows it. */
import { type Logger, pino } from 'pino';
import type { Clock } from '../core/clock.ts';
import type { DatagramSocket, Endpoint } from '../core/datagram.ts';
import type { Sockets } from '../snmp/client/requester.ts';
import { createAlerts } from './alerts/index.ts';
import { createChanges } from './changes/index.ts';
import type { Context } from './context.ts';
import { MeshEvents } from './events.ts';
import { createHistory } from './history/index.ts';
import { Upkeep } from './history/upkeep.ts';
import { loginPath } from './http/access.ts';
import { createApp } from './http/app.ts';
import { builtDashboardDir } from './http/dashboard.ts';
import { listen } from './http/listen.ts';
import type { App, LabControls } from './http/services.ts';
import { createMesh } from './mesh.ts';
import { createMetrics } from './metrics.ts';
import type { Part } from './part.ts';
import { type SettingsInput, withDefaults } from './settings.ts';
import { openStore } from './store/store.ts';

export interface NmsOptions {
  readonly settings: SettingsInput;
  readonly clock: Clock;
  /** For SNMP. Both may be one socket. The caller closes them. */
  readonly sockets: Sockets;
  /** Where traps and informs arrive. The caller closes them. */
  readonly notificationSockets?: readonly DatagramSocket[];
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

export async function createNms(options: NmsOptions): Promise<Nms> {
  const { clock, sockets, lab, logger = pino({ enabled: false }) } = options;
  const settings = withDefaults(options.settings);
  const context: Context = { settings, clock, logger, events: new MeshEvents(), store: openStore(settings.dataDir) };

  const mesh = createMesh(context, sockets, options.notificationSockets ?? []);
  const history = createHistory(context);
  const alerts = createAlerts(context, mesh);
  const changes = createChanges(context, mesh);
  const parts: Part[] = [mesh, history, alerts, changes];
  const upkeep = new Upkeep(context, parts);
  const metrics = createMetrics(context, mesh);
  const services = { ...context, mesh, history, alerts, changes, metrics, lab };
  const app = await createApp(services, options.dashboardDir ?? builtDashboardDir());

  const stop = async (): Promise<void> => {
    const ended = [...parts, upkeep].map((part) => part.stop());
    mesh.contacts.close();
    await Promise.all(ended);
    await app.close();
    context.store.database.close();
  };
  let stopped: Promise<void> | undefined;
  return {
    app,
    start() {
      for (const part of [...parts, upkeep]) part.start();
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
