/** The notification originator (RFC 3413 §3.3). */
import type { Endpoint } from '../../core/datagram.ts';
import { Signal } from '../../core/signal.ts';
import { authenticationFailure, snmpTrapOID, sysUpTime } from '../../mibs/snmpv2.ts';
import { Peer } from '../client/peer.ts';
import { Requester, randomId, type Sockets } from '../client/requester.ts';
import type { TargetOptions } from '../client/types.ts';
import { encodeCommunityMessage, MAX_MESSAGE_OCTETS } from '../codec/message.ts';
import { NO_OCTETS, type Pdu } from '../codec/pdu.ts';
import { encodeVarbinds } from '../codec/varbinds.ts';
import type { Credentials } from '../credentials.ts';
import type { SnmpEngine } from '../engine/engine.ts';
import type { Oid } from '../oid.ts';
import { View } from '../tree/view.ts';
import { varbindOf } from '../typed.ts';
import { UsmUser } from '../usm/user.ts';
import type { Varbind } from '../value.ts';
import { InformQueue } from './inform-queue.ts';

/**
 * Keys that are given ready-made must be localised for the sender's engine if the type is `trap`, and for the
 * receiver's if it is `inform`. Passphrases serve both.
 */
export interface NotifyTarget extends TargetOptions {
  /** `trap` unless given. An inform is sent up to six times, five seconds apart, unless its patience is given. */
  readonly type?: 'trap' | 'inform';
  /** A notification that names anything outside it is not sent. Everything unless given. */
  readonly view?: View;
}

export interface NotifierOptions {
  readonly engine: SnmpEngine;
  /** Sockets on which the engine listens, or ones for the notifier alone. */
  readonly sockets: Sockets;
  readonly targets: readonly NotifyTarget[];
  /** sysUpTime, in hundredths of a second. */
  upTimeTicks(): number;
}

/** Anyone can fail to authenticate, and must not be able to fill the air or the queues that way. */
const AUTHENTICATION_FAILURE_GAP_MS = 10_000;

export class Notifier {
  /** An inform was given up, or a trap had no socket. `cause` is one line for the log. */
  readonly losses = new Signal<[to: Endpoint, cause: string]>();
  readonly #options: NotifierOptions;
  readonly #requester: Requester;
  readonly #targets: readonly { readonly view: View; send(list: Uint8Array): void }[];
  readonly #detach: readonly (() => void)[];
  #quietUntilMs = -Infinity;

  constructor(options: NotifierOptions) {
    const { engine, sockets, targets } = options;
    const requester = new Requester(engine.clock, sockets);
    this.#options = options;
    this.#requester = requester;
    this.#targets = targets.map((target) => ({
      view: target.view ?? View.ALL,
      send: target.type === 'inform' ? this.#informSender(target) : this.#trapSender(target),
    }));
    for (const socket of Object.values(sockets)) if (socket && !engine.listensOn(socket)) requester.listen(socket);
    this.#detach = [
      engine.passReplies((message, from, octets) => requester.take(message, from, octets)),
      engine.authenticationFailures.on(() => this.#onAuthenticationFailure()),
    ];
  }

  /** Sends to every target, with sysUpTime.0 and snmpTrapOID.0 in front of `varbinds`. */
  notify(trapOid: Oid, varbinds: readonly Varbind[] = []): void {
    if (this.#requester.isClosed || this.#targets.length === 0) return;
    const upTime = varbindOf(sysUpTime, [0], this.#options.upTimeTicks());
    const list = encodeVarbinds([upTime, varbindOf(snmpTrapOID, [0], trapOid), ...varbinds]);
    for (const { view, send } of this.#targets) {
      if (view.contains(trapOid) && varbinds.every(({ oid }) => view.contains(oid))) send(list);
    }
  }

  /** Gives up the informs that wait, and leaves no timer. */
  close(): void {
    for (const detach of this.#detach) detach();
    this.#requester.close();
  }

  #informSender(target: NotifyTarget): (list: Uint8Array) => void {
    const { timeoutMs = 5000, retries = 5 } = target;
    const peer = new Peer(this.#requester, { ...target, timeoutMs, retries }, this.#options.engine.id);
    const queue = new InformQueue(peer, (cause) => this.losses.emit(target.endpoint, cause));
    return (list) => queue.push(list);
  }

  #trapSender({ endpoint, credentials }: NotifyTarget): (list: Uint8Array) => void {
    const encode = trapEncoder(this.#options.engine, credentials);
    return (list) => {
      const socket = this.#requester.socketFor(endpoint);
      if (!socket) this.losses.emit(endpoint, `there is no ${endpoint.address.family} socket to send a trap from`);
      else socket.send(encode({ type: 'trap', requestId: randomId(), errorStatus: 0, errorIndex: 0, list }), endpoint);
    };
  }

  #onAuthenticationFailure(): void {
    const { authenTrapsEnabled, clock } = this.#options.engine;
    if (!authenTrapsEnabled || clock.now() < this.#quietUntilMs) return;
    this.#quietUntilMs = clock.now() + AUTHENTICATION_FAILURE_GAP_MS;
    this.notify(authenticationFailure.oid);
  }
}

function trapEncoder(engine: SnmpEngine, credentials: Credentials): (pdu: Pdu) => Uint8Array {
  if ('community' in credentials) return (pdu) => encodeCommunityMessage(Buffer.from(credentials.community), pdu);
  const { id: engineId, boots } = engine;
  const keys = new UsmUser(credentials, engineId);
  const header = { maxSize: MAX_MESSAGE_OCTETS, level: keys.level, reportable: false, engineId, userName: keys.name };
  return (pdu) =>
    keys.seal(
      { ...header, id: randomId(), boots, time: engine.time },
      { contextEngineId: engineId, contextName: NO_OCTETS, pdu },
    );
}
