/** The tags and limits of RFC 3416 §3 and RFC 3412 §6. */
import type { SnmpValue } from '../value.ts';

export const INTEGER = 0x02;
export const OCTET_STRING = 0x04;
export const SEQUENCE = 0x30;

export const MIN_INT32: number = -(2 ** 31);
export const MAX_INT32: number = 2 ** 31 - 1;
export const MAX_UINT32: number = 2 ** 32 - 1;

export const VALUE_TAGS = {
  Integer32: INTEGER,
  OctetString: OCTET_STRING,
  Null: 0x05,
  ObjectIdentifier: 0x06,
  IpAddress: 0x40,
  Counter32: 0x41,
  Gauge32: 0x42,
  TimeTicks: 0x43,
  Opaque: 0x44,
  Counter64: 0x46,
  noSuchObject: 0x80,
  noSuchInstance: 0x81,
  endOfMibView: 0x82,
} as const satisfies Record<SnmpValue['type'], number>;

export const PDU_TAGS = {
  get: 0xa0,
  getNext: 0xa1,
  response: 0xa2,
  set: 0xa3,
  getBulk: 0xa5,
  inform: 0xa6,
  trap: 0xa7,
  report: 0xa8,
} as const;

export function namesByTag<Name extends string>(tags: Readonly<Record<Name, number>>): ReadonlyMap<number, Name> {
  return new Map((Object.keys(tags) as Name[]).map((name) => [tags[name], name]));
}
