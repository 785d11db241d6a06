/** PDUs (RFC 3416 §3) and scoped PDUs (RFC 3412 §6.8). */
import { type BerReader, decode, malformed } from './ber-reader.ts';
import { BerWriter } from './ber-writer.ts';
import { namesByTag, PDU_TAGS, SEQUENCE } from './tags.ts';

export type PduType = keyof typeof PDU_TAGS;

export interface Pdu {
  readonly type: PduType;
  readonly requestId: number;
  /** In a GetBulkRequest, non-repeaters. */
  readonly errorStatus: number;
  /** In a GetBulkRequest, max-repetitions. */
  readonly errorIndex: number;
  /** Still encoded, so that no work is spent on the varbinds of a message that is refused. */
  readonly list: Uint8Array;
}

export interface ScopedPdu {
  readonly contextEngineId: Uint8Array;
  readonly contextName: Uint8Array;
  readonly pdu: Pdu;
}

export const NO_OCTETS: Uint8Array = new Uint8Array(0);
/** Of an engine id, a user's name and a context's name. */
export const MAX_NAME_OCTETS = 32;

const PDU_TYPES = namesByTag(PDU_TAGS);
const scratch = new BerWriter();

/** RFC 3411 §2.8: whether the sender waits for an answer. */
export function isConfirmed(type: PduType): boolean {
  return type !== 'response' && type !== 'report' && type !== 'trap';
}

export function readPdu(reader: BerReader): Pdu {
  const tag = reader.peekTag();
  const type = PDU_TYPES.get(tag) ?? malformed();
  const outerEnd = reader.open(tag);
  const pdu = {
    type,
    requestId: reader.integer(),
    errorStatus: reader.integer(),
    errorIndex: reader.integer(),
    list: reader.octets(Infinity, SEQUENCE),
  };
  reader.close(outerEnd);
  return pdu;
}

export function writePdu(writer: BerWriter, pdu: Pdu): void {
  const start = writer.open(PDU_TAGS[pdu.type]);
  writer.integer(pdu.requestId);
  writer.integer(pdu.errorStatus);
  writer.integer(pdu.errorIndex);
  writer.octets(pdu.list, SEQUENCE);
  writer.close(start);
}

/** What follows the scoped PDU is ignored, since some engines pad before they encrypt. */
export function decodeScopedPdu(bytes: Uint8Array): ScopedPdu | undefined {
  return decode(bytes, readScopedPdu);
}

/** The result is valid until the next call. */
export function encodeScopedPdu({ contextEngineId, contextName, pdu }: ScopedPdu): Uint8Array {
  scratch.length = 0;
  const start = scratch.open(SEQUENCE);
  scratch.octets(contextEngineId);
  scratch.octets(contextName);
  writePdu(scratch, pdu);
  scratch.close(start);
  return scratch.view();
}

function readScopedPdu(reader: BerReader): ScopedPdu {
  const outerEnd = reader.open(SEQUENCE);
  const scoped = {
    contextEngineId: reader.octets(MAX_NAME_OCTETS),
    contextName: reader.octets(MAX_NAME_OCTETS),
    pdu: readPdu(reader),
  };
  reader.close(outerEnd);
  return scoped;
}
