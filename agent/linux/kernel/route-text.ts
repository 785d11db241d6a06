/** Routes as `ip route` prints and takes them. */
import { Address } from '../../../core/address.ts';
import { runIp, runIpBatch } from './ip.ts';

export const MAIN_TABLE = 254;
/** That of a route added by hand, which `ip` does not print. */
const BOOT_PROTOCOL = 3;

/** What marks a route as ours. */
export interface RouteMark {
  readonly table: number;
  readonly protocol: number;
  readonly metric: number;
}

export interface KernelRoute extends RouteMark {
  readonly destination: Address;
  /** The sources that it is for, unless it is for all. */
  readonly from: Address | undefined;
  readonly target: Target;
  readonly path: Path;
  /** It is no blackhole or the like, and has a next hop whose link is up. */
  readonly delivers: boolean;
}

/** The words that say which packets are meant: `fd00:50::/64 from fd00:bb::/48`. */
export type Target = string;

export function targetOf(destination: Address, from?: Address): Target {
  return from ? `${destination} from ${from}` : `${destination}`;
}

/** The words that say where packets go: `via 10.1.0.2 dev wlan0 onlink src 10.0.0.1`. */
export type Path = string;

/** `onlink`, because an address never implies an on-link prefix (RFC 5889). */
export function pathOf(device: string, via: Address | undefined, source: Address | undefined): Path {
  return (via ? `via ${via} dev ${device} onlink` : `dev ${device}`) + (source ? ` src ${source}` : '');
}

export function routeCommand(
  verb: 'add' | 'replace' | 'delete',
  route: RouteMark & Pick<KernelRoute, 'target' | 'path'>,
): string {
  const { target, table, protocol, metric, path } = route;
  return `route ${verb} ${target} table ${table} protocol ${protocol} metric ${metric} ${path}`;
}

/** `known` is what the listing was filtered by, which `ip` leaves out of its lines. */
export function parseRoute(line: string, known: Partial<RouteMark> = {}): KernelRoute | undefined {
  // Any type but unicast comes first, as a number.
  const untyped = line.replace(/^\d+ /, '');
  const [first = '', ...words] = untyped.split(/\s+/);
  const values = new Map<string, string>();
  for (let at = 0; at < words.length; at++) {
    const word = words[at] as string;
    if (/^(from|via|dev|src|table|proto|metric|pref)$/.test(word)) values.set(word, words[++at] ?? '');
  }
  // Only IPv6 routes have a router preference.
  const everything = values.has('pref') ? '::/0' : '0.0.0.0/0';
  const destination = Address.tryParse(first === 'default' ? everything : first);
  if (!destination) return undefined;
  const device = values.get('dev');
  const addressAt = (word: string): Address | undefined => Address.tryParse(values.get(word) ?? '');
  const from = addressAt('from');
  const [whole = '', ...nextHops] = untyped.split('\tnexthop ');
  const isUp = (nextHop: string): boolean => !/ (dead|linkdown)( |$)/.test(nextHop);
  return {
    destination,
    from,
    target: targetOf(destination, from),
    delivers: untyped === line && (nextHops.length > 0 ? nextHops.some(isUp) : isUp(whole)),
    table: Number(values.get('table') ?? MAIN_TABLE),
    protocol: Number(values.get('proto') ?? BOOT_PROTOCOL),
    metric: Number(values.get('metric') ?? 0),
    path: device ? pathOf(device, addressAt('via'), addressAt('src')) : '',
    ...known,
  };
}

/** Both families' routes in `table` with one protocol or one metric. */
export async function listRoutes(table: number, key: 'protocol' | 'metric', value: number): Promise<KernelRoute[]> {
  // Asking for a table that has never had a route is an error.
  return (await listAllRoutes(key, value)).filter((route) => route.table === table);
}

/** Likewise, in every table. */
export async function listAllRoutes(key: 'protocol' | 'metric', value: number): Promise<KernelRoute[]> {
  const text = await runIp('-Numeric', '-oneline', 'route', 'show', 'table', 'all', key, `${value}`);
  return text.split('\n').flatMap((line) => parseRoute(line, { [key]: value }) ?? []);
}

export async function listIpv6Routes(): Promise<KernelRoute[]> {
  const text = await runIp('-6', '-Numeric', '-oneline', 'route', 'show', 'table', 'all');
  return text.split('\n').flatMap((line) => parseRoute(line) ?? []);
}

/** Deletes every route of the protocol in the table, and returns how many there were. */
export async function clearRoutes({ table, protocol }: RouteMark): Promise<number> {
  const routes = await listRoutes(table, 'protocol', protocol);
  const [cause] = (await runIpBatch(routes.map((route) => routeCommand('delete', route)))).values();
  if (cause && (await listRoutes(table, 'protocol', protocol)).length > 0) throw new Error(cause);
  return routes.length;
}
