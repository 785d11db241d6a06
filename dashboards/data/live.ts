/** The NMS's event stream. It only says that there is news; while it is broken, every resource polls instead. */
import type { LiveUpdate } from '../../nms/http/api.ts';
import { receiveStatus } from './api.ts';
import { announce, refresh, refreshAll, setPace } from './resource.ts';

/** The NMS sends something at least every 15 s. */
const SILENCE_MS = 25_000;
const HIDDEN_PAUSE_MS = 30_000;
const FIRST_RETRY_MS = 2000;
const LAST_RETRY_MS = 60_000;

/** Listens until the function that it returns is called. */
export function listenForNews(): () => void {
  let source: EventSource | undefined;
  let latest: LiveUpdate | undefined;
  let timer: number | undefined;
  let retryMs = FIRST_RETRY_MS;

  const after = (delayMs: number, act: () => void): void => {
    clearTimeout(timer);
    timer = window.setTimeout(act, delayMs);
  };
  const close = (): void => {
    clearTimeout(timer);
    source?.close();
    setPace({ isLive: false });
  };
  const lose = (): void => {
    close();
    // Their failure, if the NMS is gone, is what the page then tells.
    refreshAll();
    after(retryMs, open);
    retryMs = Math.min(LAST_RETRY_MS, 2 * retryMs);
  };
  const receive = ({ data }: MessageEvent<string>): void => {
    const update: LiveUpdate = JSON.parse(data);
    after(SILENCE_MS, lose);
    retryMs = FIRST_RETRY_MS;
    setPace({ isLive: true });
    receiveStatus(update.status);
    if (latest && isUrgent(latest, update)) announce('urgent');
    else if (latest?.revision !== update.revision) announce('routine');
    latest = update;
  };
  // A browser has six connections to a server for all its tabs, so a hidden one gives up its own, and only keeps its
  // title true.
  const glance = (): void => {
    refresh('status');
    after(HIDDEN_PAUSE_MS, glance);
  };
  const open = (): void => {
    close();
    if (document.hidden) {
      after(HIDDEN_PAUSE_MS, glance);
      return;
    }
    source = Object.assign(new EventSource('/api/v1/live'), { onmessage: receive, onerror: lose });
    after(SILENCE_MS, lose);
  };

  const listening = new AbortController();
  document.addEventListener('visibilitychange', open, listening);
  window.addEventListener('online', open, listening);
  window.addEventListener('offline', lose, listening);
  open();
  return () => {
    listening.abort();
    close();
  };
}

function isUrgent(before: LiveUpdate, after: LiveUpdate): boolean {
  return before.meshRevision !== after.meshRevision || before.status.openAlerts !== after.status.openAlerts;
}
