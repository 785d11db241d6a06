import type { Oid } from './oid.ts';

/** The types that hold a `number`. On the wire, Unsigned32 is Gauge32 and an enumeration is Integer32. */
export type NumberType = 'Integer32' | 'Counter32' | 'Gauge32' | 'TimeTicks';
/** The types that hold octets. On the wire, BITS is an OctetString. */
export type OctetsType = 'OctetString' | 'IpAddress' | 'Opaque';
export type ExceptionType = 'noSuchObject' | 'noSuchInstance' | 'endOfMibView';

/** What a variable binding can carry (RFC 3416 §3). */
export type SnmpValue =
  | { readonly type: NumberType; readonly value: number }
  | { readonly type: OctetsType; readonly value: Uint8Array }
  | { readonly type: 'Counter64'; readonly value: bigint }
  | { readonly type: 'ObjectIdentifier'; readonly value: Oid }
  | { readonly type: 'Null' | ExceptionType; readonly value?: undefined };

export interface Varbind {
  readonly oid: Oid;
  readonly value: SnmpValue;
}

export const NULL: SnmpValue = { type: 'Null', value: undefined };
export const NO_SUCH_OBJECT: SnmpValue = { type: 'noSuchObject', value: undefined };
export const NO_SUCH_INSTANCE: SnmpValue = { type: 'noSuchInstance', value: undefined };
export const END_OF_MIB_VIEW: SnmpValue = { type: 'endOfMibView', value: undefined };

export function isException({ type }: SnmpValue): boolean {
  return type === 'noSuchObject' || type === 'noSuchInstance' || type === 'endOfMibView';
}

/** A PDU's error-status, in the order of its numbers (RFC 3416 §3). */
export const ERROR_STATUSES = [
  'noError',
  'tooBig',
  'noSuchName',
  'badValue',
  'readOnly',
  'genErr',
  'noAccess',
  'wrongType',
  'wrongLength',
  'wrongEncoding',
  'wrongValue',
  'noCreation',
  'inconsistentValue',
  'resourceUnavailable',
  'commitFailed',
  'undoFailed',
  'authorizationError',
  'notWritable',
  'inconsistentName',
] as const;

export type ErrorStatus = (typeof ERROR_STATUSES)[number];
