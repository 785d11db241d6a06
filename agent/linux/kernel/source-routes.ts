/** What routing by source has to know of the kernel. */
import { Address } from '../../../core/address.ts';
import { runIpBatch } from './ip.ts';
import { type KernelRoute, listIpv6Routes, type RouteMark, routeCommand, targetOf } from './route-text.ts';

/** From the range for packets that are to be discarded (RFC 6666). */
const NOWHERE = Address.parse('100::181');

/** Why the kernel takes no `from` routes, as one without CONFIG_IPV6_SUBTREES does not. Undefined if it does. */
export async function findSourceRouteFault(mark: RouteMark): Promise<string | undefined> {
  const probe = { ...mark, target: `unreachable ${targetOf(NOWHERE, NOWHERE)}`, path: '' };
  return (await runIpBatch([routeCommand('replace', probe), routeCommand('delete', probe)])).get(0);
}

/** The plain IPv6 routes that others have in our table. They are read only while a `from` route could hide one. */
export class OthersRoutes {
  readonly #mark: RouteMark;
  #destinations: Promise<Set<Address>> | undefined;

  constructor(mark: RouteMark) {
    this.#mark = mark;
  }

  destinations(): Promise<ReadonlySet<Address>> {
    this.#destinations ??= listIpv6Routes().then(
      (routes) => new Set(routes.filter((route) => this.includes(route)).map(({ destination }) => destination)),
      (error) => {
        this.forget();
        throw error;
      },
    );
    return this.#destinations;
  }

  includes({ destination, from, table, protocol }: KernelRoute): boolean {
    return destination.family === 'ipv6' && !from && table === this.#mark.table && protocol !== this.#mark.protocol;
  }

  /** True if they had been read. */
  forget(): boolean {
    const wasRead = this.#destinations !== undefined;
    this.#destinations = undefined;
    return wasRead;
  }
}
