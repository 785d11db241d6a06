/** Counts the router's messages on each MANET interface, in both families together, and its calculations. */
import * as nhdp from '../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../mibs/olsrv2/index.ts';
import { listedRows, type RowSource } from '../../snmp/tree/rows.ts';
import type { RouterConfig, RouterInterface } from '../router.ts';
import type { Context } from './context.ts';

class Traffic {
  periodic = 0;
  triggered = 0;
  forwarded = 0;
  sentOctets = 0;
  received = 0;
  receivedOctets = 0;

  get sent(): number {
    return this.periodic + this.triggered + this.forwarded;
  }

  countSent(kind: 'periodic' | 'triggered' | 'forwarded', octets: number): void {
    this[kind]++;
    this.sentOctets += octets;
  }

  countReceived(octets: number): void {
    this.received++;
    this.receivedOctets += octets;
  }
}

/** It lasts for as long as NHDP runs on the interface. */
interface InterfaceRun {
  readonly iface: RouterInterface;
  readonly startedMs: number;
  readonly hellos: Traffic;
  readonly tcs: Traffic;
  readonly listed: { symmetric: number; heard: number; lost: number; selectors: number };
}

export class Performance {
  /** By ifIndex. */
  interfaces: ReadonlyMap<number, InterfaceRun> = new Map();
  nhdpStartedMs = -Infinity;
  routeRecalculations = 0;
  mprRecalculations = 0;

  constructor({ router, clock }: Context) {
    const { nhdpEvents, olsrv2Events } = router;
    router.configured.on((config) => this.#follow(config, clock.now()));
    nhdpEvents.helloSent.on(({ iface, triggered, octets, symmetric, heard, lost }) => {
      const run = this.interfaces.get(iface.index);
      if (!run) return;
      run.hellos.countSent(triggered ? 'triggered' : 'periodic', octets);
      run.listed.symmetric += symmetric;
      run.listed.heard += heard;
      run.listed.lost += lost;
    });
    olsrv2Events.tcSent.on(({ iface, kind, octets, selectors }) => {
      const run = this.interfaces.get(iface.index);
      if (!run) return;
      run.tcs.countSent(kind, octets);
      run.listed.selectors += selectors;
    });
    nhdpEvents.helloReceived.on(({ iface }, octets) => this.interfaces.get(iface.index)?.hellos.countReceived(octets));
    olsrv2Events.tcReceived.on((iface, octets) => this.interfaces.get(iface.index)?.tcs.countReceived(octets));
    olsrv2Events.routesRecalculated.on(() => this.routeRecalculations++);
    olsrv2Events.mprsRecalculated.on(() => this.mprRecalculations++);
  }

  #follow(config: RouterConfig, nowMs: number): void {
    const runs = new Map<number, InterfaceRun>();
    for (const iface of config.interfaces.filter(({ manet }) => manet)) {
      const listed = { symmetric: 0, heard: 0, lost: 0, selectors: 0 };
      const fresh = { startedMs: nowMs, hellos: new Traffic(), tcs: new Traffic(), listed };
      runs.set(iface.index, { ...(this.interfaces.get(iface.index) ?? fresh), iface });
    }
    if (this.interfaces.size === 0 && runs.size > 0) this.nhdpStartedMs = nowMs;
    this.interfaces = runs;
  }
}

export function servePerformance({ tree, upTime }: Context, performance: Performance): void {
  const rowsOf = (isListed: (iface: RouterInterface) => boolean): RowSource<InterfaceRun> =>
    listedRows(
      nhdp.nhdpInterfacePerfTable,
      () => [...performance.interfaces.values()].filter(({ iface }) => isListed(iface)),
      ({ iface }) => [iface.index],
      () => performance.interfaces,
    );
  const rows = rowsOf(() => true);
  const started = ({ startedMs }: InterfaceRun): number => upTime.stamp(startedMs);
  tree.scalar(nhdp.nhdpUpTime, () => upTime.stamp(performance.nhdpStartedMs));
  tree.table(nhdp.nhdpInterfaceStateTable, { rows, columns: { nhdpIfStateUpTime: started } });
  tree.table(nhdp.nhdpInterfacePerfTable, {
    rows,
    columns: {
      nhdpIfHelloMessageXmits: ({ hellos }) => hellos.sent,
      nhdpIfHelloMessageRecvd: ({ hellos }) => hellos.received,
      nhdpIfHelloMessageXmitAccumulatedSize: ({ hellos }) => BigInt(hellos.sentOctets),
      nhdpIfHelloMessageRecvdAccumulatedSize: ({ hellos }) => BigInt(hellos.receivedOctets),
      nhdpIfHelloMessageTriggeredXmits: ({ hellos }) => hellos.triggered,
      nhdpIfHelloMessagePeriodicXmits: ({ hellos }) => hellos.periodic,
      nhdpIfHelloMessageXmitAccumulatedSymmetricNeighborCount: ({ listed }) => listed.symmetric,
      nhdpIfHelloMessageXmitAccumulatedHeardNeighborCount: ({ listed }) => listed.heard,
      nhdpIfHelloMessageXmitAccumulatedLostNeighborCount: ({ listed }) => listed.lost,
      nhdpIfPerfCounterDiscontinuityTime: started,
    },
  });
  tree.table(olsrv2.olsrv2InterfacePerfTable, {
    rows: rowsOf((iface) => iface.olsrv2 !== false),
    columns: {
      olsrv2IfTcMessageXmits: ({ tcs }) => tcs.sent,
      olsrv2IfTcMessageRecvd: ({ tcs }) => tcs.received,
      olsrv2IfTcMessageXmitAccumulatedSize: ({ tcs }) => BigInt(tcs.sentOctets),
      olsrv2IfTcMessageRecvdAccumulatedSize: ({ tcs }) => BigInt(tcs.receivedOctets),
      olsrv2IfTcMessageTriggeredXmits: ({ tcs }) => tcs.triggered,
      olsrv2IfTcMessagePeriodicXmits: ({ tcs }) => tcs.periodic,
      olsrv2IfTcMessageForwardedXmits: ({ tcs }) => tcs.forwarded,
      olsrv2IfTcMessageXmitAccumulatedMPRSelectorCount: ({ listed }) => listed.selectors,
    },
  });
  tree.scalar(olsrv2.olsrv2RoutingSetRecalculationCount, () => performance.routeRecalculations);
  tree.scalar(olsrv2.olsrv2MPRSetRecalculationCount, () => performance.mprRecalculations);
}
