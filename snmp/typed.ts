/** Between the values of the wire and those of a MIB definition. */
import type { BaseType, MibObject, Syntax } from '../mibs/define.ts';
import type { Oid } from './oid.ts';
import type { SnmpValue, Varbind } from './value.ts';

const WIRE_TYPES: Readonly<Record<BaseType, SnmpValue['type']>> = {
  integer: 'Integer32',
  unsigned32: 'Gauge32',
  counter32: 'Counter32',
  counter64: 'Counter64',
  timeTicks: 'TimeTicks',
  octets: 'OctetString',
  oid: 'ObjectIdentifier',
};

export function wireTypeOf(syntax: Syntax): SnmpValue['type'] {
  return WIRE_TYPES[syntax.base];
}

export function toSnmpValue<T>(syntax: Syntax<T>, value: NoInfer<T>): SnmpValue {
  return { type: wireTypeOf(syntax), value: syntax.encode(value) } as SnmpValue;
}

/** Undefined for an exception, a value of another type, or one that stands for nothing. */
export function fromSnmpValue<T>(syntax: Syntax<T>, value: SnmpValue | undefined): T | undefined {
  return value?.value !== undefined && value.type === wireTypeOf(syntax) ? syntax.decode(value.value) : undefined;
}

/** A scalar's index is `[0]`. */
export function varbindOf<T>(object: MibObject<T>, index: Oid, value: NoInfer<T>): Varbind {
  return { oid: [...object.oid, ...index], value: toSnmpValue(object.syntax, value) };
}
