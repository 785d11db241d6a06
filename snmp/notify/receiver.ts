/** The notification receiver (RFC 3413 §3.4). */
import type { Endpoint } from '../../core/datagram.ts';
import { instanceOf } from '../../mibs/define.ts';
import { snmpTrapOID, sysUpTime } from '../../mibs/snmpv2.ts';
import { NO_OCTETS } from '../codec/pdu.ts';
import type { SnmpEngine } from '../engine/engine.ts';
import type { Incoming } from '../engine/incoming.ts';
import { Repeats } from '../engine/repeats.ts';
import { type Oid, sameOid } from '../oid.ts';
import type { Varbind } from '../value.ts';

export interface ReceivedNotification {
  readonly type: 'trap' | 'inform';
  /** No key vouches for it. */
  readonly from: Endpoint;
  readonly user: string;
  /** The sender's engine. A trap proves that it has the key for this id; an inform only states it. */
  readonly engineId: Uint8Array;
  /** The sender's sysUpTime, in hundredths of a second. */
  readonly upTimeTicks: number;
  readonly trapOid: Oid;
  /** Those after sysUpTime.0 and snmpTrapOID.0. */
  readonly varbinds: readonly Varbind[];
}

const REMEMBERED_NOTIFICATIONS = 50_000;

/**
 * From now on, `listener` hears once of each authentic trap and inform from the engine's users. An inform is
 * acknowledged after the listener has returned, so if that throws, the sender tries again.
 */
export function receiveNotifications(engine: SnmpEngine, listener: (notification: ReceivedNotification) => void): void {
  const repeats = new Repeats<void>(engine.clock, REMEMBERED_NOTIFICATIONS);
  for (const type of ['trap', 'inform'] as const) {
    engine.handle(type, (incoming) => {
      const notification = notificationOf(type, incoming);
      if (!notification) {
        engine.counters.snmpInvalidMsgs++;
      } else if (type === 'inform' && incoming.pdu.list.length > incoming.roomOctets) {
        incoming.answer('tooBig', 0, NO_OCTETS); // RFC 3416 §4.2.7
      } else {
        repeats.once(incoming, () => listener(notification));
        if (type === 'inform') incoming.answer('noError', 0, incoming.pdu.list);
      }
    });
  }
}

/** Undefined unless it begins as RFC 3416 §4.2.6 demands. */
function notificationOf(type: 'trap' | 'inform', incoming: Incoming): ReceivedNotification | undefined {
  const { from, message, principal, contextEngineId } = incoming;
  const [upTime, trap, ...varbinds] = incoming.varbinds;
  if (upTime?.value.type !== 'TimeTicks' || !sameOid(upTime.oid, instanceOf(sysUpTime))) return undefined;
  if (trap?.value.type !== 'ObjectIdentifier' || !sameOid(trap.oid, instanceOf(snmpTrapOID))) return undefined;
  const engineId = new Uint8Array(type === 'trap' && message.version === 3 ? message.engineId : contextEngineId);
  const user = principal.name;
  return { type, from, user, engineId, upTimeTicks: upTime.value.value, trapOid: trap.value.value, varbinds };
}
