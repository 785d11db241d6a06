/** An authoritative SNMP engine: the dispatcher and message processing of RFC 3412. It has no timers. */
import type { Clock } from '../../core/clock.ts';
import type { DatagramSocket, Endpoint } from '../../core/datagram.ts';
import { Signal } from '../../core/signal.ts';
import {
  answerOverheadOctets,
  type CommunityMessage,
  decodeMessage,
  encodeCommunityMessage,
  MAX_MESSAGE_OCTETS,
  type Message,
  type V3Header,
  type V3Message,
} from '../codec/message.ts';
import { decodeScopedPdu, isConfirmed, NO_OCTETS, type Pdu, type PduType, type ScopedPdu } from '../codec/pdu.ts';
import { decodeVarbinds, encodeVarbinds } from '../codec/varbinds.ts';
import type { SecurityLevel } from '../credentials.ts';
import { sameOctets } from '../octets.ts';
import type { Principal } from '../tree/view.ts';
import { EngineTime } from '../usm/engine-time.ts';
import { encodeUnsecured } from '../usm/user.ts';
import { ERROR_STATUSES, type ErrorStatus } from '../value.ts';
import { Accounts, type EngineCommunity, type EngineUser } from './accounts.ts';
import { COUNTER_OIDS, type CounterName, type Counters, newCounters } from './counters.ts';
import { checkIdentity, type EngineIdentity } from './identity.ts';
import type { Incoming } from './incoming.ts';
import { type Admitted, Security } from './security.ts';

export interface EngineOptions extends EngineIdentity {
  readonly clock: Clock;
  readonly users: readonly EngineUser[];
  /** SNMPv2c is off without one. */
  readonly communities?: readonly EngineCommunity[];
}

/** True if the message answered one of the taker's own requests. */
export type ReplyTaker = (message: Message, from: Endpoint, octets: number) => boolean;

/** Where a datagram came from, which is where its answer goes. */
interface Origin {
  readonly socket: DatagramSocket;
  readonly from: Endpoint;
}

export class SnmpEngine implements EngineIdentity {
  readonly id: Uint8Array;
  readonly boots: number;
  readonly clock: Clock;
  readonly counters: Counters = newCounters();
  /** A message had an unknown user or community, or the wrong key. Anyone can cause this, so limit what it logs. */
  readonly authenticationFailures = new Signal<[from: Endpoint, counter: CounterName]>();
  /** What an application threw. Its datagram got no answer. */
  readonly faults = new Signal<[error: unknown]>();
  /** snmpEnableAuthenTraps. */
  authenTrapsEnabled = false;
  readonly #time: EngineTime;
  readonly #accounts: Accounts;
  readonly #security: Security;
  readonly #handlers = new Map<PduType, (incoming: Incoming) => void>();
  readonly #sockets = new WeakSet<DatagramSocket>();
  readonly #replyTakers = new Set<ReplyTaker>();

  /** Throws an InputError for a bad identity, user or community. */
  constructor(options: EngineOptions) {
    checkIdentity(options);
    this.id = options.id;
    this.boots = options.boots;
    this.clock = options.clock;
    this.#time = new EngineTime(this.clock, { boots: this.boots, time: 0 });
    this.#accounts = new Accounts(this.id, options.users, options.communities ?? []);
    this.#security = new Security(this.id, this.#time, this.#accounts, this.clock);
  }

  /** snmpEngineTime, in seconds. */
  get time(): number {
    return this.#time.time;
  }

  /** What a user may do today, for work that goes on in their name. */
  principalOf(user: string): Principal | undefined {
    return this.#accounts.principal(user);
  }

  /** Serves the socket until its owner closes it. */
  listen(socket: DatagramSocket): void {
    this.#sockets.add(socket);
    socket.onDatagram((datagram, from) => {
      try {
        this.#receive(datagram, { socket, from });
      } catch (error) {
        this.faults.emit(error);
      }
    });
  }

  listensOn(socket: DatagramSocket): boolean {
    return this.#sockets.has(socket);
  }

  /** Registers the application for a type of PDU. */
  handle(type: PduType, handler: (incoming: Incoming) => void): void {
    this.#handlers.set(type, handler);
    if (type === 'trap') this.#security.hearsTraps = true;
  }

  /** For a sender of informs that shares this engine's sockets. Returns the function that ends it. */
  passReplies(taker: ReplyTaker): () => void {
    this.#replyTakers.add(taker);
    return () => this.#replyTakers.delete(taker);
  }

  #receive(datagram: Uint8Array, origin: Origin): void {
    this.counters.snmpInPkts++;
    const message = decodeMessage(datagram);
    if (typeof message === 'string') {
      this.counters[message]++;
      return;
    }
    if (message.version === 3 ? !message.reportable : message.pdu.type === 'response') {
      for (const take of this.#replyTakers) if (take(message, origin.from, datagram.length)) return;
    }
    if (message.version !== 3) {
      this.#refuse(this.#receiveV2c(message, origin), message, origin);
      return;
    }
    const admitted = this.#security.admit(message);
    if (typeof admitted === 'string') this.#refuse(admitted, message, origin);
    else this.#refuse(this.#receiveV3(message, admitted, origin), message, origin, admitted.scoped.pdu);
  }

  /** `opened` is the PDU of a message that USM has admitted. */
  #refuse(refusal: CounterName | undefined, message: Message, origin: Origin, opened?: Pdu): void {
    if (!refusal) return;
    this.counters[refusal]++;
    if (FAILED_AUTHENTICATION.has(refusal)) this.authenticationFailures.emit(origin.from, refusal);
    if (message.version === 3 && refusal !== 'snmpInASNParseErrs') this.#report(refusal, message, origin, opened);
  }

  #receiveV2c(message: CommunityMessage, { socket, from }: Origin): CounterName | undefined {
    if (!this.#accounts.hasCommunities) return 'snmpInBadVersions';
    const principal = this.#accounts.community(message.community);
    if (!principal) return 'snmpInBadCommunityNames';
    const { pdu } = message;
    const roomOctets = MAX_MESSAGE_OCTETS - answerOverheadOctets(message);
    const answer: Incoming['answer'] = (status, index, list) =>
      socket.send(encodeCommunityMessage(message.community, responseTo(pdu, roomOctets, status, index, list)), from);
    if (pdu.type === 'set') answer('noAccess', pdu.list.length > 0 ? 1 : 0, pdu.list);
    if (pdu.type === 'set' || pdu.type === 'trap' || pdu.type === 'inform') return 'snmpInBadCommunityUses';
    const varbinds = decodeVarbinds(pdu.list);
    if (!varbinds) return 'snmpInASNParseErrs';
    const handler = this.#handlers.get(pdu.type);
    if (!handler) return 'snmpUnknownPDUHandlers';
    handler({ from, message, principal, contextEngineId: this.id, pdu, varbinds, roomOctets, answer });
    return undefined;
  }

  #receiveV3(message: V3Message, admitted: Admitted, { socket, from }: Origin): CounterName | undefined {
    const { keys, principal } = admitted.account;
    const { pdu, contextEngineId, contextName } = admitted.scoped;
    if (pdu.type === 'response' || pdu.type === 'report') return undefined; // RFC 3412 §7.2 (10a)
    if (admitted.isForeign === isConfirmed(pdu.type)) {
      this.counters.usmStatsUnknownEngineIDs++;
      return undefined; // (13a), which sends no report
    }
    const handler = this.#handlers.get(pdu.type);
    if (!handler) return 'snmpUnknownPDUHandlers';
    if (pdu.type !== 'trap' && pdu.type !== 'inform') {
      if (contextEngineId.length > 0 && !sameOctets(contextEngineId, this.id)) return 'snmpUnknownPDUHandlers';
      if (contextName.length > 0) return 'snmpUnknownContexts';
    }

    const overheadOctets = answerOverheadOctets(message) + contextName.length;
    const surplusOctets = Math.max(0, contextEngineId.length - this.id.length);
    const roomOctets = Math.min(message.maxSize, MAX_MESSAGE_OCTETS) - overheadOctets - surplusOctets;
    const answer: Incoming['answer'] = (status, index, list) => {
      const scoped = { contextEngineId, contextName, pdu: responseTo(pdu, roomOctets, status, index, list) };
      socket.send(keys.seal(this.#headerFor(message, message.level), scoped), from);
    };
    if (message.level !== principal.level) {
      if (!isConfirmed(pdu.type)) return 'usmStatsUnsupportedSecLevels';
      answer('authorizationError', 0, pdu.list); // RFC 3413 §3.2 (5)
      return undefined;
    }
    const varbinds = decodeVarbinds(pdu.list);
    if (!varbinds) return 'snmpInASNParseErrs';
    handler({ from, message, principal, contextEngineId, pdu, varbinds, roomOctets, answer });
    return undefined;
  }

  /** RFC 3412 §7.1 (3). */
  #report(counter: CounterName, message: V3Message, { socket, from }: Origin, opened: Pdu | undefined): void {
    const cause = opened ?? (message.level === 'authPriv' ? undefined : decodeScopedPdu(message.data)?.pdu);
    if (!(cause ? isConfirmed(cause.type) : message.reportable)) return; // §6.4
    const value = { type: 'Counter32', value: this.counters[counter] >>> 0 } as const;
    const list = encodeVarbinds([{ oid: COUNTER_OIDS[counter], value }]);
    const pdu: Pdu = { type: 'report', requestId: cause?.requestId ?? 0, errorStatus: 0, errorIndex: 0, list };
    const scoped: ScopedPdu = { contextEngineId: this.id, contextName: NO_OCTETS, pdu };
    // The manager sets its clock by this one, so it is signed (RFC 3414 §3.2 (7a)).
    const signer = counter === 'usmStatsNotInTimeWindows' ? this.#accounts.user(message.userName)?.keys : undefined;
    const header = this.#headerFor(message, signer ? 'authNoPriv' : 'noAuthNoPriv');
    socket.send(signer ? signer.seal(header, scoped) : encodeUnsecured(header, scoped), from);
  }

  #headerFor({ id, userName }: V3Message, level: SecurityLevel): V3Header {
    const { boots, time } = this;
    return { id, maxSize: MAX_MESSAGE_OCTETS, level, reportable: false, engineId: this.id, boots, time, userName };
  }
}

const FAILED_AUTHENTICATION: ReadonlySet<CounterName> = new Set([
  'snmpInBadCommunityNames',
  'usmStatsUnknownUserNames',
  'usmStatsWrongDigests',
  'usmStatsDecryptionErrors',
]);

function responseTo(request: Pdu, roomOctets: number, status: ErrorStatus, index: number, list: Uint8Array): Pdu {
  if (list.length > roomOctets) return responseTo(request, Infinity, 'tooBig', 0, NO_OCTETS);
  const errorStatus = ERROR_STATUSES.indexOf(status);
  return { type: 'response', requestId: request.requestId, errorStatus, errorIndex: index, list };
}
