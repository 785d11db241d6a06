/** Routes as `ip route` prints and takes them. */
import { Address } from '../../../core/address.ts';
import { runIp, runIpBatch } from './ip.ts';

export const MAIN_TABLE = 254;

/** What marks a route as ours. */
export interface RouteMark {
  readonly table: number;
  readonly protocol: number;
  readonly metric: number;
}

export interface KernelRoute extends RouteMark {
  readonly destination: Address;
  readonly path: Path;
}

/** The words that say where packets go: `via 10.1.0.2 dev wlan0 onlink src 10.0.0.1`. */
export type Path = string;

/** `onlink`, because an address never implies an on-link prefix (RFC 5889). */
export function pathOf(device: string, via: Address | undefined, source: Address | undefined): Path {
  return (via ? `via ${via} dev ${device} onlink` : `dev ${device}`) + (source ? ` src ${source}` : '');
}

export function routeCommand(verb: 'add' | 'replace' | 'delete', route: KernelRoute): string {
  const { destination, table, protocol, metric, path } = route;
  return `route ${verb} ${destination} table ${table} protocol ${protocol} metric ${metric} ${path}`;
}

/** `known` is what the listing was filtered by, which `ip` leaves out of its lines. */
export function parseRoute(line: string, known: Partial<RouteMark> = {}): KernelRoute | undefined {
  const [first = '', ...words] = line.replace(/^\d+ /, '').split(/\s+/);
  const values = new Map<string, string>();
  for (let at = 0; at < words.length; at++) {
    const word = words[at] as string;
    if (/^(via|dev|src|table|proto|metric|pref)$/.test(word)) values.set(word, words[++at] ?? '');
  }
  // Only IPv6 routes have a router preference.
  const everything = values.has('pref') ? '::/0' : '0.0.0.0/0';
  const destination = Address.tryParse(first === 'default' ? everything : first);
  if (!destination) return undefined;
  const device = values.get('dev');
  const addressAt = (word: string): Address | undefined => Address.tryParse(values.get(word) ?? '');
  return {
    destination,
    table: Number(values.get('table') ?? MAIN_TABLE),
    protocol: Number(values.get('proto') ?? 0),
    metric: Number(values.get('metric') ?? 0),
    path: device ? pathOf(device, addressAt('via'), addressAt('src')) : '',
    ...known,
  };
}

/** Both families' routes in `table` with one protocol or one metric. */
export async function listRoutes(table: number, key: 'protocol' | 'metric', value: number): Promise<KernelRoute[]> {
  // Asking for a table that has never had a route is an error.
  const text = await runIp('-Numeric', '-oneline', 'route', 'show', 'table', 'all', key, `${value}`);
  const routes = text.split('\n').flatMap((line) => parseRoute(line, { [key]: value }) ?? []);
  return routes.filter((route) => route.table === table);
}

/** Deletes every route of the protocol in the table, and returns how many there were. */
export async function clearRoutes({ table, protocol }: RouteMark): Promise<number> {
  const routes = await listRoutes(table, 'protocol', protocol);
  const [cause] = (await runIpBatch(routes.map((route) => routeCommand('delete', route)))).values();
  if (cause && (await listRoutes(table, 'protocol', protocol)).length > 0) throw new Error(cause);
  return routes.length;
}
