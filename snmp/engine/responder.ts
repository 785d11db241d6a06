/** The command responder (RFC 3413 §3.2): answers GET, GETNEXT, GETBULK and SET (RFC 3416 §4.2) from a tree. */
import { BerWriter } from '../codec/ber-writer.ts';
import { answerOverheadOctets } from '../codec/message.ts';
import { NO_OCTETS } from '../codec/pdu.ts';
import { writeVarbind } from '../codec/varbinds.ts';
import type { Cursor } from '../tree/cursor.ts';
import type { SetOutcome } from '../tree/transaction.ts';
import type { MibTree, TreeReader } from '../tree/tree.ts';
import type { Principal } from '../tree/view.ts';
import type { Varbind } from '../value.ts';
import type { SnmpEngine } from './engine.ts';
import type { Incoming } from './incoming.ts';
import { Repeats } from './repeats.ts';

export interface ResponderOptions {
  /** The size at which a GETBULK answer is cut short. */
  readonly bulkOctets?: number;
}

/** What IPv6's least MTU leaves for UDP's payload. It also passes IPv4 tunnels whole. */
const UNFRAGMENTED_OCTETS = 1232;
/** For each user, so that one cannot push out another's. */
const REMEMBERED_SETS = 1024;

/** Reads are synchronous, so every responder of a process can fill the same list. */
const list = new BerWriter();

/** From now on, `engine` answers requests from `tree`. */
export function serveTree(engine: SnmpEngine, tree: MibTree, options: ResponderOptions = {}): void {
  const bulkOctets = options.bulkOctets ?? UNFRAGMENTED_OCTETS;
  for (const type of ['get', 'getNext', 'getBulk'] as const) {
    engine.handle(type, (request) => answerRead(tree, request, bulkOctets));
  }
  const repeatsByUser = new Map<Principal, Repeats<SetOutcome>>();
  engine.handle('set', (request) => {
    const repeats = repeatsByUser.get(request.principal) ?? new Repeats(engine.clock, REMEMBERED_SETS);
    repeatsByUser.set(request.principal, repeats);
    answerSet(tree, request, repeats);
  });
}

function answerRead(tree: MibTree, request: Incoming, bulkOctets: number): void {
  const reading = new Reading(tree.reader(request.principal), request);
  try {
    if (request.pdu.type === 'getBulk') reading.bulk(bulkOctets - answerOverheadOctets(request.message));
    else reading.each();
  } catch (error) {
    request.answer('genErr', reading.position + 1, request.pdu.list);
    tree.faults.emit(error);
    return;
  }
  request.answer('noError', 0, list.view());
}

/** A SET that comes again gets its first answer, and is not applied again. */
function answerSet(tree: MibTree, request: Incoming, repeats: Repeats<SetOutcome>): void {
  if (request.pdu.list.length > request.roomOctets) {
    request.answer('tooBig', 0, NO_OCTETS);
    return;
  }
  const outcome = repeats.once(request, () => tree.set(request.varbinds, request.principal));
  request.answer(outcome.status, outcome.index, request.pdu.list);
}

/** Fills `list` for one request. It stops as soon as the list is too long, so the work is bounded by the answer. */
class Reading {
  /** The varbind of the request that is being served. */
  position = 0;
  readonly #reader: TreeReader;
  readonly #request: Incoming;

  constructor(reader: TreeReader, request: Incoming) {
    this.#reader = reader;
    this.#request = request;
    list.length = 0;
  }

  each(): void {
    const { varbinds, pdu, roomOctets } = this.#request;
    for (; this.position < varbinds.length && list.length <= roomOctets; this.position++) {
      const { oid } = varbinds[this.position] as Varbind;
      if (pdu.type === 'get') writeVarbind(list, oid, undefined, this.#reader.get(oid));
      else step(this.#reader.after(oid));
    }
  }

  /** The first varbind is kept whatever its size, or a walk could never pass it. */
  bulk(preferredOctets: number): void {
    const { varbinds, pdu, roomOctets } = this.#request;
    const limitOctets = Math.min(roomOctets, preferredOctets);
    const nonRepeaters = Math.min(Math.max(0, pdu.errorStatus), varbinds.length);
    const repetitions = pdu.errorIndex;
    const end = repetitions > 0 ? varbinds.length : nonRepeaters;
    const cursors: Cursor[] = [];
    let goesOn = true;
    for (let round = 0; goesOn && (round === 0 || round < repetitions); round++) {
      goesOn = false;
      for (this.position = round === 0 ? 0 : nonRepeaters; this.position < end; this.position++) {
        if (round === 0) cursors.push(this.#reader.after((varbinds[this.position] as Varbind).oid));
        const before = list.length;
        if (step(cursors[this.position] as Cursor)) goesOn = true;
        if (list.length <= limitOctets) continue;
        if (before > 0) list.length = before;
        return;
      }
    }
  }
}

/** False at the end of the view. */
function step(cursor: Cursor): boolean {
  const found = cursor.advance();
  writeVarbind(list, cursor.prefix, cursor.index, cursor.value);
  return found;
}
