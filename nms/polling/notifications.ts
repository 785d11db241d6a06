/**
 * Receives traps and informs. A notification is only a reason to poll its sender at once: what happened is taken from
 * the router's records, so one that is lost, repeated or late changes nothing in the history.
 */
import type { DatagramSocket, Endpoint } from '../../core/datagram.ts';
import { formatEndpoint } from '../../core/datagram.ts';
import { Intake } from '../../core/intake.ts';
import { Signal } from '../../core/signal.ts';
import { instanceOf } from '../../mibs/define.ts';
import { nhdp2HopNbrStateChange } from '../../mibs/nhdp/index.ts';
import {
  olsrv2MPRSetRecalculationCountChange,
  olsrv2OrigIpAddr,
  olsrv2RoutingSetRecalculationCountChange,
} from '../../mibs/olsrv2/index.ts';
import type { UsmCredentials } from '../../snmp/credentials.ts';
import { SnmpEngine } from '../../snmp/engine/engine.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import { type ReceivedNotification, receiveNotifications } from '../../snmp/notify/receiver.ts';
import { toHex } from '../../snmp/octets.ts';
import { sameOid } from '../../snmp/oid.ts';
import { fromSnmpValue } from '../../snmp/typed.ts';
import type { Context } from '../context.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { Contacts } from './contacts.ts';
import type { Poller } from './poller.ts';

export interface NotificationParts {
  readonly inventory: Inventory;
  readonly contacts: Contacts;
  readonly poller: Poller;
}

type Receiver = Parameters<DatagramSocket['onDatagram']>[0];

/**
 * `unknown`: authentic, but from no address that the NMS may contact. `refused`: a wrong user or key. `dropped`: not
 * read, since more arrived than there was time for.
 */
export const NOTIFICATION_OUTCOMES = ['accepted', 'unknown', 'refused', 'dropped'] as const;

const WARNING_GAP_MS = 60_000;

/** A busy router repeats these every few seconds. No alert waits for them, and polls would only add to the load. */
const NOT_URGENT = [
  nhdp2HopNbrStateChange,
  olsrv2RoutingSetRecalculationCountChange,
  olsrv2MPRSetRecalculationCountChange,
];

export class Notifications {
  readonly received = new Signal<[outcome: (typeof NOTIFICATION_OUTCOMES)[number]]>();
  readonly #context: Context;
  readonly #parts: NotificationParts;
  readonly #intake: Intake;
  /** New at each start, so that no earlier inform can be replayed. Senders discover it. */
  readonly #engineId = newEngineId();
  #running = false;
  #warnedMs = -Infinity;

  constructor(context: Context, parts: NotificationParts) {
    this.#context = context;
    this.#parts = parts;
    this.#intake = new Intake(context.clock, (from) => {
      this.received.emit('dropped');
      this.#warn({ from }, 'more notifications arrive than can be read');
    });
  }

  /** Routers may share a user's name but not its keys, so each set of credentials has an engine of its own. */
  start(sockets: readonly DatagramSocket[]): void {
    this.#running = true;
    for (const socket of sockets) {
      const receivers = new Map<string, Receiver>();
      this.#intake.guard(socket).onDatagram((datagram, from) => {
        try {
          const credentials = this.#running ? this.#credentialsAt(from) : undefined;
          if (!credentials) return;
          const key = JSON.stringify(credentials);
          if (!receivers.has(key)) receivers.set(key, this.#receiverFor(credentials, socket));
          receivers.get(key)?.(datagram, from);
        } catch (error) {
          this.#warn({ err: error }, 'cannot take a notification');
        }
      });
    }
  }

  stop(): void {
    this.#running = false;
    this.#intake.clear();
  }

  #credentialsAt({ address }: Endpoint): UsmCredentials | undefined {
    const { store, settings } = this.#context;
    const id = store.routers.idOf(address);
    const own = id === undefined ? undefined : store.entries.credentialsOf(id);
    return own ?? ('user' in settings.snmp ? settings.snmp : undefined);
  }

  #receiverFor(credentials: UsmCredentials, socket: DatagramSocket): Receiver {
    const engine = new SnmpEngine({ id: this.#engineId, boots: 1, clock: this.#context.clock, users: [credentials] });
    receiveNotifications(engine, (notification) => this.#take(notification));
    engine.faults.on((error) => this.#warn({ err: error }, 'cannot take a notification'));
    engine.authenticationFailures.on((from) => {
      this.received.emit('refused');
      this.#warn({ from: formatEndpoint(from) }, 'a notification has the wrong user or key');
    });
    let receiver: Receiver = () => {};
    engine.listen({
      send: (datagram, to) => socket.send(datagram, to),
      onDatagram: (own) => {
        receiver = own;
      },
      close: async () => {},
    });
    return receiver;
  }

  #take(notification: ReceivedNotification): void {
    const { store, clock } = this.#context;
    const id = this.#senderOf(notification);
    this.received.emit(id === undefined ? 'unknown' : 'accepted');
    if (id === undefined) return;
    if (!NOT_URGENT.some(({ oid }) => sameOid(oid, notification.trapOid))) this.#parts.poller.hurry(id);
    store.routers.setNotified(id, clock.wallTime());
  }

  /** The source may be an address that the router does not list, so what the notification says comes first. A stranger is added. */
  #senderOf({ from, engineId, varbinds }: ReceivedNotification): number | undefined {
    const { routers } = this.#context.store;
    const named = varbinds.find(({ oid }) => sameOid(oid, instanceOf(olsrv2OrigIpAddr)));
    const originator = fromSnmpValue(olsrv2OrigIpAddr.syntax, named?.value);
    const [owner, clone] = routers.byEngine(toHex(engineId));
    const known =
      (originator && routers.idOf(originator)) ?? routers.idOf(from.address) ?? (clone ? undefined : owner?.id);
    const address = originator ?? from.address;
    return known ?? (this.#parts.contacts.mayContact(address) ? this.#parts.inventory.admit(address) : undefined);
  }

  /** Anyone can cause a warning, so they are rationed. */
  #warn(details: object, message: string): void {
    const { clock, logger } = this.#context;
    if (clock.now() - this.#warnedMs < WARNING_GAP_MS) return;
    this.#warnedMs = clock.now();
    logger.warn(details, message);
  }
}
