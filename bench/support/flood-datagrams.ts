/** What bench/floods.ts sends: for each port, a mixture of every way of being wrong. */
import { randomBytes, randomInt } from 'node:crypto';
import { encodeMessage, encodePacket } from '../../agent/wire/encode.ts';
import type { Message } from '../../agent/wire/message.ts';
import { instanceOf } from '../../mibs/define.ts';
import { coldStart, snmpTrapOID, sysUpTime } from '../../mibs/snmpv2.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import { varbindOf } from '../../snmp/typed.ts';
import { hello, tc } from '../../test/router/harness.ts';
import { type Forgery, forge, names } from '../../test/snmp/raw.ts';

export const FLOODS = ['SNMP', 'traps', 'OLSRv2, garbage', 'OLSRv2, strangers'] as const;
export type Flood = (typeof FLOODS)[number];

export const CREDENTIALS = { user: 'nms', authPassphrase: 'flood-auth-1', privPassphrase: 'flood-priv-1' };
export const ENGINE_ID = newEngineId(Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8));
/** Host 2's, on its link to the sender, and on lo. */
export const VICTIM = { onLink: '10.2.3.2', originator: '10.255.0.2' };
export const NMS_ADDRESS = '10.255.0.1';
/** Each stranger has an address in here. The agent learns of routers in the first half, and answers the second. */
export const STRANGERS = { prefix: '10.66.0.0/15', count: 2000 };

/** Among this many datagrams, one is as large as UDP allows. */
const ONE_LARGE_IN = 100;
const LARGE_OCTETS = 60_000;

export function strangerOf(flood: Flood, n: number): string {
  return `10.${flood.startsWith('OLSRv2') ? 66 : 67}.${Math.floor(n / 250)}.${1 + (n % 250)}`;
}

/** What stranger `n` sends, in turns. `upTimeS` is the agent's, which a replay must match. */
export function datagramsOf(flood: Flood, upTimeS: number): (n: number) => Uint8Array[] {
  if (flood === 'OLSRv2, strangers') return (n) => wellFormed(strangerOf(flood, n), n);
  const { usual, large } = flood === 'OLSRv2, garbage' ? brokenPackets() : brokenSnmp(flood, upTimeS);
  return (n) => (n % ONE_LARGE_IN === 0 ? large : [randomBytes(randomInt(1, 1400)), ...usual]);
}

const packetOf = (...messages: Message[]): Uint8Array => encodePacket({}, messages.map(encodeMessage));
const truncated = (octets: Uint8Array): Uint8Array => octets.subarray(0, randomInt(1, octets.length));

/** Half of them claim to hear the agent, which makes them its neighbors, and tell of routers behind them. */
function wellFormed(address: string, n: number): Uint8Array[] {
  if (n % 2 === 0) return [packetOf(hello(address, { lists: [] }))];
  const behind = Array.from({ length: 8 }, (_, k) => address.replace('10.66', `10.${70 + k}`));
  const claim = hello(address, { lists: [VICTIM.onLink, ...behind] });
  return Array.from({ length: 4 }, (_, ansn) => packetOf(claim, tc(address, ansn, behind)));
}

function brokenPackets(): { usual: Uint8Array[]; large: Uint8Array[] } {
  const twin = hello(VICTIM.originator, { lists: [] });
  const crowd = Array.from({ length: 5000 }, (_, n) => `10.80.${n >> 8}.${n & 255}`);
  const valid = packetOf(hello('10.66.9.9'), tc('10.66.9.9', 1, crowd.slice(0, 20)));
  return {
    usual: [packetOf(twin), packetOf(tc('10.66.9.9', 1, [])), valid.subarray(0, 9), valid.subarray(0, 20)],
    large: [randomBytes(LARGE_OCTETS), packetOf(hello(VICTIM.originator, { lists: crowd }))],
  };
}

function brokenSnmp(flood: Flood, time: number): { usual: Uint8Array[]; large: Uint8Array[] } {
  const trap: Forgery = {
    type: 'trap',
    reportable: false,
    varbinds: [varbindOf(sysUpTime, [0], 1), varbindOf(snmpTrapOID, [0], coldStart.oid)],
  };
  const kind = flood === 'traps' ? trap : { varbinds: names(instanceOf(sysUpTime)) };
  const make = (forgery: Forgery = {}): Uint8Array =>
    forge({ credentials: CREDENTIALS, engineId: ENGINE_ID, time, ...kind, ...forgery });
  const wrongKey = { credentials: { ...CREDENTIALS, authPassphrase: 'another-secret' } };
  const many = [...(kind.varbinds ?? []), ...names(...Array(2000).fill([1, 3, 6, 1, 2, 1, 213, 1, 2]))];
  return {
    usual: [
      truncated(make()),
      make(wrongKey),
      make({ credentials: { ...CREDENTIALS, user: 'nobody' } }),
      make({ ...wrongKey, engineId: newEngineId() }),
      make({ boots: 0 }),
      make(),
    ],
    large: [
      randomBytes(LARGE_OCTETS),
      make({ ...wrongKey, varbinds: many }),
      make({ varbinds: many, ...(flood === 'SNMP' && { type: 'getNext' }) }),
    ],
  };
}
