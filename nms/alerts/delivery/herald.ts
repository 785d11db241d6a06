/** Decides what the channels hear and when, by comparing each alert with what they last heard of it. */
import { randomUUID } from 'node:crypto';
import { type Alert, type AlertKind, type ChannelTest, type NoticeEvent, Severity } from '../../http/api.ts';
import { iso } from '../../http/time.ts';
import type { AlertRecord, Finding, NamedRouter } from '../../store/alerts/alerts.ts';
import type { ChannelSettings } from '../../store/alerts/channels.ts';
import type { Tools } from '../detect/tools.ts';
import { KINDS } from '../kinds.ts';
import { presentAlert, silenceOver } from '../present.ts';
import type { Channels } from './channels.ts';
import type { Notice } from './notice.ts';
import type { Outbox } from './outbox.ts';

/** The routers of a branch are found silent one by one, so its message waits a poll interval, up to this long. */
const LONGEST_GATHERING_MS = 60_000;
const GATHERED: readonly AlertKind[] = ['unreachable', 'access-refused'];

/** Between two messages on an alert that grows, and between two attempts to tell of a failing database. */
const PAUSE_MS = 5 * 60_000;

const PREFIXES = { opened: '', changed: 'Update: ', reminder: 'Still open: ', cleared: 'Cleared: ', test: '' };

export class Herald {
  /** Where the NMS listens. Links lead there unless its public URL is set. */
  listeningUrl: string | undefined;
  readonly #tools: Tools;
  readonly #channels: Channels;
  readonly #outbox: Outbox;
  /** By channel: when it may next hear of something that could not be stored. */
  readonly #directAfterMs = new Map<string, number>();

  constructor(tools: Tools, channels: Channels, outbox: Outbox) {
    this.#tools = tools;
    this.#channels = channels;
    this.#outbox = outbox;
  }

  /** The caller supplies the transaction, so that a message is queued exactly once. */
  review(): void {
    const { store, clock, maintenance } = this.#tools;
    const nowMs = clock.wallTime();
    const silences = store.silences.inForce(nowMs);
    for (const alert of store.alerts.clearedUntold()) {
      const routers = store.alerts.routersOf(alert.id);
      if (!silenceOver(alert, routers, silences)) this.#tell(alert, 'cleared');
      store.alerts.setTold(alert.id, null, nowMs, 0);
    }
    for (const alert of store.alerts.allOpen()) {
      const routers = store.alerts.routersOf(alert.id, true);
      const event = this.#newsOf(alert, routers);
      if (!event || silenceOver(alert, store.alerts.routersOf(alert.id), silences)) continue;
      if (routers.length > 0 && routers.every(({ id }) => maintenance.covers(id, nowMs))) continue;
      this.#tell(alert, event);
      store.alerts.setTold(alert.id, alert.kind, nowMs, routers.length);
    }
  }

  /** For an alert that cannot be stored. It bypasses the outbox, which is in the same database. */
  tellDirectly({ kind, summary }: Finding): void {
    const { clock, settings } = this.#tools;
    const notice = this.#notice('opened', KINDS[kind].title, summary, null);
    for (const channel of this.#channels.all()) {
      if (!wants(channel, kind) || clock.now() < (this.#directAfterMs.get(channel.name) ?? 0)) continue;
      this.#directAfterMs.set(channel.name, clock.now() + PAUSE_MS);
      void this.#outbox.attempt(channel, notice).then((failure) => {
        if (!failure) this.#directAfterMs.set(channel.name, clock.now() + (settings.alerts.remindAfterMs || Infinity));
      });
    }
  }

  async test(channel: ChannelSettings): Promise<ChannelTest> {
    const notice = this.#notice('test', 'Test', 'Alerts from Meshwarden will arrive here.', null);
    const failure = await this.#outbox.attempt(channel, notice);
    if (failure) return { delivered: false, message: failure.message };
    this.#outbox.retry(channel.name);
    return { delivered: true, message: 'The server took the test message.' };
  }

  #newsOf(alert: AlertRecord, routers: readonly NamedRouter[]): NoticeEvent | undefined {
    const { clock, settings } = this.#tools;
    const nowMs = clock.wallTime();
    if (alert.toldKind === null) {
      const waitMs = GATHERED.includes(alert.kind) ? Math.min(settings.pollIntervalMs, LONGEST_GATHERING_MS) : 0;
      return nowMs - alert.openedMs >= waitMs ? 'opened' : undefined;
    }
    const quietMs = nowMs - (alert.toldMs ?? 0);
    if (alert.toldKind !== alert.kind || (routers.length > alert.toldRouters && quietMs >= PAUSE_MS)) return 'changed';
    const isOverdue = quietMs >= (settings.alerts.remindAfterMs || Infinity);
    return isOverdue && alert.acknowledgedMs === null ? 'reminder' : undefined;
  }

  #tell(record: AlertRecord, event: NoticeEvent): void {
    const { id, kind, toldKind, mergedInto, summary } = record;
    const channels = this.#channels.all().filter((one) => wants(one, kind) || wants(one, toldKind ?? kind));
    if (channels.length === 0) return;
    const alert = presentAlert(this.#tools, record);
    const [title, text] =
      mergedInto === null
        ? [PREFIXES[event] + alert.title, summary]
        : [`Merged: ${alert.title}`, `${summary} This has the same cause as alert ${mergedInto}, and goes on there.`];
    for (const { name } of channels) this.#outbox.add(name, id, this.#notice(event, title, text, alert));
  }

  #notice(event: NoticeEvent, title: string, text: string, alert: Alert | null): Notice {
    const { settings, clock } = this.#tools;
    const base = settings.http?.publicUrl ?? this.listeningUrl;
    const url = base ? `${base}/alerts${alert ? `?alert=${alert.mergedInto ?? alert.id}` : ''}` : null;
    return { id: randomUUID(), event, at: iso(clock.wallTime()), title, text, url, alert };
  }
}

function wants({ enabled = true, severity = 'warning', kinds }: ChannelSettings, kind: AlertKind): boolean {
  if (!enabled) return false;
  return kinds?.includes(kind) ?? Severity.enum.indexOf(KINDS[kind].severity) >= Severity.enum.indexOf(severity);
}
