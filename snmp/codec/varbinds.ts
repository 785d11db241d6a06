/** The contents of a VarBindList (RFC 3416 §3). */
import type { Oid } from '../oid.ts';
import type { SnmpValue, Varbind } from '../value.ts';
import { type BerReader, decode, malformed } from './ber-reader.ts';
import { BerWriter } from './ber-writer.ts';
import { MAX_UINT32, namesByTag, SEQUENCE, VALUE_TAGS } from './tags.ts';

const VALUE_TYPES = namesByTag(VALUE_TAGS);
const scratch = new BerWriter();

/** Undefined if malformed. The result shares no memory with `list`. */
export function decodeVarbinds(list: Uint8Array): Varbind[] | undefined {
  return decode(list, readVarbinds);
}

export function encodeVarbinds(varbinds: readonly Varbind[]): Uint8Array {
  scratch.length = 0;
  for (const { oid, value } of varbinds) writeVarbind(scratch, oid, undefined, value);
  return scratch.copy();
}

export function writeVarbind(writer: BerWriter, prefix: Oid, index: Oid | undefined, value: SnmpValue): void {
  const start = writer.open(SEQUENCE);
  writer.oid(prefix, index);
  writeValue(writer, value);
  writer.close(start);
}

function readVarbinds(reader: BerReader): Varbind[] {
  const varbinds: Varbind[] = [];
  while (!reader.atEnd) {
    const outerEnd = reader.open(SEQUENCE);
    varbinds.push({ oid: reader.oid(VALUE_TAGS.ObjectIdentifier), value: readValue(reader) });
    reader.close(outerEnd);
  }
  return varbinds;
}

function readValue(reader: BerReader): SnmpValue {
  const tag = reader.peekTag();
  const type = VALUE_TYPES.get(tag) ?? malformed();
  switch (type) {
    case 'Integer32':
      return { type, value: reader.integer() };
    case 'Counter32':
    case 'Gauge32':
    case 'TimeTicks':
      return { type, value: reader.integer(0, MAX_UINT32, tag) };
    case 'OctetString':
    case 'IpAddress':
    case 'Opaque':
      return { type, value: new Uint8Array(reader.octets(Infinity, tag)) };
    case 'Counter64':
      return { type, value: reader.unsigned64(tag) };
    case 'ObjectIdentifier':
      return { type, value: reader.oid(tag) };
    default:
      return reader.header(tag) === 0 ? { type, value: undefined } : malformed();
  }
}

function writeValue(writer: BerWriter, { type, value }: SnmpValue): void {
  switch (type) {
    case 'Integer32':
      writer.integer(value);
      break;
    case 'Counter32':
    case 'Gauge32':
    case 'TimeTicks':
      writer.integer(value, 0, MAX_UINT32, VALUE_TAGS[type]);
      break;
    case 'OctetString':
    case 'IpAddress':
    case 'Opaque':
      writer.octets(value, VALUE_TAGS[type]);
      break;
    case 'Counter64':
      writer.unsigned64(value, VALUE_TAGS[type]);
      break;
    case 'ObjectIdentifier':
      writer.oid(value);
      break;
    default:
      writer.close(writer.open(VALUE_TAGS[type]));
  }
}
