/** Messages that the client would never send, and answers as they are on the wire. */
import { decodeMessage, type V3Header, type V3Message } from '../../snmp/codec/message.ts';
import { NO_OCTETS, type Pdu, type ScopedPdu } from '../../snmp/codec/pdu.ts';
import { decodeVarbinds, encodeVarbinds } from '../../snmp/codec/varbinds.ts';
import type { UsmCredentials } from '../../snmp/credentials.ts';
import { COUNTER_NAMES, COUNTER_OIDS } from '../../snmp/engine/counters.ts';
import { type Oid, sameOid } from '../../snmp/oid.ts';
import { UsmUser } from '../../snmp/usm/user.ts';
import { ERROR_STATUSES, NULL, type Varbind } from '../../snmp/value.ts';
import { ADMIN, AGENT, ENGINE_ID, MANAGER, type Network } from './fixture.ts';

export const names = (...oids: Oid[]): Varbind[] => oids.map((oid) => ({ oid, value: NULL }));

export interface Forgery extends Partial<V3Header>, Partial<Pdu>, Partial<Omit<ScopedPdu, 'pdu'>> {
  readonly varbinds?: readonly Varbind[];
  readonly credentials?: UsmCredentials;
}

let ids = 0;

export function forge(forgery: Forgery = {}): Uint8Array {
  const { credentials = ADMIN, engineId = ENGINE_ID, varbinds = [] } = forgery;
  const keys = new UsmUser(credentials, engineId);
  const header = { id: ++ids, maxSize: 65_507, level: keys.level, reportable: true, boots: 1, time: 0 };
  const pdu = { type: 'get', requestId: ids, errorStatus: 0, errorIndex: 0, list: encodeVarbinds(varbinds) } as const;
  return keys.seal(
    { ...header, engineId, userName: keys.name, ...forgery },
    { contextEngineId: engineId, contextName: NO_OCTETS, ...forgery, pdu: { ...pdu, ...forgery } },
  );
}

export function inspect(datagram: Uint8Array, credentials: UsmCredentials = ADMIN) {
  const message = decodeMessage(datagram) as V3Message;
  const keys = new UsmUser(credentials, message.engineId);
  const pdu = keys.open(message)?.pdu as Pdu;
  const varbinds = decodeVarbinds(pdu.list) as Varbind[];
  const counter = COUNTER_NAMES.find((name) => sameOid(COUNTER_OIDS[name], varbinds[0]?.oid ?? []));
  const status = pdu.type === 'report' ? counter : ERROR_STATUSES[pdu.errorStatus];
  return { ...message, ...pdu, varbinds, status, isAuthentic: keys.isAuthentic(message), octets: datagram.length };
}

/** The agent's answer, if it gives one. */
export function ask(network: Network, request: Forgery | Uint8Array, from = MANAGER) {
  const isBytes = request instanceof Uint8Array;
  const [answer] = network.deliver({ datagram: isBytes ? request : forge(request), from, to: AGENT });
  return answer && inspect(answer.datagram, isBytes ? ADMIN : request.credentials);
}
