/** The manager's side of paging: which OID to GET, and what the reply means. The agent keeps no state for a reader. */
import type { Oid } from '../syntax.ts';
import { reportPageData } from './data.ts';
import type { ReportRecord } from './events.ts';
import { decodePage, type Loss, type Page } from './page.ts';

/** The log that the default rows share. A manager's row has a log of its own, under the row's index. */
export const ROUTER_LOG = 0;

/** How far a log has been read. Stored together with the records, it gives each of them exactly once. */
export interface ReportCursor {
  readonly run: number;
  readonly number: number;
  readonly upTimeMs: number;
}

export const FIRST_CURSOR: ReportCursor = { run: 0, number: 0, upTimeMs: 0 };

export interface Advance {
  readonly page: Page;
  /** For the next request. */
  readonly cursor: ReportCursor;
  /** The log has begun anew since the cursor given: what it held beyond that cursor is gone. */
  readonly restarted: boolean;
  /** Whether to ask again at once. */
  readonly more: boolean;
  readonly records: readonly ReportRecord[];
  /** What this reader will never get, within the time between the two cursors. */
  readonly losses: readonly Loss[];
}

/** A GET of this gives the page after `cursor`, or the first page if the cursor is of another run. */
export function pageOid(cursor: ReportCursor, log: number = ROUTER_LOG): Oid {
  return [...reportPageData.oid, log, cursor.run, cursor.number % 2 ** 32];
}

/** Reads the reply to `pageOid(cursor)`. It never throws. */
export function advance(cursor: ReportCursor, octets: Uint8Array): (Advance & { fault?: never }) | { fault: string } {
  const { page, fault } = decodePage(octets);
  if (!page) return { fault };
  const continues = page.run === cursor.run && page.after === cursor.number;
  if (!continues && page.after !== 0) return { fault: `asked for the page after ${cursor.number}, not ${page.after}` };
  const sinceMs = continues ? cursor.upTimeMs : 0;
  const isWhole = page.records.length === page.through - page.after;
  const losses = (isWhole ? [] : page.losses)
    .map((loss) => ({ ...loss, fromMs: Math.max(loss.fromMs, sinceMs), toMs: Math.min(loss.toMs, page.throughMs) }))
    .filter(({ fromMs, toMs }) => fromMs <= toMs);
  return {
    page,
    cursor: { run: page.run, number: page.through, upTimeMs: page.throughMs },
    restarted: !continues && cursor.run !== 0,
    more: page.through < page.last,
    records: page.records,
    losses,
  };
}
