/** A packed page: the value of reportPageData. docs/report-mib.md gives the layout. */
import { Address } from '../../core/address.ts';
import { type EventKind, kindOf, LAYOUTS, type ReportRecord } from './events.ts';
import { MalformedPage, malformed, OctetReader, OctetWriter } from './octets.ts';
import { RecordWriter, readRecords } from './records.ts';

const VERSION = 1;

/** With the longest SNMPv3 header around it, a page still fits the 1,232 octets that no IPv6 path fragments. */
export const MAX_PAGE_OCTETS = 940;
/** The most that the numbers of the header can take. */
const HEADER_OCTETS = 56;
/** Leaves at least half of a page for records. It must not be less than the number of kinds. */
const MAX_LOSSES = 12;

/** Records that were dropped for lack of room. */
export interface Loss {
  readonly kind: EventKind;
  /**
   * Whose they were: the `neighbor` of neighbor and neighborLink events, the `via` of twoHop events, the `address` of
   * twoHopVia events. Undefined if they may have been anyone's.
   */
  readonly subject: Address | undefined;
  /** Uptimes, both included. */
  readonly fromMs: number;
  readonly toMs: number;
}

/** What a page says about its log. */
export interface PageHeading {
  /** Drawn afresh, and never zero, whenever numbering starts over. */
  readonly run: number;
  /** snmpEngineBoots. */
  readonly boots: number;
  /** When the page was made. */
  readonly upTimeMs: number;
  /** The page accounts for the numbers above this one. */
  readonly after: number;
  /** The number of the newest record in the log. */
  readonly last: number;
}

export interface Page extends PageHeading {
  /** The last number that the page accounts for. More waits if it is below `last`. */
  readonly through: number;
  /** The uptime that the page reaches: that of record `through` if more waits, else `upTimeMs`. */
  readonly throughMs: number;
  /** They may reach back before `after`: `advance` cuts them to what the reader has missed. */
  readonly losses: readonly Loss[];
  readonly records: readonly ReportRecord[];
}

/** Packs as many of `records` as fit. They are all that the log holds after `heading.after`, in order. */
export function encodePage(
  heading: PageHeading,
  losses: readonly Loss[],
  records: Iterable<ReportRecord>,
): { octets: Uint8Array; through: number } {
  const body = new OctetWriter();
  writeLosses(body, condensed(losses));
  const writer = new RecordWriter(body, heading.after);
  let [through, throughMs] = [heading.last, heading.upTimeMs];
  let previous: ReportRecord | undefined;
  for (const record of records) {
    const length = body.length;
    writer.write(record.number, record.upTimeMs, record.event);
    if (previous && body.length > MAX_PAGE_OCTETS - HEADER_OCTETS) {
      body.length = length;
      [through, throughMs] = [previous.number, previous.upTimeMs];
      break;
    }
    previous = record;
  }
  const { run, boots, upTimeMs, after, last } = heading;
  const header = new OctetWriter();
  for (const value of [VERSION, run, boots, upTimeMs, after, through - after, last - through, upTimeMs - throughMs]) {
    header.number(value);
  }
  header.number(body.length);
  return { octets: Buffer.concat([header.octets, body.octets]), through };
}

/** Never throws, and its work is bounded by the size of a page. `fault` says why the octets are not a page. */
export function decodePage(octets: Uint8Array): { page: Page; fault?: never } | { page?: never; fault: string } {
  try {
    return { page: readPage(octets) };
  } catch (error) {
    if (!(error instanceof MalformedPage)) throw error;
    return { fault: `not a REPORT-MIB page: ${error.message}` };
  }
}

function readPage(octets: Uint8Array): Page {
  if (octets.length > MAX_PAGE_OCTETS) malformed(`it is longer than ${MAX_PAGE_OCTETS} octets`);
  const reader = new OctetReader(octets);
  const version = reader.number();
  if (version !== VERSION) malformed(`it has version ${version}, and only ${VERSION} is understood`);
  const [run, boots, upTimeMs, after] = [reader.number(), reader.number(), reader.number(), reader.number()];
  const through = after + reader.number();
  const last = through + reader.number();
  const throughMs = upTimeMs - reader.number();
  if (reader.number() !== reader.remaining) malformed('its length is not the one that it states');
  if (run === 0 || run >= 2 ** 32 || !Number.isSafeInteger(last) || throughMs < 0) malformed('its header is absurd');
  if (through === after && through < last) malformed('it says that more waits, but makes no headway');

  const losses = readLosses(reader);
  const records = readRecords(reader, after);
  const newest = records.at(-1);
  if (newest && (newest.number > through || newest.upTimeMs > throughMs)) malformed('a record lies beyond its end');
  return { run, boots, upTimeMs, after, last, through, throughMs, losses, records };
}

function writeLosses(writer: OctetWriter, losses: readonly Loss[]): void {
  writer.number(losses.length);
  for (const { kind, subject, fromMs, toMs } of losses) {
    writer.number(LAYOUTS[kind].code);
    writer.field(subject);
    writer.number(fromMs);
    writer.number(toMs - fromMs);
  }
}

function readLosses(reader: OctetReader): Loss[] {
  const losses: Loss[] = [];
  for (let count = reader.number(); count > 0; count--) {
    const [kind, subject, fromMs] = [kindOf(reader.number()), reader.field(), reader.number()];
    const toMs = fromMs + reader.number();
    if (subject !== undefined && !(subject instanceof Address)) malformed('the subject of a loss is not an address');
    if (kind) losses.push({ kind, subject, fromMs, toMs });
  }
  return losses;
}

/** While there are too many, the kind with the most subjects stops naming them. */
function condensed(losses: readonly Loss[]): readonly Loss[] {
  if (losses.length <= MAX_LOSSES) return losses;
  const most = Object.keys(LAYOUTS)
    .map((kind) => losses.filter((loss) => loss.kind === kind))
    .reduce((a, b) => (b.length > a.length ? b : a));
  const merged = most.reduce(mergeLosses);
  return condensed([...losses.filter(({ kind }) => kind !== merged.kind), merged]);
}

/** One loss that covers two of the same kind. */
export function mergeLosses(a: Loss, b: Loss): Loss {
  const subject = a.subject === b.subject ? a.subject : undefined;
  return { kind: a.kind, subject, fromMs: Math.min(a.fromMs, b.fromMs), toMs: Math.max(a.toMs, b.toMs) };
}
