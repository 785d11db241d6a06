import type { Socket } from 'node:dgram';
import { Address, type Family } from '../../../core/address.ts';
import type { Device } from '../kernel/devices.ts';

/** RFC 5498. */
export const MANET_PORT = 269;
export const MANET_ROUTERS: Readonly<Record<Family, Address>> = {
  ipv4: Address.parse('224.0.0.109'),
  ipv6: Address.parse('ff02::6d'),
};

/** One interface in one family. */
export interface Link {
  readonly family: Family;
  readonly device: Device;
  /** What IPv4 packets are sent from. In IPv6 the kernel takes the link-local address. */
  readonly source: Address;
}

/** A way to tie sockets to interfaces. */
export interface Binder {
  /** Binds to the group's address, so that nothing from beyond the link is heard. It may throw, or emit `error`. */
  bind(socket: Socket, link: Link): void;
  /** Which senders are on `link`, of those that its socket hears. Undefined if there is no telling. */
  sendersOn(link: Link, all: readonly Link[]): ((sender: Address) => boolean) | undefined;
}
