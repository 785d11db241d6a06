import { Alarm } from '../../core/clock.ts';
import type { Context } from '../context.ts';

const BEAT_MS = 60_000;

/** Records when the NMS is watching, and when in that time each router is down. The rest of time is a gap. */
export class Watch {
  readonly #context: Context;
  readonly #alarm: Alarm;
  #beatMs: number | undefined;

  constructor(context: Context) {
    this.#context = context;
    this.#alarm = new Alarm(context.clock, () => this.start());
    const { events, store } = context;
    const { watches } = store;
    // A router that refuses our key is up.
    events.silent.on(({ id, lastPollMs }, state, _problem, failure) => {
      if (failure !== 'silence') watches.closeOutage(id, context.clock.wallTime());
      else if (state === 'unreachable' && lastPollMs !== null) watches.openOutage(id, lastPollMs);
    });
    events.presence.on(({ id }, present, atMs) =>
      present ? watches.closeOutage(id, atMs) : watches.openOutage(id, atMs),
    );
    events.restarted.on(({ id, state }, { atMs, lastSeenMs }) => {
      if (state !== 'up' || atMs < (watches.latest()?.fromMs ?? 0)) return;
      watches.openOutage(id, lastSeenMs);
      watches.closeOutage(id, atMs);
    });
    events.answered.on(({ id, state }, { atMs }) => {
      if (state !== 'up') watches.closeOutage(id, atMs);
    });
  }

  start(): void {
    this.#alarm.set(this.#context.clock.now() + BEAT_MS);
    this.#beat();
  }

  stop(): void {
    if (this.#alarm.dueMs !== Infinity) this.#beat();
    this.#alarm.cancel();
  }

  #beat(): void {
    const { store, clock, logger } = this.#context;
    const nowMs = clock.wallTime();
    const sinceMs = nowMs - (this.#beatMs ?? -Infinity);
    try {
      if (sinceMs >= 0 && sinceMs < 2.5 * BEAT_MS) store.watches.extend(nowMs);
      else store.transaction(() => store.watches.begin(nowMs));
      this.#beatMs = nowMs;
    } catch (error) {
      // The poller reports a store that cannot be written. Here, the time just stays a gap.
      logger.debug({ err: error }, 'cannot record that the NMS is watching');
    }
  }
}

/** How long after its last beat a watch may be taken to be still going on. */
export const WATCH_SLACK_MS = 2 * BEAT_MS;
