/** A router's neighbors: their states from its records, and the rest from its tables. */
import { Address } from '../../../core/address.ts';
import * as meshwarden from '../../../mibs/meshwarden/index.ts';
import { olsrv2NibNeighborSetNOrigIpAddr } from '../../../mibs/olsrv2/index.ts';
import { walkRows } from '../../../snmp/client/read.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import type { NeighborState } from '../../http/api.ts';
import type { LinkReading } from '../../store/mesh/sightings.ts';
import { LINK_COLUMNS, linkReadingOf, RUNG } from '../neighbor-table.ts';
import type { EventLog, NeighborStep, NeighborStory, Observation } from '../observation.ts';

/** By address. Those that are down are left out. */
export type NeighborStates = Readonly<Record<string, NeighborState>>;

export interface NeighborTable {
  readonly rows: ReadonlyMap<Address, { readonly state: NeighborState; readonly reading: LinkReading }>;
  readonly aliases: NonNullable<Observation['aliases']>;
}

const NEIGHBOR = {
  name: meshwarden.meshwardenNeighborAddr,
  state: meshwarden.meshwardenNeighborState,
  originator: olsrv2NibNeighborSetNOrigIpAddr,
  ...LINK_COLUMNS,
};
const LINK = { quality: meshwarden.meshwardenLinkQuality, router: meshwarden.meshwardenLinkRouterIndex };

export async function readNeighborTable(target: SnmpTarget, expectedRows: number): Promise<NeighborTable> {
  const walk = { maxRepetitions: expectedRows + 1, maxRows: 5000 };
  const [neighbors, links] = await Promise.all([walkRows(target, NEIGHBOR, walk), walkRows(target, LINK, walk)]);
  const qualities = new Map<number | undefined, number>();
  for (const { router, quality } of links) {
    if (quality !== undefined) qualities.set(router, Math.max(quality / 1000, qualities.get(router) ?? 0));
  }
  const rows = new Map<Address, { state: NeighborState; reading: LinkReading }>();
  const aliases: { address: Address; alias: Address }[] = [];
  for (const { index, name, state = 'down', originator, ...columns } of neighbors) {
    if (!name?.octets.some(Boolean) || state === 'down') continue;
    if (originator?.octets.some(Boolean) && originator !== name) aliases.push({ address: name, alias: originator });
    if (RUNG[state] <= RUNG[rows.get(name)?.state ?? 'down']) continue;
    rows.set(name, { state, reading: linkReadingOf(columns, qualities.get(index[0])) });
  }
  return { rows, aliases };
}

/**
 * Where records were lost, the table has the last word. It must have been read before the log's last page: then a
 * neighbor with no record since `tableMs` is still as the table says.
 */
export function storiesOf(
  before: NeighborStates,
  log: EventLog,
  table: NeighborTable | undefined,
  repair?: { readonly sinceMs: number; readonly tableMs: number },
): NeighborStory[] {
  const steps = new Map<Address, NeighborStep[]>();
  for (const address of [...Object.keys(before).map(Address.parse), ...(table?.rows.keys() ?? [])])
    steps.set(address, []);
  for (const event of log.events) {
    if (event.kind !== 'neighbor') continue;
    const { neighbor, atMs, state, cause } = event;
    if (!steps.has(neighbor)) steps.set(neighbor, []);
    // A HELLO takes a neighbor straight to down, and for no cause, only when it gives that neighbor another name.
    const renamed = state === 'down' && cause === 'unknown';
    steps.get(neighbor)?.push({ earliestMs: atMs, atMs, state, cause: renamed ? null : cause });
  }
  return [...steps].map(([address, own]) => {
    const initial = before[`${address}`] ?? 'down';
    const { state = 'down', reading } = table?.rows.get(address) ?? {};
    const last = own.at(-1) ?? { atMs: -Infinity, state: initial };
    if (repair && last.atMs < repair.tableMs && last.state !== state) {
      own.push({ earliestMs: Math.max(last.atMs, repair.sinceMs), atMs: repair.tableMs, state, cause: 'unknown' });
    }
    return { address, initial, steps: own, reading };
  });
}

export function statesAfter(stories: readonly NeighborStory[]): NeighborStates {
  const states = stories.map(({ address, initial, steps }) => [`${address}`, steps.at(-1)?.state ?? initial] as const);
  return Object.fromEntries(states.filter(([, state]) => state !== 'down'));
}
