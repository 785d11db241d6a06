/** Reads a router's records if its agent keeps any, and otherwise its counters. */
import type { Clock } from '../../core/clock.ts';
import { ExtensionCollector, type ExtensionCursor } from './extensions/collector.ts';
import type { Collected, Visit } from './observation.ts';
import { ReportCollector, type ReportCursor } from './report/collector.ts';
import { StandardCollector, type StandardCursor } from './standard/collector.ts';

/** One of the first two. */
export interface Cursor {
  readonly records?: ReportCursor;
  readonly counters?: StandardCursor;
  readonly extensions?: ExtensionCursor;
}

export class Collector {
  readonly #records: ReportCollector;
  readonly #counters: StandardCollector;
  readonly #extensions: ExtensionCollector;

  constructor(clock: Clock, pollIntervalMs: number) {
    this.#records = new ReportCollector(clock, pollIntervalMs);
    this.#extensions = new ExtensionCollector(clock);
    this.#counters = new StandardCollector(clock, pollIntervalMs);
  }

  async collect(visit: Visit<Cursor>): Promise<Collected<Cursor>> {
    const { records, counters } = visit.cursor ?? {};
    if (!counters) {
      const collected = await this.#readRecords(visit);
      return collected ?? afterSwitch(await this.#readCounters(visit), records?.atMs);
    }
    const counted = await this.#readCounters(visit);
    // Only a new run can be new software.
    const upgraded = counted.observation.restarts ? await this.#readRecords(visit) : undefined;
    return upgraded ? afterSwitch(upgraded, counters.pulse.atMs) : counted;
  }

  async #readRecords(visit: Visit<Cursor>): Promise<Collected<Cursor> | undefined> {
    const target = this.#extensions.carrierFor(visit, visit.cursor?.extensions);
    const collected = await this.#records.collect({ ...visit, target, cursor: visit.cursor?.records });
    if (!collected) return undefined;
    const { observation, cursor: records, more } = collected;
    const extensions = await this.#extensions.collect(target, observation, visit.cursor?.extensions);
    return {
      observation: extensions.news ? { ...observation, extensions: extensions.news } : observation,
      cursor: { records, extensions: extensions.cursor },
      more,
    };
  }

  async #readCounters(visit: Visit<Cursor>): Promise<Collected<Cursor>> {
    const collected = await this.#counters.collect({ ...visit, cursor: visit.cursor?.counters });
    return { ...collected, cursor: { counters: collected.cursor } };
  }
}

/** `previousMs` is when the other collector last read the router, if it ever did. */
function afterSwitch(collected: Collected<Cursor>, previousMs: number | undefined): Collected<Cursor> {
  if (previousMs === undefined) return collected;
  return { ...collected, observation: { ...collected.observation, previousMs, restarts: 1 } };
}
