/** A router's Neighbor Set, and what its change counters tell of the time between two readings. */
import { Address } from '../../../core/address.ts';
import * as nhdp from '../../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../../mibs/olsrv2/index.ts';
import { walkRows } from '../../../snmp/client/read.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import type { NeighborState } from '../../http/api.ts';
import { type LinkReading, NO_READING } from '../../store/mesh/sightings.ts';
import { LINK_COLUMNS, linkReadingOf, RUNG } from '../neighbor-table.ts';
import type { Loss, NeighborReport } from '../observation.ts';
import { increase } from './pulse.ts';

const COLUMNS = {
  symmetric: nhdp.nhdpNibNeighborSetNSymmetric,
  changes: nhdp.nhdpDiscNeighborNibNeighborSetChanges,
  madeTicks: nhdp.nhdpDiscNeighborNibNeighborSetUpTime,
  originator: olsrv2.olsrv2NibNeighborSetNOrigIpAddr,
  ...LINK_COLUMNS,
};

/** A bound on what one counter can make the NMS store. */
const MOST_LOSSES_PER_POLL = 100;

export interface NeighborReading {
  /** Its nhdpDiscRouterIndex. */
  readonly index: number;
  readonly address: string;
  readonly state: NeighborState;
  readonly changes?: number;
  /** When its latest Neighbor Tuple was made. */
  readonly madeTicks?: number;
  readonly link: LinkReading;
}

/** A neighbor that is down has counters but no address any more, so `earlier` supplies that. */
export async function readNeighbors(
  target: SnmpTarget,
  earlier: readonly NeighborReading[],
): Promise<NeighborReading[]> {
  const known = new Map(earlier.map(({ index, address }) => [index, address]));
  const rows = await walkRows(target, COLUMNS, { maxRepetitions: Math.max(4, earlier.length + 2), maxRows: 5000 });
  const readings = new Map<string, NeighborReading>();
  for (const {
    index: [index = 0],
    symmetric,
    originator,
    changes,
    madeTicks,
    ...columns
  } of rows) {
    const address = originator?.octets.some(Boolean) ? `${originator}` : known.get(index);
    const state = symmetric === undefined ? 'down' : symmetric ? 'symmetric' : 'asymmetric';
    if (address === undefined || RUNG[state] < RUNG[readings.get(address)?.state ?? 'down']) continue;
    readings.set(address, { index, address, state, changes, madeTicks, link: linkReadingOf(columns) });
  }
  return [...readings.values()];
}

export interface Span {
  readonly fromMs: number;
  readonly toMs: number;
  /** Whether the agent's counters ran on from one reading to the other. */
  readonly sameRun: boolean;
}

export function compareNeighbors(
  earlier: readonly NeighborReading[],
  later: readonly NeighborReading[],
  span: Span,
): NeighborReport[] {
  const before = new Map(earlier.map((reading) => [reading.address, reading]));
  const present = new Set(later.map(({ address }) => address));
  const gone = earlier
    .filter(({ address }) => !present.has(address))
    .map((old): NeighborReading => ({ ...old, state: 'down', link: NO_READING }));
  return [...later, ...gone].map((reading) => {
    const old = before.get(reading.address);
    const { state, link } = reading;
    const losses = lossesBetween(old, reading, span);
    const wasSymmetric = old?.state === 'symmetric';
    return { address: Address.parse(reading.address), state, wasSymmetric, losses, ...link };
  });
}

function lossesBetween(before: NeighborReading | undefined, after: NeighborReading, span: Span): Loss[] {
  if (!before) return [];
  const remade = before.index !== after.index || before.madeTicks !== after.madeTicks;
  const visible = before.state === 'symmetric' && after.state !== 'symmetric';
  const hidden = span.sameRun ? hiddenLosses(before, after, remade) : 0;
  const count = Math.min(MOST_LOSSES_PER_POLL, hidden + Number(visible));
  const { fromMs, toMs } = span;
  return Array.from({ length: count }, (_, position): Loss => {
    const lasting = visible && position === count - 1;
    const lostMs = Math.ceil(fromMs + ((toMs - fromMs) * (position + 0.5)) / count);
    const state = lasting ? (after.state as Loss['state']) : remade ? 'down' : 'asymmetric';
    return { state, lostMs, earliestMs: fromMs, latestMs: toMs, overByMs: lasting ? null : toMs, cause: 'unknown' };
  });
}

/**
 * The least number of further losses that explains the changes which the two states do not. A loss and its repair take
 * two changes if the tuple stays, and four if it is removed and made anew.
 */
function hiddenLosses(before: NeighborReading, after: NeighborReading, remade: boolean): number {
  const stayed = before.state === 'symmetric' && after.state === 'symmetric';
  const least = Number(stayed && remade);
  const changes = before.index === after.index ? increase(before.changes, after.changes) : null;
  if (changes === null) return least;
  const surplus = changes - Math.abs(RUNG[after.state] - RUNG[before.state]);
  if (!remade) return Math.max(0, Math.floor(surplus / 2));
  // Otherwise two of the changes may be a tuple that came and went without ever being symmetric.
  return Math.max(least, Math.floor((stayed ? surplus + 2 : surplus) / 4));
}
