/**
 * The collector for REPORT-MIB. A quiet router costs one GET per poll, which brings all that happened since the cursor.
 * Its tables are walked when the records say that they have changed, and now and then for what no record shows.
 */
import type { Clock } from '../../../core/clock.ts';
import { FIRST_CURSOR, type ReportCursor as PageCursor } from '../../../mibs/report/cursor.ts';
import type { EventKind } from '../../../mibs/report/events.ts';
import { FAST_POLL_MS } from '../../settings.ts';
import type { Collected, Description, EventLog, Survey, Visit } from '../observation.ts';
import { postpone } from '../postpone.ts';
import { readDescription } from '../standard/description.ts';
import { type Engine, engineOf, increase, restartsBetween } from '../standard/pulse.ts';
import { readSurvey } from '../standard/survey.ts';
import { type NeighborStates, type NeighborTable, readNeighborTable, statesAfter, storiesOf } from './neighbors.ts';
import { type Fetched, fetchMore, fetchPage, lastOf, logOf, type Pages, type Position } from './pages.ts';
import { changedIntervals, type HelloIntervals, samplesOf } from './samples.ts';

type Table = 'description' | 'neighbors' | 'survey';

export interface ReportCursor extends Position, Engine {
  readonly atMs: number;
  readonly originator: string;
  readonly neighbors: NeighborStates;
  /** Since when lost records may have left `neighbors` wrong. */
  readonly doubtMs?: number;
  readonly helloIntervalsMs: HelloIntervals;
  readonly forwardedTcs?: number;
  /** When each table is next to be read. */
  readonly dueMs: Readonly<Record<Table, number>>;
}

interface Tables {
  readonly description?: Description;
  readonly neighbors?: NeighborTable;
  readonly survey?: Survey;
}

const ALL_DUE: ReportCursor['dueMs'] = { description: 0, neighbors: 0, survey: 0 };

/** Metrics, qualities and MPRs of a busy router are read no more often than every so many polls. */
const POLLS_PER_READING = 5;

/** Reading a router's tables costs as much airtime as half an hour of its records. */
export const POLLS_PER_REFRESH = 360;

export class ReportCollector {
  readonly #clock: Clock;
  readonly #pollIntervalMs: number;
  readonly #refreshMs: number;

  constructor(clock: Clock, pollIntervalMs: number) {
    this.#clock = clock;
    this.#pollIntervalMs = pollIntervalMs;
    this.#refreshMs = pollIntervalMs < FAST_POLL_MS ? 60_000 : POLLS_PER_REFRESH * pollIntervalMs;
  }

  /** Undefined if the agent has no REPORT-MIB. */
  async collect(visit: Visit<ReportCursor>): Promise<Collected<ReportCursor> | undefined> {
    const { target, cursor: old, urgent } = visit;
    const ifIndexes = Object.keys(old?.helloIntervalsMs ?? {}).map(Number);
    const fetch = (cursor: PageCursor): Promise<Fetched | undefined> =>
      fetchPage(target, cursor, ifIndexes, this.#clock);
    const first = await fetch(old?.cursor ?? FIRST_CURSOR);
    if (!first) return undefined;
    const engine = engineOf(target);
    const same = first.restarted ? undefined : old;

    let pages: Pages = first.more ? await fetchMore([first], fetch) : [first];
    const dueMs = { ...this.#bringForward(same, pages), ...(visit.survey === 'now' && { survey: 0 }) };
    // Tables are of the present, so they wait until the records have caught up with it.
    const tables = same && (urgent || lastOf(pages).more) ? {} : await this.#readTables(visit, dueMs);
    const doubted = same?.doubtMs !== undefined || hasLost(pages, 'neighbor');
    const tablePages = pages.length;
    if (doubted && tables.neighbors && !lastOf(pages).more) pages = await fetchMore(pages, fetch);

    const { log, position } = logOf(pages, old);
    const { atMs, originator, more, forwardedTcs } = lastOf(pages);
    const doubtMs = same?.doubtMs ?? log.gaps.find(({ kind }) => kind === 'neighbor')?.fromMs;
    const repairs = doubtMs !== undefined && pages.length > tablePages && !more;
    const tableMs = position.startedMs + (pages[tablePages - 1] as Fetched).page.upTimeMs;
    const neighbors = same?.neighbors ?? {};
    const stories = storiesOf(neighbors, log, tables.neighbors, repairs ? { sinceMs: doubtMs, tableMs } : undefined);
    const helloIntervalsMs = intervalsAfter(log, tables.description, same ?? old);
    const sameCounters = !more && `${Object.keys(helloIntervalsMs)}` === `${ifIndexes}`;
    const samples = samplesOf(log, {
      startedMs: position.startedMs,
      sliceMs: this.#pollIntervalMs,
      neighbors,
      helloIntervalsMs,
      forwardedTcs: sameCounters ? increase(same?.forwardedTcs, forwardedTcs) : null,
    });
    return {
      observation: {
        atMs,
        previousMs: Math.min(atMs, old?.atMs ?? atMs),
        startedMs: position.startedMs,
        originator,
        engineId: engine.engineId,
        restarts: old && !same ? restartsBetween(old, engine) : 0,
        log,
        samples,
        stories,
        description: tables.description,
        aliases: tables.neighbors?.aliases,
        survey: tables.survey,
      },
      cursor: {
        ...position,
        ...engine,
        atMs,
        originator: `${originator}`,
        neighbors: statesAfter(stories),
        doubtMs: repairs ? undefined : doubtMs,
        helloIntervalsMs,
        forwardedTcs: sameCounters ? forwardedTcs : undefined,
        dueMs: this.#putOff(dueMs, tables, pages.length > tablePages),
      },
      more,
    };
  }

  /** What the records show to have changed is due sooner. */
  #bringForward(old: ReportCursor | undefined, pages: Pages): ReportCursor['dueMs'] {
    const { atMs, originator } = lastOf(pages);
    if (old?.originator !== `${originator}` || atMs < old.atMs) return ALL_DUE;
    const events = pages.flatMap(({ records }) => records.map(({ event }) => event));
    const any = (...kinds: EventKind[]): boolean =>
      events.some(({ kind }) => kinds.includes(kind)) || kinds.some((kind) => hasLost(pages, kind));
    const newInterface = events.some((event) => event.kind === 'hello' && !(event.ifIndex in old.helloIntervalsMs));
    const soonMs = any('routes', 'mprs') ? atMs + POLLS_PER_READING * this.#pollIntervalMs : Infinity;
    return {
      description: newInterface || any('parameter') ? 0 : old.dueMs.description,
      neighbors: old.doubtMs !== undefined || any('neighbor') ? 0 : Math.min(soonMs, old.dueMs.neighbors),
      survey: any('routes') ? 0 : old.dueMs.survey,
    };
  }

  async #readTables(
    { target, cursor, survey: wanted }: Visit<ReportCursor>,
    dueMs: ReportCursor['dueMs'],
  ): Promise<Tables> {
    const ifDue = <T>(table: Table, read: () => Promise<T>): Promise<T | undefined> | undefined =>
      dueMs[table] <= this.#clock.wallTime() ? read().catch(postpone) : undefined;
    const [description, neighbors, survey] = await Promise.all([
      ifDue('description', () => readDescription(target)),
      ifDue('neighbors', () => readNeighborTable(target, Math.max(3, Object.keys(cursor?.neighbors ?? {}).length))),
      wanted === 'never' ? undefined : ifDue('survey', () => readSurvey(target)),
    ]);
    return { description, neighbors, survey };
  }

  /** `overtaken`: records have been fetched since the tables were, and these may tell of changes to them. */
  #putOff(
    dueMs: ReportCursor['dueMs'],
    tables: Tables,

    overtaken: boolean,
  ): ReportCursor['dueMs'] {
    if (overtaken) return ALL_DUE;
    const next = (table: Table): number => (tables[table] ? this.#clock.wallTime() + this.#refreshMs : dueMs[table]);
    return { description: next('description'), neighbors: next('neighbors'), survey: next('survey') };
  }
}

function hasLost(pages: Pages, kind: EventKind): boolean {
  return pages.some(({ losses }) => losses.some((loss) => loss.kind === kind));
}

function intervalsAfter(
  log: EventLog,
  description: Description | undefined,
  old: ReportCursor | undefined,
): HelloIntervals {
  if (!description) return { ...old?.helloIntervalsMs, ...changedIntervals(log.events, 'to') };
  return Object.fromEntries(description.interfaces.map(({ index, helloIntervalMs }) => [index, helloIntervalMs]));
}
