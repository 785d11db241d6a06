import { PassThrough } from 'node:stream';
import { Alarm } from '../../../core/clock.ts';
import { statusOf } from '../../inventory/present.ts';
import { LiveUpdate } from '../api.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';

const TICK_MS = 1000;
const HEARTBEAT_MS = 15_000;
/** Access is checked when a stream begins. A browser reconnects by itself, unless it has been logged out meanwhile. */
const LIFETIME_MS = 300_000;
const MOST_STREAMS = 1000;

export function addLiveRoute(app: App, services: Services): void {
  const { store, clock, logger } = services;
  /** With the time when each ends. */
  const streams = new Map<PassThrough, number>();
  let sent = { revision: '', atMs: 0 };

  const message = (): string => {
    const status = statusOf(services, services.lab !== undefined);
    const update: LiveUpdate = { revision: store.revisions.ofAll(), meshRevision: store.revisions.ofMesh(), status };
    return `data: ${JSON.stringify(update)}\n\n`;
  };
  const end = (stream: PassThrough): void => {
    streams.delete(stream);
    stream.end();
  };
  const broadcast = (): void => {
    const revision = store.revisions.ofAll();
    if (revision === sent.revision && clock.now() - sent.atMs < HEARTBEAT_MS - TICK_MS) return;
    sent = { revision, atMs: clock.now() };
    const text = message();
    // Each update replaces the last, so a slow reader may miss some.
    for (const stream of streams.keys()) if (!stream.writableNeedDrain) stream.write(text);
  };
  const ticker = new Alarm(clock, () => {
    for (const [stream, endMs] of streams) if (endMs <= clock.now()) end(stream);
    if (streams.size === 0) return;
    ticker.set(clock.now() + TICK_MS);
    try {
      broadcast();
    } catch (error) {
      logger.error({ err: error }, 'cannot send live updates');
      for (const stream of streams.keys()) end(stream);
    }
  });
  app.addHook('preClose', async () => {
    ticker.cancel();
    for (const stream of streams.keys()) end(stream);
  });

  const response = { 200: { content: { 'text/event-stream': { schema: LiveUpdate } } } };
  const schema = { summary: 'Follow changes, as server-sent events', tags: ['mesh'], response };
  app.get('/api/v1/live', { schema, exposeHeadRoute: false }, async (_request, reply) => {
    if (streams.size >= MOST_STREAMS) throw new HttpError(503, 'Too many pages are following the NMS.');
    const stream = new PassThrough().on('close', () => streams.delete(stream));
    stream.write(`retry: ${TICK_MS}\n${message()}`);
    streams.set(stream, clock.now() + LIFETIME_MS);
    ticker.noLaterThan(clock.now() + TICK_MS);
    // nginx would otherwise hold the events back.
    return reply
      .type('text/event-stream')
      .header('x-accel-buffering', 'no')
      .send(stream as never);
  });
}
