import type { Socket } from 'node:dgram';
import { Address, type Family } from '../../../core/address.ts';
import type { ManetInterface } from '../../nhdp/tuples.ts';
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

/** What packets leave from, which a HELLO's signature covers. A manager may have withheld addresses, or added some. */
export function sourceOf(
  { family, index, addresses }: Pick<ManetInterface, 'family' | 'index' | 'addresses'>,
  devices: readonly Pick<Device, 'index' | 'addresses'>[],
): Address | undefined {
  const present = devices.find((device) => device.index === index)?.addresses ?? [];
  const linkLocal = family === 'ipv6' ? present.find((one) => one.family === family && one.isLinkLocal) : undefined;
  return linkLocal ?? addresses.find((address) => present.includes(address));
}

/** A way to tie sockets to interfaces. */
export interface Binder {
  /** Binds to the group's address, so that nothing from beyond the link is heard. It may throw, or emit `error`. */
  bind(socket: Socket, link: Link): void;
  /** Which senders are on `link`, of those that its socket hears. Undefined if there is no telling. */
  sendersOn(link: Link, all: readonly Link[]): ((sender: Address) => boolean) | undefined;
}
