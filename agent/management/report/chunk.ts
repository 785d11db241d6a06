import { type EventKind, LAYOUTS, type ReportEvent, type ReportRecord } from '../../../mibs/report/events.ts';
import { OctetReader, OctetWriter } from '../../../mibs/report/octets.ts';
import { RecordWriter, readRecords } from '../../../mibs/report/records.ts';

/** About what the runtime spends on a chunk besides its octets. */
const OVERHEAD_OCTETS = 256;

/** A walk reads one chunk many times over. There is one of these for the process, however many agents it runs. */
let decoded: { chunk: Chunk; last: number; records: readonly ReportRecord[] } | undefined;

/** Some consecutive records of a log, packed as in a page. It takes more until it is sealed. */
export class Chunk {
  readonly after: number;
  last: number;
  #kinds = 0;
  #content: Uint8Array | { readonly octets: OctetWriter; readonly records: RecordWriter };

  constructor(after: number) {
    this.after = this.last = after;
    const octets = new OctetWriter();
    this.#content = { octets, records: new RecordWriter(octets, after) };
  }

  /** Undefined if there are no records. */
  static sealed(records: readonly ReportRecord[]): Chunk | undefined {
    if (!records[0]) return undefined;
    const chunk = new Chunk(records[0].number - 1);
    for (const { number, upTimeMs, event } of records) chunk.append(number, upTimeMs, event);
    chunk.seal();
    return chunk;
  }

  get isSealed(): boolean {
    return this.#content instanceof Uint8Array;
  }

  /** The memory that it takes, in octets. */
  get size(): number {
    return OVERHEAD_OCTETS + (this.#content instanceof Uint8Array ? this.#content : this.#content.octets).length;
  }

  get records(): readonly ReportRecord[] {
    if (decoded?.chunk !== this || decoded.last !== this.last) {
      decoded = { chunk: this, last: this.last, records: readRecords(new OctetReader(this.#octets), this.after) };
    }
    return decoded.records;
  }

  get #octets(): Uint8Array {
    return this.#content instanceof Uint8Array ? this.#content : this.#content.octets.octets;
  }

  has(kind: EventKind): boolean {
    return (this.#kinds & (1 << LAYOUTS[kind].code)) !== 0;
  }

  append(number: number, upTimeMs: number, event: ReportEvent): void {
    if (this.#content instanceof Uint8Array) throw new Error('the chunk is sealed');
    this.#content.records.write(number, upTimeMs, event);
    this.#kinds |= 1 << LAYOUTS[event.kind].code;
    this.last = number;
  }

  seal(): void {
    this.#content = this.#octets.slice();
  }
}
