/** The one request that every poll makes: uptime and counters. */
import type { Clock } from '../../../core/clock.ts';
import * as nhdp from '../../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../../mibs/olsrv2/index.ts';
import { sysUpTime } from '../../../mibs/snmpv2.ts';
import { getValues } from '../../../snmp/client/read.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import type { CountName } from '../../store/history/history.ts';
import { UnusableAnswer } from '../observation.ts';

const SCALARS = {
  upTicks: sysUpTime,
  originator: olsrv2.olsrv2OrigIpAddr,
  neighborChanges: nhdp.nhdpNibNeighborSetChanges,
  routeRecalculations: olsrv2.olsrv2RoutingSetRecalculationCount,
  mprRecalculations: olsrv2.olsrv2MPRSetRecalculationCount,
};
const PER_INTERFACE = {
  helloIntervalMs: nhdp.nhdpHelloInterval,
  discontinuityTicks: nhdp.nhdpIfPerfCounterDiscontinuityTime,
  periodicHellos: nhdp.nhdpIfHelloMessagePeriodicXmits,
  triggeredHellos: nhdp.nhdpIfHelloMessageTriggeredXmits,
  periodicTcs: olsrv2.olsrv2IfTcMessagePeriodicXmits,
  triggeredTcs: olsrv2.olsrv2IfTcMessageTriggeredXmits,
  forwardedTcs: olsrv2.olsrv2IfTcMessageForwardedXmits,
};

/** How far uptime and wall time may drift apart between two polls, besides 1% for the clocks' rates. */
const SLACK_MS = 30_000;

export interface InterfacePulse extends Partial<Record<keyof typeof PER_INTERFACE, number>> {
  readonly index: number;
}

export interface Engine {
  readonly engineId: string | null;
  readonly engineBoots: number | null;
}

export interface Pulse extends Engine {
  readonly atMs: number;
  readonly upTicks: number;
  readonly originator: string;
  readonly neighborChanges?: number;
  readonly routeRecalculations?: number;
  readonly mprRecalculations?: number;
  readonly interfaces: readonly InterfacePulse[];
}

export async function readPulse(target: SnmpTarget, ifIndexes: readonly number[], clock: Clock): Promise<Pulse> {
  const indexes = ifIndexes.map((index) => [index]);
  const { upTicks, originator, rows, ...counters } = await getValues(target, SCALARS, PER_INTERFACE, indexes);
  if (upTicks === undefined || !originator?.octets.some(Boolean)) {
    throw new UnusableAnswer(
      'It answers SNMP, but does not show OLSRv2-MIB to this user, or has no originator address.',
    );
  }
  return {
    atMs: clock.wallTime(),
    upTicks,
    originator: `${originator}`,
    ...engineOf(target),
    ...counters,
    interfaces: rows.map((row) => ({ ...row, index: row.index[0] as number })),
  };
}

export function engineOf({ engine }: SnmpTarget): Engine {
  return { engineId: engine ? Buffer.from(engine.id).toString('hex') : null, engineBoots: engine?.boots ?? null };
}

/** Whether both come from one run of one agent. sysUpTime wraps after 497 days, which is no restart. */
export function isSameRun(before: Pulse, after: Pulse): boolean {
  if (before.engineId !== after.engineId || before.engineBoots !== after.engineBoots) return false;
  const elapsedMs = after.atMs - before.atMs;
  const slackMs = SLACK_MS + elapsedMs / 100;
  const advanceMs = ((after.upTicks - before.upTicks) >>> 0) * 10;
  return after.upTicks < before.upTicks ? Math.abs(advanceMs - elapsedMs) <= slackMs : advanceMs >= elapsedMs - slackMs;
}

/** How often the agent has started, given that the two are of different runs. */
export function restartsBetween(before: Engine, after: Engine): number {
  return before.engineId === after.engineId ? Math.max(1, (after.engineBoots ?? 0) - (before.engineBoots ?? 0)) : 1;
}

/** How far a Counter32 has moved, across a wrap too. Null if it is missing or was set back. */
export function increase(before: number | undefined, after: number | undefined): number | null {
  if (before === undefined || after === undefined) return null;
  const difference = (after - before) | 0;
  return difference < 0 ? null : difference;
}

/** Between two pulses of one run. A count over the interfaces is null unless each of them kept counting. */
export function countsBetween(before: Pulse, after: Pulse): Record<CountName, number | null> {
  const counting = ({ interfaces }: Pulse): InterfacePulse[] =>
    interfaces.filter(({ periodicHellos }) => periodicHellos !== undefined);
  const [earlier, later] = [counting(before), counting(after)];
  const overInterfaces = (name: CountName & keyof InterfacePulse): number | null => {
    if (earlier.length !== later.length || later.length === 0) return null;
    let total: number | null = null;
    for (const [position, now] of later.entries()) {
      const then = earlier[position] as InterfacePulse;
      if (then.index !== now.index || then.discontinuityTicks !== now.discontinuityTicks) return null;
      // An interface may run NHDP without OLSRv2.
      if (then[name] === undefined && now[name] === undefined) continue;
      const count = increase(then[name], now[name]);
      if (count === null) return null;
      total = (total ?? 0) + count;
    }
    return total;
  };
  return {
    periodicHellos: overInterfaces('periodicHellos'),
    triggeredHellos: overInterfaces('triggeredHellos'),
    periodicTcs: overInterfaces('periodicTcs'),
    triggeredTcs: overInterfaces('triggeredTcs'),
    forwardedTcs: overInterfaces('forwardedTcs'),
    neighborChanges: increase(before.neighborChanges, after.neighborChanges),
    routeRecalculations: increase(before.routeRecalculations, after.routeRecalculations),
    mprRecalculations: increase(before.mprRecalculations, after.mprRecalculations),
  };
}
