import { Address } from '../../../core/address.ts';
import { runIp } from './ip.ts';
import { readKernelValue } from './value.ts';

/** A network interface, as the kernel has it. */
export interface Device {
  readonly index: number;
  readonly name: string;
  readonly isLoopback: boolean;
  /** It is up, and has a carrier. */
  readonly isRunning: boolean;
  readonly mtu: number;
  /** Those that packets may be sent from, without their prefix lengths. */
  readonly addresses: readonly Address[];
  /** What the kernel takes to be on the link. */
  readonly subnets: readonly Address[];
}

interface ListedAddress {
  readonly local?: string;
  /** The peer on a point-to-point link. */
  readonly address?: string;
  readonly prefixlen: number;
  readonly tentative?: boolean;
  readonly temporary?: boolean;
}

interface ListedDevice {
  readonly ifindex: number;
  readonly ifname: string;
  readonly flags: readonly string[];
  readonly mtu: number;
  readonly addr_info?: readonly ListedAddress[];
}

/** The kernel's rule, less the signs that `ip -batch` would read as a comment or a quotation. */
export function isDeviceName(name: string): boolean {
  return /^[^\s/:#"'\\]+$/.test(name) && Buffer.byteLength(name) <= 15;
}

export async function readDevices(): Promise<Device[]> {
  const listed: ListedDevice[] = JSON.parse(await runIp('-json', 'address', 'show'));
  return listed.filter(({ ifname }) => isDeviceName(ifname)).map(deviceOf);
}

/** In bit/s. Ethernet tells it while it has a carrier; a radio does not. */
export function readLinkSpeed({ name }: Device): number | undefined {
  const megabits = Number(readKernelValue(`/sys/class/net/${name}/speed`));
  return megabits > 0 ? megabits * 1e6 : undefined;
}

function deviceOf({ ifindex, ifname, flags, mtu, addr_info = [] }: ListedDevice): Device {
  const usable = addr_info.filter(({ tentative, temporary }) => !tentative && !temporary);
  return {
    index: ifindex,
    name: ifname,
    isLoopback: flags.includes('LOOPBACK'),
    isRunning: flags.includes('LOWER_UP') && !flags.includes('NO-CARRIER'),
    mtu,
    addresses: [...new Set(usable.flatMap(({ local = '' }) => Address.tryParse(local) ?? []))],
    subnets: usable.flatMap(({ local, address = local, prefixlen }) => {
      return Address.tryParse(`${address}/${prefixlen}`)?.network ?? [];
    }),
  };
}
