/** The kernel settings that a mesh router needs, and the way back. A key is a path under /proc/sys/net. */
import { writeFileSync } from 'node:fs';
import type { Family } from '../../../core/address.ts';
import { messageOf } from '../../../core/errors.ts';
import type { Log } from '../log.ts';
import type { Undo } from './undo.ts';
import { readKernelValue } from './value.ts';

export interface SysctlNeeds {
  /** Every interface of the machine. */
  readonly devices: readonly string[];
  readonly meshDevices: readonly string[];
  readonly families: readonly Family[];
  readonly forwards: boolean;
  /** IPv4 otherwise drops all that a neighbor sends from an address of this machine. */
  readonly hearsOwnAddresses: boolean;
  readonly importsRoutes: boolean;
}

const ROOT = '/proc/sys/net';

const read = (key: string): string | undefined => readKernelValue(`${ROOT}/${key}`);

export class Sysctls {
  readonly #earlier = new Map<string, string>();
  readonly #note: (earlier: Undo['sysctls']) => void;
  readonly #log: Log;

  /** `note` is called before each change. */
  constructor(note: (earlier: Undo['sysctls']) => void, log: Log) {
    this.#note = note;
    this.#log = log;
  }

  apply(needs: SysctlNeeds): void {
    for (const key of this.#earlier.keys()) if (read(key) === undefined) this.#earlier.delete(key);
    if (needs.families.includes('ipv4')) this.#acceptAnySource(needs);
    if (!needs.forwards) return;
    if (needs.families.includes('ipv4')) this.#forwardIpv4(needs);
    if (needs.families.includes('ipv6')) this.#forwardIpv6(needs);
    if (needs.importsRoutes) this.#ignoreDeadUplinks(needs);
  }

  /** Also what an earlier run has `left`. Returns what could not be restored. */
  restore(left: Undo['sysctls'] = []): Undo['sysctls'] {
    for (const [key, value] of left) this.#earlier.set(key, value);
    for (const key of this.#earlier.keys()) this.#putBack(key);
    return [...this.#earlier];
  }

  /** A new neighbor has no route yet, and a mesh's paths are not symmetric. The greater of `all` and its own counts. */
  #acceptAnySource({ devices, meshDevices, hearsOwnAddresses }: SysctlNeeds): void {
    const all = 'ipv4/conf/all/rp_filter';
    const floor = Number(this.#earlier.get(all) ?? read(all));
    for (const name of devices) {
      const key = `ipv4/conf/${name}/rp_filter`;
      if (meshDevices.includes(name)) this.#set(key, '0');
      else if (Number(read(key)) < floor) this.#set(key, `${floor}`);
    }
    this.#set(all, '0');
    for (const name of hearsOwnAddresses ? meshDevices : []) this.#set(`ipv4/conf/${name}/accept_local`, '1');
  }

  /** A packet often leaves by the radio that it came in on, to a router that its sender cannot hear. */
  #forwardIpv4({ devices, meshDevices }: SysctlNeeds): void {
    this.#set('ipv4/conf/all/forwarding', '1', [...forwardingKeys('ipv4', devices), 'ipv4/conf/all/accept_redirects']);
    this.#set('ipv4/conf/all/send_redirects', '0');
    for (const name of meshDevices) {
      this.#set(`ipv4/conf/${name}/forwarding`, '1');
      this.#set(`ipv4/conf/${name}/send_redirects`, '0');
      this.#set(`ipv4/conf/${name}/accept_redirects`, '0');
    }
  }

  #forwardIpv6({ devices, meshDevices }: SysctlNeeds): void {
    const all = 'ipv6/conf/all/forwarding';
    // Forwarding makes the kernel drop the default route that an uplink has learned, unless accept_ra is 2.
    for (const name of (this.#earlier.get(all) ?? read(all)) === '0' ? devices : []) {
      const [key, forwarding] = [`ipv6/conf/${name}/accept_ra`, `ipv6/conf/${name}/forwarding`];
      // A device that came after the start forwards only because the default has been changed.
      const before = this.#earlier.get(forwarding) ?? this.#earlier.get('ipv6/conf/default/forwarding');
      if (meshDevices.includes(name)) this.#putBack(key);
      else if (read(key) === '1' && (before ?? read(forwarding)) === '0') this.#set(key, '2');
    }
    this.#set(all, '1', forwardingKeys('ipv6', devices));
  }

  /** A route without a carrier is no longer imported, but the kernel would still prefer it to another gateway's. */
  #ignoreDeadUplinks({ devices, meshDevices, families }: SysctlNeeds): void {
    for (const name of devices) {
      for (const key of families.map((family) => `${family}/conf/${name}/ignore_routes_with_linkdown`)) {
        if (meshDevices.includes(name)) this.#putBack(key);
        else this.#set(key, '1');
      }
    }
  }

  /** `sideEffects` are the keys that the kernel changes along with `key`. */
  #set(key: string, value: string, sideEffects: readonly string[] = []): void {
    if ((read(key) ?? value) === value) return;
    const count = this.#earlier.size;
    for (const one of [key, ...sideEffects]) {
      const earlier = this.#earlier.get(one) ?? read(one);
      if (earlier !== undefined) this.#earlier.set(one, earlier);
    }
    if (this.#earlier.size > count) this.#note([...this.#earlier]);
    this.#write(key, value);
  }

  /** The earlier value is kept for as long as the kernel refuses it. */
  #putBack(key: string): void {
    const value = this.#earlier.get(key);
    if (value === undefined) return;
    if ((read(key) ?? value) === value || this.#write(key, value)) this.#earlier.delete(key);
  }

  #write(key: string, value: string): boolean {
    try {
      writeFileSync(`${ROOT}/${key}`, value);
      this.#log.write('debug', 'sysctl', { key, value });
      return true;
    } catch (error) {
      this.#log.remind('warn', 'cannot set a sysctl; set it by hand', { key, value, cause: messageOf(error) });
      return false;
    }
  }
}

function forwardingKeys(family: Family, devices: readonly string[]): string[] {
  return ['default', ...devices].map((name) => `${family}/conf/${name}/forwarding`);
}
