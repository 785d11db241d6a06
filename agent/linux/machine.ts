/** What the router makes of the machine's interfaces and addresses. */
import { type Address, FAMILIES } from '../../core/address.ts';
import type { RouterInterface } from '../router.ts';
import type { DaemonConfig } from './config/config.ts';
import type { Device } from './kernel/devices.ts';

export interface Machine {
  readonly originators: readonly Address[];
  readonly interfaces: readonly RouterInterface[];
  readonly spareInterfaces: readonly RouterInterface[];
}

type Wishes = Pick<DaemonConfig, 'interfaces' | 'originators'>;

/** IPv4's and IPv6's limit, which loopback exceeds. */
const LARGEST_MTU = 65_535;

/** `inUse` are the originators so far. One stays for as long as the machine has it, since it is the router's name. */
export function describeMachine(wishes: Wishes, devices: readonly Device[], inUse: readonly Address[]): Machine {
  const mesh = wishes.interfaces.flatMap(({ name }) => devices.find((device) => device.name === name) ?? []);
  const others = devices.filter((device) => !mesh.includes(device));
  const candidates = [...others.filter(({ isLoopback }) => isLoopback), ...mesh]
    .flatMap(({ addresses }) => addresses)
    .filter(({ isRoutable }) => isRoutable);
  const preferred = [...wishes.originators, ...inUse.filter((one) => candidates.includes(one)), ...candidates];
  const originators = FAMILIES.flatMap((family) => preferred.find((one) => one.family === family) ?? []);

  // Of the other interfaces' addresses only the originators are told: an anycast address must not name two routers.
  const isOriginator = (address: Address): boolean => originators.includes(address);
  const holders = others.filter(({ addresses }) => addresses.some(isOriginator));
  return {
    originators,
    interfaces: [
      ...mesh.map((device) => interfaceOf(device, true)),
      ...holders.map((device) => ({ ...interfaceOf(device, false), addresses: device.addresses.filter(isOriginator) })),
    ],
    spareInterfaces: others
      .filter((device) => !holders.includes(device) && !device.isLoopback)
      .map((device) => interfaceOf(device, true)),
  };
}

/** Without a carrier it has no address, so that its links go at once. */
function interfaceOf({ index, name, mtu, isRunning, addresses }: Device, manet: boolean): RouterInterface {
  const usable = addresses.filter((address) => isRunning && (address.isRoutable || address.isLinkLocal));
  return { index, name, manet, mtu: Math.min(mtu, LARGEST_MTU), addresses: usable };
}
