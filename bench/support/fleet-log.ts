/** A generated router's REPORT-MIB log. Its timers need no real ones: their records are made when a page is asked for. */
import type { Random } from '../../core/random.ts';
import type { ReportEvent, ReportRecord } from '../../mibs/report/events.ts';
import { encodePage } from '../../mibs/report/page.ts';

export const IF_INDEX = 3;
export const HELLO_INTERVAL_MS = 2000;
const TC_INTERVAL_MS = 5000;

const HELLO: ReportEvent = { kind: 'hello', family: 'ipv4', ifIndex: IF_INDEX, triggered: false };
const TC: ReportEvent = { kind: 'tc', family: 'ipv4', triggered: false };
const ROUTES: ReportEvent = { kind: 'routes', family: 'ipv4' };
export const MPRS: ReportEvent = { kind: 'mprs', family: 'ipv4' };
export const TRIGGERED: readonly ReportEvent[] = [HELLO, TC].map((event) => ({ ...event, triggered: true }));

export class FleetLog {
  readonly bootMs: number;
  /** The periodic HELLOs in the pages that were served, each counted once. */
  hellosServed = 0;
  readonly #run: number;
  readonly #changesMs: readonly number[];
  readonly #random: Random;
  /** Only one manager reads them, so those that it has passed are dropped. */
  #records: ReportRecord[] = [];
  #last = 0;
  #served = 0;
  #helloMs: number;
  #tcMs: number;
  #changes = 0;

  /** `changesMs` grows: when the mesh has changed. */
  constructor(bootMs: number, changesMs: readonly number[], random: Random) {
    this.bootMs = bootMs;
    this.#run = 1 + Math.floor(random() * 2 ** 31);
    this.#changesMs = changesMs;
    this.#random = random;
    this.#helloMs = bootMs + random() * HELLO_INTERVAL_MS;
    this.#tcMs = bootMs + random() * TC_INTERVAL_MS;
  }

  add(nowMs: number, events: readonly ReportEvent[]): void {
    this.#catchUp(nowMs);
    for (const event of events) this.#append(nowMs, event);
  }

  page(nowMs: number, run: number, number: number): Uint8Array {
    this.#catchUp(nowMs);
    const after = run === this.#run ? number : 0;
    this.#records = this.#records.filter((record) => record.number > after);
    const heading = { run: this.#run, boots: 1, upTimeMs: Math.floor(nowMs - this.bootMs), after, last: this.#last };
    const { octets, through } = encodePage(heading, [], this.#records);
    for (const record of this.#records) {
      if (record.event === HELLO && record.number > this.#served && record.number <= through) this.hellosServed++;
    }
    this.#served = through;
    return octets;
  }

  #catchUp(nowMs: number): void {
    // RFC 5148 §5.1: jitter shortens each interval, here by up to a quarter of HELLO_INTERVAL.
    const jitterMs = (): number => (this.#random() * HELLO_INTERVAL_MS) / 4;
    for (;;) {
      const atMs = Math.min(this.#helloMs, this.#tcMs, this.#changesMs[this.#changes] ?? Infinity);
      if (atMs > nowMs) return;
      const event = atMs === this.#helloMs ? HELLO : atMs === this.#tcMs ? TC : ROUTES;
      this.#append(atMs, event);
      if (event === HELLO) this.#helloMs += HELLO_INTERVAL_MS - jitterMs();
      else if (event === TC) this.#tcMs += TC_INTERVAL_MS - jitterMs();
      else this.#changes++;
    }
  }

  #append(atMs: number, event: ReportEvent): void {
    this.#records.push({ number: ++this.#last, upTimeMs: Math.floor(atMs - this.bootMs), event });
  }
}
