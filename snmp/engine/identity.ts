import { randomBytes } from 'node:crypto';
import { InputError } from '../../core/errors.ts';
import { MAX_NAME_OCTETS } from '../codec/pdu.ts';
import { MAX_INT32 } from '../codec/tags.ts';

/** What an engine's owner keeps across restarts. Save the new `boots` before the engine hears its first datagram. */
export interface EngineIdentity {
  readonly id: Uint8Array;
  /** 1 at the first start, and one more at each after it. */
  readonly boots: number;
}

/** RFC 3411 §5: the variable-length form, no enterprise number, then octets of our own choice. */
const ID_PREFIX = [0x80, 0, 0, 0, 5];
const SHORTEST_ID_OCTETS = 5;

/** A fresh snmpEngineID. A simulation passes its own eight octets, to be repeatable. */
export function newEngineId(unique: Uint8Array = randomBytes(8)): Uint8Array {
  return Uint8Array.from([...ID_PREFIX, ...unique]);
}

export function isEngineId({ length }: Uint8Array): boolean {
  return length >= SHORTEST_ID_OCTETS && length <= MAX_NAME_OCTETS;
}

export function checkIdentity({ id, boots }: EngineIdentity): void {
  if (!isEngineId(id)) {
    throw new InputError(`an SNMP engine id has ${SHORTEST_ID_OCTETS} to ${MAX_NAME_OCTETS} octets, not ${id.length}`);
  }
  if (!Number.isInteger(boots) || boots < 1 || boots > MAX_INT32) {
    throw new InputError(`an SNMP engine's boots run from 1 to ${MAX_INT32}, so they cannot be ${boots}`);
  }
}
