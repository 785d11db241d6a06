import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pino } from 'pino';
import PostalMime, { type Email } from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished } from 'vitest';
import { Signal } from '../../../core/signal.ts';
import { VirtualClock } from '../../../lab/virtual-clock.ts';
import { createAlerts } from '../../../nms/alerts/index.ts';
import { presentAlert } from '../../../nms/alerts/present.ts';
import { DEFAULT_OPTIONS } from '../../../nms/alerts/settings.ts';
import { MeshEvents } from '../../../nms/events.ts';
import type { Mesh } from '../../../nms/mesh.ts';
import type { PollReport } from '../../../nms/polling/poller.ts';
import { type SettingsInput, withDefaults } from '../../../nms/settings.ts';
import type { ChannelSettings } from '../../../nms/store/alerts/channels.ts';
import { openStore } from '../../../nms/store/store.ts';
import { at, meshOf, startLab } from '../../support/lab.ts';
import { scratchDir } from '../scratch.ts';
import { credentials } from '../scripted.ts';
import { SECOND, TOKEN, watch } from '../support.ts';

export function withChannels(...channels: ChannelSettings[]) {
  return { alerts: { ...DEFAULT_OPTIONS, channels } };
}

/** An NMS at router 1 that has found the whole mesh. */
export async function watchLab(description: string, settings: Partial<SettingsInput> = {}) {
  const lab = startLab(meshOf(description), { home: at(1) });
  lab.clock.runFor(10 * SECOND);
  const nms = await watch(lab, settings);
  await nms.run(8 * SECOND);
  expect(Object.values(await nms.states())).toEqual(lab.addresses.map(() => 'up'));
  const run = (durationMs: number) => lab.clock.runForAsync(durationMs, 50);
  /** Oldest first. */
  const told = async () =>
    (await nms.alerts()).toReversed().map(({ state, kind, names }) => `${state} ${kind} ${names.toSorted()}`);
  return { ...lab, nms, run, told };
}

/** The alerts part alone, on a real database, with the test in the collector's place. */
export function alertsAlone(settings: Partial<SettingsInput> = {}) {
  const [clock, dataDir, polled] = [new VirtualClock(), scratchDir(), new Signal<[PollReport]>()];
  const essentials = { dataDir, token: TOKEN, seeds: [at(1)], meshPrefixes: [], snmp: credentials };
  const context = {
    clock,
    settings: withDefaults({ ...essentials, pollIntervalMs: 5 * SECOND, ...settings }),
    events: new MeshEvents(),
    store: openStore(dataDir),
    logger: pino({ enabled: false }),
  };
  const part = createAlerts(context, { poller: { polled } } as Mesh);
  part.start();
  onTestFinished(async () => {
    await part.stop();
    context.store.database.close();
  });
  const alerts = () => context.store.alerts.list('all', 100).map((alert) => presentAlert(context, alert));
  return { ...context, part, polled, alerts };
}

/** `status` is what it answers. With 0 it keeps the request waiting. */
export async function webServer() {
  const requests: { url: string; headers: IncomingHttpHeaders; body: Record<string, unknown>; status: number }[] = [];
  const state = { requests, status: 200, headers: {} as Record<string, string>, origin: '' };
  const server = createServer(async (request, response) => {
    const body = JSON.parse(Buffer.concat(await request.toArray()).toString());
    requests.push({ url: `${request.url}`, headers: request.headers, body, status: state.status });
    if (state.status) response.writeHead(state.status, state.headers).end(`You asked for ${request.url}`);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  state.origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return state;
}

export async function mailServer(password: string, { hasTls = false } = {}) {
  const mails: (Email & { recipients: string[] })[] = [];
  const logins: unknown[] = [];
  const server = new SMTPServer({
    disabledCommands: hasTls ? [] : ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth(auth, _session, done) {
      logins.push(auth.password);
      if (auth.password === password) done(null, { user: auth.username });
      else done(new Error(`${auth.password} is wrong`));
    },
    async onData(stream, { envelope }, done) {
      const mail = await PostalMime.parse(Buffer.concat(await stream.toArray()));
      mails.push({ ...mail, recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
  });
  // A client that distrusts the certificate hangs up, which the server reports.
  server.on('error', () => {});
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close(() => {}));
  return { mails, logins, host: '127.0.0.1', port: (server.server.address() as AddressInfo).port };
}
