/** How one request is put into messages, and what each reply means, under SNMPv2c and under USM. */
import type { Clock } from '../../core/clock.ts';
import { encodeCommunityMessage, MAX_MESSAGE_OCTETS, type Message, type V3Message } from '../codec/message.ts';
import { decodeScopedPdu, NO_OCTETS, type Pdu, type PduType } from '../codec/pdu.ts';
import { decodeVarbinds } from '../codec/varbinds.ts';
import type { UsmCredentials } from '../credentials.ts';
import { COUNTER_NAMES, COUNTER_OIDS, type CounterName } from '../engine/counters.ts';
import { isEngineId } from '../engine/identity.ts';
import { sameOctets } from '../octets.ts';
import { sameOid } from '../oid.ts';
import { EngineTime, type Timestamp } from '../usm/engine-time.ts';
import { encodeUnsecured, UsmUser } from '../usm/user.ts';
import type { SnmpErrorKind } from './error.ts';

export type Verdict =
  | { readonly response: Pdu }
  | { readonly failure: SnmpErrorKind; readonly cause: string }
  /** The request was not carried out, and can be now that more is known of the engine. */
  | 'again'
  | 'ignore';

export interface Dialogue {
  /** Whether each transmission has a message id of its own (RFC 3412 §6.2). Otherwise the request-id is matched. */
  readonly hasMessageIds: boolean;
  encode(pdu: Pdu, messageId: number): Uint8Array;
  judge(reply: Message): Verdict;
}

export function communityDialogue(community: string): Dialogue {
  const octets = Buffer.from(community);
  return {
    hasMessageIds: false,
    encode: (pdu) => encodeCommunityMessage(octets, pdu),
    judge: (reply) => (reply.version === 2 && sameOctets(reply.community, octets) ? { response: reply.pdu } : 'ignore'),
  };
}

interface RemoteEngine {
  readonly id: Uint8Array;
  readonly keys: UsmUser;
  readonly time: EngineTime;
}

/** What a target's requests share. */
export interface UsmPeer {
  readonly credentials: UsmCredentials;
  readonly clock: Clock;
  /** Whose data the PDU is about, if not the remote engine's: an inform names its sender. */
  readonly contextEngineId: Uint8Array | undefined;
  /** Only a reply at the user's level changes it. */
  engine: RemoteEngine | undefined;
}

const NO_TIME: Timestamp = { boots: 0, time: 0 };

const FAILURES: Partial<Record<CounterName, Verdict>> = {
  usmStatsWrongDigests: { failure: 'wrong-key', cause: 'has another authentication key or protocol' },
  usmStatsDecryptionErrors: { failure: 'wrong-key', cause: 'has another privacy key or protocol' },
  usmStatsUnknownUserNames: { failure: 'unknown-user', cause: 'does not know the user' },
  usmStatsUnsupportedSecLevels: { failure: 'unknown-user', cause: 'does not know the user at this security level' },
};

export class UsmDialogue implements Dialogue {
  readonly hasMessageIds = true;
  readonly #peer: UsmPeer;
  readonly #isSet: boolean;
  /** What this request goes by. Until the engine has signed something, it is only a claim. */
  #engine: RemoteEngine | undefined;
  #isProven: boolean;

  constructor(peer: UsmPeer, type: PduType, engineId?: Uint8Array) {
    this.#peer = peer;
    this.#isSet = type === 'set';
    this.#engine = peer.engine;
    this.#isProven = peer.engine !== undefined;
    if (engineId && !(peer.engine && sameOctets(engineId, peer.engine.id))) this.#assume(engineId, NO_TIME);
  }

  encode(pdu: Pdu, id: number): Uint8Array {
    if (!this.#engine) return encodeProbe(pdu.requestId, id);
    const { id: engineId, keys } = this.#engine;
    // A SET that was signed for a forged time could be kept and played when that time comes.
    const { boots, time } = this.#isSet && !this.#isProven ? NO_TIME : this.#engine.time;
    const { level, name: userName } = keys;
    return keys.seal(
      { id, maxSize: MAX_MESSAGE_OCTETS, level, reportable: true, engineId, boots, time, userName },
      { contextEngineId: this.#peer.contextEngineId ?? engineId, contextName: NO_OCTETS, pdu },
    );
  }

  judge(reply: Message): Verdict {
    if (reply.version !== 3) return 'ignore';
    const engine = this.#engine;
    const isOurs = engine && sameOctets(reply.engineId, engine.id) && sameOctets(reply.userName, engine.keys.name);
    const isSigned = reply.level !== 'noAuthNoPriv';
    if (isSigned && !(isOurs && engine.keys.isAuthentic(reply))) return 'ignore';
    const scoped = engine ? engine.keys.open(reply) : decodeScopedPdu(reply.data);
    if (!scoped) return 'ignore';
    const { pdu, contextEngineId, contextName } = scoped;
    if (pdu.type === 'report') {
      if (engine && isSigned) this.#trust(engine, reply);
      return this.#judgeReport(counterOf(pdu), reply);
    }
    // RFC 3412 §7.2 (12b)
    if (!isOurs || reply.level !== engine.keys.level) return 'ignore';
    if (!sameOctets(contextEngineId, this.#peer.contextEngineId ?? engine.id) || contextName.length > 0)
      return 'ignore';
    this.#trust(engine, reply);
    return { response: pdu };
  }

  #judgeReport(counter: CounterName | undefined, report: V3Message): Verdict {
    if (counter === 'usmStatsNotInTimeWindows' && this.#engine) {
      return report.level === 'noAuthNoPriv' ? 'ignore' : 'again';
    }
    if (this.#engine && counter !== 'usmStatsUnknownEngineIDs') {
      return (counter && FAILURES[counter]) ?? { failure: 'broken-agent', cause: `reports ${counter ?? 'a fault'}` };
    }
    // Anyone can send this report. A SET that was signed anew would be good at any router that shares the passphrase.
    if ((this.#isSet && this.#engine) || !isEngineId(report.engineId)) return 'ignore';
    this.#assume(report.engineId, report);
    return 'again';
  }

  #assume(engineId: Uint8Array, time: Timestamp): void {
    const id = new Uint8Array(engineId);
    const { credentials, clock } = this.#peer;
    this.#engine = { id, keys: new UsmUser(credentials, id), time: new EngineTime(clock, time) };
    this.#isProven = false;
  }

  /**
   * A signed reply to a fresh random message id cannot be a replay, so its time is taken even if it lies in the past.
   * RFC 3414 §3.2 (7b) would shut out for good a router that has lost its count of boots.
   */
  #trust(engine: RemoteEngine, reply: V3Message): void {
    engine.time.set(reply);
    this.#peer.engine = engine;
    this.#isProven = true;
  }
}

/** RFC 3414 §4. */
function encodeProbe(requestId: number, id: number): Uint8Array {
  const nobody = { engineId: NO_OCTETS, boots: 0, time: 0, userName: NO_OCTETS };
  const pdu: Pdu = { type: 'get', requestId, errorStatus: 0, errorIndex: 0, list: NO_OCTETS };
  return encodeUnsecured(
    { id, maxSize: MAX_MESSAGE_OCTETS, level: 'noAuthNoPriv', reportable: true, ...nobody },
    { contextEngineId: NO_OCTETS, contextName: NO_OCTETS, pdu },
  );
}

function counterOf(report: Pdu): CounterName | undefined {
  const oid = decodeVarbinds(report.list)?.[0]?.oid ?? [];
  return COUNTER_NAMES.find((name) => sameOid(COUNTER_OIDS[name], oid));
}
