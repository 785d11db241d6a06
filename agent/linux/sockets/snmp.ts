import { Address, type Family } from '../../../core/address.ts';
import { type DatagramSocket, type Endpoint, formatEndpoint } from '../../../core/datagram.ts';
import { messageOf } from '../../../core/errors.ts';
import type { Intake } from '../../../core/intake.ts';
import { bindUdp } from '../../../core/udp.ts';
import type { Sockets } from '../../../snmp/client/requester.ts';
import type { Device } from '../kernel/devices.ts';
import type { Log } from '../log.ts';

export const ANY: Readonly<Record<Family, Address>> = { ipv4: Address.parse('0.0.0.0'), ipv6: Address.parse('::') };

interface Place extends Endpoint {
  /** For an IPv6 link-local address, by which a neighbor can reach a router that has no routes. */
  readonly zone?: Device;
}

/**
 * A wildcard becomes one socket for each of the machine's addresses. A single socket would answer from the address of
 * the outgoing interface, and a manager drops a reply that does not come from the address that it asked.
 */
export class SnmpSockets {
  readonly #log: Log;
  readonly #intake: Intake;
  readonly #listening = new Map<string, DatagramSocket>();
  readonly #notifying: DatagramSocket[] = [];

  constructor(log: Log, intake: Intake) {
    this.#log = log;
    this.#intake = intake;
  }

  /** Follows the machine's addresses, and returns the sockets that are new. */
  async update(listen: readonly Endpoint[], devices: readonly Device[]): Promise<DatagramSocket[]> {
    const places = listen.flatMap((endpoint) => expand(endpoint, devices));
    const wanted = new Map(places.map((place) => [`${formatEndpoint(place)} ${place.zone?.index}`, place]));
    for (const [key, socket] of this.#listening) {
      if (wanted.has(key)) continue;
      this.#listening.delete(key);
      await socket.close();
    }
    const added: DatagramSocket[] = [];
    for (const [key, place] of wanted) {
      const socket = this.#listening.has(key) ? undefined : await this.#bind(place);
      if (!socket) continue;
      this.#listening.set(key, socket);
      added.push(socket);
    }
    return added;
  }

  /** Sockets from which notifications can reach `targets`. */
  async toward(targets: readonly Endpoint[]): Promise<Sockets> {
    const sockets: Partial<Record<Family, DatagramSocket>> = {};
    for (const family of new Set(targets.map(({ address }) => address.family))) {
      const socket = family === 'other' ? undefined : await this.#bind({ address: ANY[family], port: 0 });
      if (!socket) continue;
      sockets[family as Family] = socket;
      this.#notifying.push(socket);
    }
    return sockets;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#listening.values(), ...this.#notifying].map((socket) => socket.close()));
  }

  async #bind(place: Place): Promise<DatagramSocket | undefined> {
    try {
      return this.#intake.guard(await bindUdp(place, place.zone?.name));
    } catch (error) {
      this.#log.remind('error', 'an SNMP socket is missing; routing goes on', { cause: messageOf(error) });
      return undefined;
    }
  }
}

function expand({ address, port }: Endpoint, devices: readonly Device[]): Place[] {
  if (address !== ANY.ipv4 && address !== ANY.ipv6) return [{ address, port }];
  return devices.flatMap((device) =>
    device.addresses
      .filter(({ family }) => family === address.family)
      .map((one) => ({ address: one, port, zone: one.family === 'ipv6' && one.isLinkLocal ? device : undefined })),
  );
}
