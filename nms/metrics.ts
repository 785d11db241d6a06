import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Context } from './context.ts';
import { AlertKind } from './http/api.ts';
import type { Mesh } from './mesh.ts';
import { NOTIFICATION_OUTCOMES } from './polling/notifications.ts';

const BUCKETS_S = [0.01, 0.05, 0.25, 1, 5, 20, 60];

/** No metric has a router as a label, so their number does not grow with the mesh. */
export function createMetrics({ store }: Context, { poller, notifications }: Mesh): Registry {
  const registers = [new Registry()] as [Registry];
  const gauge = (name: string, help: string, label: string, read: () => Record<string, number>): void => {
    const metric = new Gauge({
      name,
      help,
      labelNames: [label],
      registers,
      collect: (): void => {
        for (const [value, count] of Object.entries(read())) metric.set({ [label]: value }, count);
      },
    });
  };
  gauge('meshwarden_routers', 'Routers, by state.', 'state', () => store.routers.countByState());
  gauge('meshwarden_links', 'Links, by state.', 'state', () => store.links.countByState());
  gauge('meshwarden_open_alerts', 'Open alerts, by kind.', 'kind', () =>
    Object.fromEntries(AlertKind.enum.map((kind) => [kind, store.alerts.countOpen(kind)])),
  );
  const lastPoll = new Gauge({
    name: 'meshwarden_last_poll_timestamp_seconds',
    help: 'When a router last answered a poll; 0 if none has.',
    registers,
    collect: (): void => lastPoll.set((store.routers.lastPollMs() ?? 0) / 1000),
  });

  const polls = new Counter({
    name: 'meshwarden_polls_total',
    help: 'Polls, by outcome.',
    labelNames: ['outcome'],
    registers,
  });
  const histogram = (name: string, help: string): Histogram =>
    new Histogram({ name, help, buckets: BUCKETS_S, registers });
  const duration = histogram('meshwarden_poll_duration_seconds', 'How long answered polls took.');
  const lateness = histogram('meshwarden_poll_lateness_seconds', 'How long after their turn answered polls began.');
  for (const outcome of ['answered', 'failed', 'fault']) polls.inc({ outcome }, 0);
  poller.polled.on(({ outcome, durationMs, latenessMs }) => {
    polls.inc({ outcome });
    if (outcome !== 'answered') return;
    duration.observe(durationMs / 1000);
    lateness.observe(latenessMs / 1000);
  });
  const notified = new Counter({
    name: 'meshwarden_notifications_total',
    help: 'Traps and informs, by outcome.',
    labelNames: ['outcome'],
    registers,
  });
  for (const outcome of NOTIFICATION_OUTCOMES) notified.inc({ outcome }, 0);
  notifications.received.on((outcome) => notified.inc({ outcome }));
  return registers[0];
}
