/** A router's events of every kind, from the tables and from the packed batches. */
import type { Measure, ParameterChanges, RouterEvent, RouterEventKind } from '../http/api.ts';
import { iso } from '../http/time.ts';
import { MINUTE_MS, type Span } from '../store/history/tiers.ts';
import type { Store } from '../store/store.ts';
import { presentSpan } from './grid.ts';
import { namesIn } from './names.ts';

type Fields = Omit<RouterEvent, 'at'>;
type Timed = readonly [atMs: number, fields: Fields];
type Family = RouterEvent['family'];

const hello =
  (triggered: boolean) =>
  ([family, ifIndex]: string[]): Fields => ({
    kind: 'hello',
    family: family as Family,
    ifIndex: Number(ifIndex),
    triggered,
  });
const ofFamily =
  (fields: Fields) =>
  ([family]: string[]): Fields => ({ ...fields, family: family as Family });

/** Reads the labels that history/batching.ts writes. */
const PACKED: Partial<Record<RouterEventKind, Partial<Record<Measure, (words: string[]) => Fields>>>> = {
  hello: { 'periodic-hellos': hello(false), 'triggered-hellos': hello(true) },
  tc: {
    'periodic-tcs': ofFamily({ kind: 'tc', triggered: false }),
    'triggered-tcs': ofFamily({ kind: 'tc', triggered: true }),
  },
  mprs: { 'mpr-recalculations': ofFamily({ kind: 'mprs' }) },
  routes: { 'route-recalculations': ofFamily({ kind: 'routes' }) },
  'two-hop': {
    'two-hop-status': ([address, neighbor, up]) => ({ kind: 'two-hop', address, neighbor, up: up === '1' }),
  },
  'two-hop-via': {
    'two-hop-via': ([address, previousAddress, neighbor]) => ({
      kind: 'two-hop-via',
      address,
      previousAddress,
      neighbor,
    }),
  },
  'neighbor-link': {
    'neighbor-link': ([neighbor, previousIfIndex, previousAddress, ifIndex, address]) => ({
      kind: 'neighbor-link',
      neighbor,
      previousIfIndex: Number(previousIfIndex),
      previousAddress,
      ifIndex: Number(ifIndex),
      address,
    }),
  },
};

export interface EventOptions {
  readonly kinds: readonly RouterEventKind[];
  readonly limit: number;
}

/** The newest `limit`, oldest first. Both ends of the range belong to it. */
export function eventsOf(store: Store, routerId: number, range: Span, options: EventOptions): RouterEvent[] {
  const { kinds, limit } = options;
  return [
    ...kinds.flatMap((kind) => rowsOf(store, routerId, range, kind, limit)),
    ...packedOf(store, routerId, range, options),
  ]
    .sort(([a], [b]) => a - b)
    .slice(-limit)
    .map(([atMs, fields]) => ({ at: iso(atMs), ...fields }));
}

export function parameterChangesOf(
  store: Store,
  routerId: number | undefined,
  range: Span,
  limit: number,
): ParameterChanges {
  const nameOf = namesIn(store);
  const changes = store.marks
    .parameters(routerId, range.fromMs, range.toMs, limit)
    .map(({ routerId: id, atMs, ...change }) => ({ at: iso(atMs), ...nameOf(id), ...change }));
  return { ...presentSpan(range), changes };
}

function rowsOf(store: Store, routerId: number, { fromMs, toMs }: Span, kind: RouterEventKind, limit: number): Timed[] {
  if (kind === 'restart') return store.marks.restarts(routerId, fromMs, toMs).map((atMs) => [atMs, { kind }]);
  if (kind === 'parameter') {
    return store.marks
      .parameters(routerId, fromMs, toMs, limit)
      .map(({ atMs, parameter, ifIndex, previous, value }) => [
        atMs,
        { kind, parameter, ifIndex: ifIndex ?? undefined, previous, value },
      ]);
  }
  if (kind !== 'neighbor-state') return [];
  return store.history
    .events(routerId, fromMs, toMs, limit)
    .map(({ atMs, neighbor, state, cause }) => [atMs, { kind, neighbor, state, cause: cause ?? undefined }]);
}

/** Goes back in windows that double, until it has enough. */
function packedOf(store: Store, routerId: number, range: Span, { kinds, limit }: EventOptions): Timed[] {
  const readers = Object.assign({}, ...kinds.map((kind) => PACKED[kind])) as Record<
    Measure,
    (words: string[]) => Fields
  >;
  const measures = Object.keys(readers) as Measure[];
  const found: Timed[] = [];
  let toMs = Math.min(range.toMs + 1, store.batches.latestMs(routerId));
  for (let widthMs = MINUTE_MS; measures.length > 0 && toMs > range.fromMs && found.length < limit; widthMs *= 2) {
    const fromMs = Math.max(range.fromMs, toMs - widthMs);
    for (const { runs } of store.batches.read(routerId, { fromMs, toMs }, measures, 'all')) {
      for (const { measure, label, timesMs } of runs) {
        const fields = readers[measure](label.split(' '));
        for (const atMs of timesMs) if (atMs >= fromMs && atMs < toMs) found.push([atMs, fields]);
      }
    }
    toMs = fromMs;
  }
  return found;
}
