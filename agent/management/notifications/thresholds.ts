/** The four standard notifications that say that something happens too often. */
import { interfaceParameters } from '../../../core/parameters.ts';
import type { Scalar } from '../../../mibs/define.ts';
import { meshwardenNotifyQuietHellos } from '../../../mibs/meshwarden/index.ts';
import * as nhdp from '../../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../../mibs/olsrv2/index.ts';
import { varbindOf } from '../../../snmp/typed.ts';
import type { NeighborState } from '../../nhdp/tuples.ts';
import { serveSetting, settingOf } from '../configuration/scalars.ts';
import type { Context } from '../context.ts';
import type { Directory } from '../neighbors/directory.ts';
import type { TwoHopState } from '../neighbors/records.ts';
import type { Performance } from '../performance.ts';
import { RecentTimes } from './recent-times.ts';
import { nameOfInterface, type Sender } from './sender.ts';

export function watchNeighborChanges(
  context: Context,
  sender: Sender,
  directory: Directory,
  performance: Performance,
): void {
  let neighborState: NeighborState = 'down';
  let twoHopState: TwoHopState = 'down';
  context.tree.scalar(nhdp.nhdpNbrState, () => neighborState);
  context.tree.scalar(nhdp.nhdp2HopNbrState, () => twoHopState);
  const isSettled = (ifIndex: number): boolean => {
    const run = performance.interfaces.get(ifIndex);
    return run !== undefined && isPastStart(context, run.startedMs, run.iface.name);
  };

  const neighbors = threshold(context, nhdp.nhdpNbrStateChangeThreshold, nhdp.nhdpNbrStateChangeWindow);
  directory.neighborChanged.on(({ history }, _previous, _cause, { iface }) => {
    neighborState = history.tuple.state;
    if (!isSettled(iface.index) || !neighbors()) return;
    sender.send(nhdp.nhdpNbrStateChange, [nameOfInterface(iface), varbindOf(nhdp.nhdpNbrState, [0], neighborState)]);
  });

  const twoHops = threshold(context, nhdp.nhdp2HopNbrStateChangeThreshold, nhdp.nhdp2HopNbrStateChangeWindow);
  directory.twoHopChanged.on((state, { iface }) => {
    twoHopState = state;
    if (!isSettled(iface.index) || !twoHops()) return;
    sender.send(nhdp.nhdp2HopNbrStateChange, [nameOfInterface(iface), varbindOf(nhdp.nhdp2HopNbrState, [0], state)]);
  });
}

/** `performance` listens first, so its counts include the recalculation that is being told of. */
export function watchRecalculations(context: Context, sender: Sender, performance: Performance): void {
  const { routesRecalculated, mprsRecalculated } = context.router.olsrv2Events;
  const isSettled = (): boolean => {
    const [first] = performance.interfaces.values();
    return first !== undefined && isPastStart(context, performance.nhdpStartedMs, first.iface.name);
  };

  const routes = threshold(
    context,
    olsrv2.olsrv2RoutingSetRecalculationCountThreshold,
    olsrv2.olsrv2RoutingSetRecalculationCountWindow,
  );
  routesRecalculated.on(() => {
    if (!isSettled() || !routes()) return;
    sender.sendFromRouter(olsrv2.olsrv2RoutingSetRecalculationCountChange, [
      varbindOf(olsrv2.olsrv2RoutingSetRecalculationCount, [0], performance.routeRecalculations),
    ]);
  });

  const mprs = threshold(
    context,
    olsrv2.olsrv2MPRSetRecalculationCountThreshold,
    olsrv2.olsrv2MPRSetRecalculationCountWindow,
  );
  mprsRecalculated.on(() => {
    if (!isSettled() || !mprs()) return;
    sender.sendFromRouter(olsrv2.olsrv2MPRSetRecalculationCountChange, [
      varbindOf(olsrv2.olsrv2MPRSetRecalculationCount, [0], performance.mprRecalculations),
    ]);
  });
}

/** Serves the two objects. The function counts one occurrence and says whether to notify: at most once in a window. */
function threshold(context: Context, most: Scalar<number>, windowTicks: Scalar<number>): () => boolean {
  const occurrences = new RecentTimes();
  let notifiedMs = -Infinity;
  serveSetting(context, most);
  serveSetting(context, windowTicks);
  return () => {
    const { settings } = context.configuration;
    const nowMs = context.clock.now();
    const sinceMs = nowMs - 10 * settingOf(settings, windowTicks);
    occurrences.add(nowMs);
    if (notifiedMs > sinceMs || !occurrences.hasAtLeast(settingOf(settings, most) + 1, sinceMs)) return false;
    notifiedMs = nowMs;
    return true;
  };
}

/** RFC 7939 §5.1.3.1. */
function isPastStart({ clock, configuration }: Context, startedMs: number, interfaceName: string): boolean {
  const { helloIntervalMs } = interfaceParameters(configuration.current.parameters, interfaceName);
  return clock.now() >= startedMs + settingOf(configuration.settings, meshwardenNotifyQuietHellos) * helloIntervalMs;
}
