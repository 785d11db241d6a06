/** Fetches a router's log, page by page, and puts its records on the NMS's clock. */
import type { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import { instanceOf } from '../../../mibs/define.ts';
import { olsrv2IfTcMessageForwardedXmits, olsrv2OrigIpAddr } from '../../../mibs/olsrv2/index.ts';
import { type Advance, advance, pageOid, type ReportCursor } from '../../../mibs/report/cursor.ts';
import type { ReportEvent } from '../../../mibs/report/events.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import { fromSnmpValue } from '../../../snmp/typed.ts';
import { type EventLog, type TimedEvent, UnusableAnswer } from '../observation.ts';
import { postpone } from '../postpone.ts';

/** About an hour of a busy router. A longer backlog is stored in several batches, so that none takes long. */
const MOST_PAGES = 16;

/** What still fits in one datagram beside a full page. */
const MOST_COUNTERS = 4;

/** A shift beyond this is no drift: the NMS's clock has been set. */
const CLOCK_STEP_MS = 30_000;

export interface Fetched extends Advance {
  readonly originator: Address;
  /** The sum over the interfaces that were asked for. */
  readonly forwardedTcs: number | undefined;
  readonly atMs: number;
  /** How long the request took. The page was made at some moment in that time. */
  readonly tookMs: number;
}

export type Pages = readonly [Fetched, ...Fetched[]];

/** How far a log has been read, in both the router's time and the NMS's. */
export interface Position {
  readonly cursor: ReportCursor;
  readonly startedMs: number;
  readonly toMs: number;
}

/** One request. Undefined if the agent has no REPORT-MIB, or no originator address. */
export async function fetchPage(
  target: SnmpTarget,
  cursor: ReportCursor,
  ifIndexes: readonly number[],
  clock: Clock,
): Promise<Fetched | undefined> {
  const { oid, syntax } = olsrv2IfTcMessageForwardedXmits;
  const counterOids = ifIndexes.length > MOST_COUNTERS ? [] : ifIndexes.map((index) => [...oid, index]);
  const sentMs = clock.now();
  const [page, name, ...counters] = await target.get([pageOid(cursor), instanceOf(olsrv2OrigIpAddr), ...counterOids]);
  const originator = fromSnmpValue(olsrv2OrigIpAddr.syntax, name?.value);
  if (page?.value.type !== 'OctetString' || !originator?.octets.some(Boolean)) return undefined;
  const step = advance(cursor, page.value.value);
  if (step.fault !== undefined) throw new UnusableAnswer(`Its records cannot be read: ${step.fault}.`);
  if (step.more && step.page.through === step.page.after) throw new UnusableAnswer('Its records do not advance.');
  const counts = counters.flatMap(({ value }) => fromSnmpValue(syntax, value) ?? []);
  const forwardedTcs = counts.length > 0 ? counts.reduce((sum, count) => sum + count) >>> 0 : undefined;
  const { cursor: next, restarted, more, records, losses } = step;
  return {
    page: step.page,
    cursor: next,
    restarted,
    more,
    records,
    losses,
    originator,
    forwardedTcs,
    atMs: clock.wallTime(),
    tookMs: clock.now() - sentMs,
  };
}

export function lastOf(pages: Pages): Fetched {
  return pages.at(-1) as Fetched;
}

/** Asks at least once, and goes on while more waits. A timeout or a restart on the way keeps what has come so far. */
export async function fetchMore(
  pages: Pages,
  fetch: (cursor: ReportCursor) => Promise<Fetched | undefined>,
): Promise<Pages> {
  const all: [Fetched, ...Fetched[]] = [...pages];
  do {
    const next = await fetch(lastOf(all).cursor).catch(postpone);
    if (!next || next.restarted) break;
    all.push(next);
  } while (lastOf(all).more && all.length < MOST_PAGES);
  return all;
}

/** `old` is where the last poll ended, in this run of the agent or in an earlier one. */
export function logOf(pages: Pages, old: Position | undefined): { log: EventLog; position: Position } {
  const continued = pages[0].restarted ? undefined : old;
  const startedMs = startOf(pages, continued?.startedMs);
  const fromMs = old ? resumeMs(old, continued && startedMs) : startedMs;
  // The start time is only ever nudged, but that must not move a record into the log before.
  const wallTime = (upTimeMs: number): number => Math.max(fromMs + 1, startedMs + upTimeMs);
  const { cursor } = lastOf(pages);
  const toMs = wallTime(cursor.upTimeMs);
  const events: TimedEvent[] = [];
  for (const { records } of pages)
    for (const { event, upTimeMs } of records) events.push(timed(event, wallTime(upTimeMs)));
  const lost = pages.flatMap(({ losses }) =>
    losses.map((loss) => ({ ...loss, fromMs: wallTime(loss.fromMs), toMs: wallTime(loss.toMs) })),
  );
  const downtime = !continued && fromMs < startedMs ? [{ fromMs, toMs: startedMs }] : [];
  return { log: { fromMs, toMs, events, gaps: [...downtime, ...lost] }, position: { cursor, startedMs, toMs } };
}

/** Nearly all records are of the kinds that are spelled out here, since a spread takes ten times as long. */
function timed(event: ReportEvent, atMs: number): TimedEvent {
  switch (event.kind) {
    case 'hello':
      return { kind: 'hello', family: event.family, ifIndex: event.ifIndex, triggered: event.triggered, atMs };
    case 'tc':
      return { kind: 'tc', family: event.family, triggered: event.triggered, atMs };
    case 'routes':
      return { kind: 'routes', family: event.family, atMs };
    default:
      return { ...event, atMs };
  }
}

/**
 * Each reply confines the time of the agent's start to a window as wide as its round trip. The known time moves only as
 * far as it must to lie within, so it follows the drift of the clocks and not the jitter of the path.
 */
function startOf(pages: Pages, knownMs = Infinity): number {
  return pages.reduce((startedMs, { atMs, tookMs, page }) => {
    const latestMs = atMs - page.upTimeMs;
    return Math.round(Math.max(latestMs - tookMs, Math.min(latestMs, startedMs)));
  }, knownMs);
}

function resumeMs(old: Position, startedMs = old.startedMs): number {
  return Math.abs(startedMs - old.startedMs) > CLOCK_STEP_MS ? startedMs + old.cursor.upTimeMs : old.toMs;
}
