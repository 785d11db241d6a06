import type { EventKind, ReportEvent, ReportRecord } from '../../../mibs/report/events.ts';
import type { Loss } from '../../../mibs/report/page.ts';
import { Chunk } from './chunk.ts';
import { type Account, Ledger } from './ledger.ts';

/** Small, because a poll unpacks the newest chunk and making room repacks an old one. */
const CHUNK_OCTETS = 2048;

/** Numbered records in a bounded number of octets. It takes memory only as it fills. */
export class Log {
  readonly run: number;
  readonly capacity: number;
  /** The number of the newest record. */
  last = 0;
  /** In octets. */
  size = 0;
  readonly #chunks: Chunk[] = [];
  readonly #ledgers = new Map<EventKind, Ledger>();

  constructor(run: number, capacity: number) {
    this.run = run;
    this.capacity = capacity;
  }

  append(upTimeMs: number, event: ReportEvent): void {
    const chunk = this.#openChunk();
    const before = chunk.size;
    chunk.append(++this.last, upTimeMs, event);
    const octets = chunk.size - before;
    this.size += octets;
    this.ledger(event.kind).charge(this.last, event, octets);
    if (chunk.size >= CHUNK_OCTETS) chunk.seal();
    while (this.size > this.capacity) this.#makeRoom();
  }

  ledger(kind: EventKind): Ledger {
    let ledger = this.#ledgers.get(kind);
    if (!ledger) {
      ledger = new Ledger(kind);
      this.#ledgers.set(kind, ledger);
    }
    return ledger;
  }

  lossesAfter(after: number): Loss[] {
    return [...this.#ledgers.values()].flatMap((ledger) => ledger.lossesAfter(after));
  }

  /** In order; of one kind, if that is given. */
  *recordsAfter(after: number, kind?: EventKind): Generator<ReportRecord, undefined> {
    for (let position = this.#positionAfter(after); position < this.#chunks.length; position++) {
      const chunk = this.#chunks[position] as Chunk;
      if (kind && !chunk.has(kind)) continue;
      const { records } = chunk;
      for (let index = firstAbove(records, ({ number }) => number, after); index < records.length; index++) {
        const record = records[index] as ReportRecord;
        if (!kind || record.event.kind === kind) yield record;
      }
    }
  }

  #positionAfter(number: number): number {
    return firstAbove(this.#chunks, ({ last }) => last, number);
  }

  #openChunk(): Chunk {
    const newest = this.#chunks.at(-1);
    if (newest && !newest.isSealed) return newest;
    const chunk = new Chunk(this.last);
    this.#chunks.push(chunk);
    this.size += chunk.size;
    return chunk;
  }

  /** Takes the heaviest accounts' records out of the oldest chunk that may have some. */
  #makeRoom(): void {
    const ledger = [...this.#ledgers.values()].reduce((a, b) => (b.octets > a.octets ? b : a));
    const accounts = ledger.heaviest;
    const position = this.#positionAfter(Math.min(...accounts.map(({ first }) => first)) - 1);
    const chunk = this.#chunks[position] as Chunk;
    const records = chunk.has(ledger.kind) ? chunk.records : [];
    const dropped = new Map(accounts.map((account): [Account, ReportRecord[]] => [account, []]));
    const kept: ReportRecord[] = [];
    for (const record of records) {
      const account = ledger.accountOf(record);
      ((account && dropped.get(account)) ?? kept).push(record);
    }
    for (const [account, lost] of dropped) {
      account.first = Math.max(account.first, chunk.last + 1);
      ledger.writeOff(account, lost);
    }
    if (kept.length < records.length) this.#replace(position, kept);
  }

  /** What is left of a chunk joins the one before if it fits, so that remnants do not pile up. */
  #replace(position: number, records: readonly ReportRecord[]): void {
    const rest = Chunk.sealed(records);
    const previous = this.#chunks[position - 1];
    const joins = rest && previous && previous.size + rest.size <= CHUNK_OCTETS;
    const chunk = joins ? Chunk.sealed([...previous.records, ...records]) : rest;
    const replaced = this.#chunks.splice(joins ? position - 1 : position, joins ? 2 : 1, ...(chunk ? [chunk] : []));
    this.size += (chunk?.size ?? 0) - replaced.reduce((sum, { size }) => sum + size, 0);
  }
}

function firstAbove<T>(sorted: readonly T[], numberOf: (item: T) => number, number: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numberOf(sorted[middle] as T) > number) high = middle;
    else low = middle + 1;
  }
  return low;
}
