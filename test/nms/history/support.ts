/** A store that is fed made-up polls, and the plain list of what they said, to count in by brute force. */
import { onTestFinished } from 'vitest';
import { type Random, randomBelow } from '../../../core/random.ts';
import type { EventLog, TimedEvent } from '../../../nms/collect/observation.ts';
import { recordPoll } from '../../../nms/history/record.ts';
import { ageHistory } from '../../../nms/history/roll-up.ts';
import { HISTORY_DEFAULTS, type Retention } from '../../../nms/history/settings.ts';
import type { Measure } from '../../../nms/http/api.ts';
import type { Sample } from '../../../nms/store/history/history.ts';
import type { Span } from '../../../nms/store/history/tiers.ts';
import { openStore, type Store } from '../../../nms/store/store.ts';
import { at } from '../../support/meshes.ts';
import { scratchDir } from '../scratch.ts';

export const START = Date.parse('2026-03-01T07:03:11.234Z');

/** With routers 1 to `routers`, whose ids are their numbers. */
export function storeWith(routers: number, dataDir = scratchDir()): Store {
  const store = openStore(dataDir);
  onTestFinished(() => store.database.close());
  for (let n = 1; n <= routers; n++) store.routers.add(at(n), START);
  return store;
}

export function age(store: Store, nowMs: number, retention: Partial<Retention> = {}) {
  return [...ageHistory(store, { ...HISTORY_DEFAULTS.retention, ...retention }, nowMs)].length;
}

export function feed(store: Store, id: number, { fromMs, toMs }: Span, parts: { log?: EventLog; samples?: Sample[] }) {
  store.transaction(() =>
    recordPoll(store, id, { atMs: toMs, previousMs: fromMs, startedMs: 0, samples: [], ...parts }),
  );
}

export function sampleOf(span: Span, counts: Partial<Sample>): Sample {
  const unknown = { periodicTcs: null, triggeredTcs: null, forwardedTcs: null, neighborChanges: null };
  const rest = { routeRecalculations: null, mprRecalculations: null, symmetricNeighbors: 2, asymmetricNeighbors: 0 };
  return { ...span, periodicHellos: 0, triggeredHellos: 0, helloIntervalMs: 2000, ...unknown, ...rest, ...counts };
}

function randomEvent(random: Random, atMs: number): TimedEvent {
  const some = () => at(2 + randomBelow(random, 3));
  const family = random() < 0.5 ? 'ipv4' : 'ipv6';
  const triggered = random() < 0.3;
  const hello = { kind: 'hello', family, ifIndex: 1 + randomBelow(random, 2), triggered } as const;
  const events = [
    hello,
    hello,
    hello,
    { kind: 'tc', family, triggered },
    {
      kind: 'neighbor',
      neighbor: some(),
      previous: triggered ? 'asymmetric' : 'symmetric',
      state: 'down',
      cause: 'unknown',
    },
    { kind: 'neighborLink', neighbor: some(), fromIfIndex: 1, fromAddress: some(), toIfIndex: 2, toAddress: some() },
    { kind: 'twoHop', address: some(), up: triggered, via: some() },
    { kind: 'twoHopVia', address: some(), from: some(), to: some() },
    { kind: 'mprs', family },
    { kind: 'routes', family },
  ] as const;
  return { ...(events[randomBelow(random, events.length)] as (typeof events)[number]), atMs };
}

/** Polls of any length up to `pollMs`. Some lost everything for a while, some one kind, and some never came. */
export function randomLogs(random: Random, span: Span, pollMs: number): EventLog[] {
  const logs: EventLog[] = [];
  for (let fromMs = span.fromMs; fromMs < span.toMs; ) {
    const toMs = Math.min(span.toMs, fromMs + 2 + randomBelow(random, pollMs));
    const kind = ([undefined, 'hello', 'twoHop'] as const)[randomBelow(random, 3)];
    const gaps = random() < 0.1 ? [{ kind, fromMs, toMs: fromMs + 1 + randomBelow(random, toMs - fromMs - 1) }] : [];
    const events = Array.from({ length: 25 }, () =>
      randomEvent(random, fromMs + 1 + randomBelow(random, toMs - fromMs)),
    )
      .filter((event) => !gaps.some((gap) => (gap.kind ?? event.kind) === event.kind && event.atMs <= gap.toMs))
      .sort((a, b) => a.atMs - b.atMs);
    if (random() > 0.05) logs.push({ fromMs, toMs, events, gaps });
    fromMs = toMs;
  }
  return logs;
}

const COUNTED: Record<Measure, [kind: TimedEvent['kind'], property?: string, value?: unknown]> = {
  'periodic-hellos': ['hello', 'triggered', false],
  'triggered-hellos': ['hello', 'triggered', true],
  'periodic-tcs': ['tc', 'triggered', false],
  'triggered-tcs': ['tc', 'triggered', true],
  'neighbor-changes': ['neighbor'],
  'neighbor-status': ['neighbor', 'previous', 'symmetric'],
  'two-hop-status': ['twoHop'],
  'neighbor-link': ['neighborLink'],
  'two-hop-via': ['twoHopVia'],
  'route-recalculations': ['routes'],
  'mpr-recalculations': ['mprs'],
};

export function spanOf({ from, to }: { from: string; to: string }): Span {
  return { fromMs: Date.parse(from), toMs: Date.parse(to) };
}

export function overlapMs(a: Span, b: Span) {
  return Math.max(0, Math.min(a.toMs, b.toMs) - Math.max(a.fromMs, b.fromMs));
}

export function truthOf(logs: readonly EventLog[], measure: Measure, span: Span) {
  const [kind, property, value] = COUNTED[measure];
  const near = logs.filter((log) => log.toMs >= span.fromMs && log.fromMs < span.toMs);
  const events = near
    .flatMap((log) => log.events)
    .filter((event) => event.kind === kind && (!property || Reflect.get(event, property) === value))
    .filter(({ atMs }) => atMs >= span.fromMs && atMs < span.toMs);
  const totalMs = (spans: readonly Span[]) => spans.reduce((sum, each) => sum + overlapMs(each, span), 0);
  const observedMs =
    totalMs(near) - totalMs(near.flatMap((log) => log.gaps).filter((gap) => (gap.kind ?? kind) === kind));
  return { events, count: events.length || (observedMs > 0 ? 0 : null), observedMs };
}
