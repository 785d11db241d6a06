/** Turns the router's events into the records that the derived objects of Herberg's thesis, §9.8.2, are made from. */
import { interfaceParameters, routerParameters } from '../../../core/parameters.ts';
import type { RouterEvent } from '../../../mibs/report/events.ts';
import type { ManetInterface } from '../../nhdp/tuples.ts';
import type { Router, RouterConfig } from '../../router.ts';
import { recordLinkChanges, recordNeighbors } from './neighbor-events.ts';
import { recordTwoHops } from './two-hop-events.ts';

export interface EventSink {
  record(event: RouterEvent): void;
}

/** To be called before the router has heard anyone. */
export function recordRouter(router: Router, sink: EventSink): void {
  recordMessages(router, sink); // §9.8.2.1
  recordNeighbors(router, sink); // §9.8.2.2 and §9.8.2.3
  recordLinkChanges(router, sink); // §9.8.2.5
  recordTwoHops(router, sink); // §9.8.2.4 and §9.8.2.6
  router.olsrv2Events.mprsRecalculated.on((family) => sink.record({ kind: 'mprs', family })); // §9.8.2.7
  router.olsrv2Events.routesRecalculated.on((family) => sink.record({ kind: 'routes', family }));
  router.configured.on((config, previous) => {
    if (previous.originators.length > 0) recordParameters(previous, config, sink);
  });
}

/** The parts of a message that had to be split are one event, and so are a TC's copies on several interfaces. */
function recordMessages(router: Router, sink: EventSink): void {
  router.nhdpEvents.helloSent.on(({ iface: { family, index }, triggered, part }) => {
    if (part === 0) sink.record({ kind: 'hello', family, ifIndex: index, triggered });
  });
  router.olsrv2Events.tcSent.on(({ iface, kind, part }) => {
    if (kind === 'forwarded' || part > 0 || !isFirstWithOlsrv2(router, iface)) return;
    sink.record({ kind: 'tc', family: iface.family, triggered: kind === 'triggered' });
  });
}

function isFirstWithOlsrv2({ config, stacks }: Router, iface: ManetInterface): boolean {
  const running = stacks[iface.family].nhdp.interfaces;
  return config.interfaces.find(({ index, olsrv2 }) => olsrv2 !== false && running.has(index))?.index === iface.index;
}

function recordParameters(previous: RouterConfig, config: RouterConfig, sink: EventSink): void {
  const before = parametersByInterface(previous);
  for (const [ifIndex, parameters] of parametersByInterface(config)) {
    for (const [name, to] of parameters) {
      const from = before.get(ifIndex)?.get(name) ?? to;
      if (from !== to) sink.record({ kind: 'parameter', name, ifIndex, from, to });
    }
  }
}

/** Those of the whole router are under index 0. Names are those that users know, without the unit. */
function parametersByInterface({ interfaces, parameters }: RouterConfig): Map<number, Map<string, number>> {
  const numbers = (values: object): Map<string, number> =>
    new Map(Object.entries(values).map(([name, value]) => [name.replace(/Ms$/, ''), Number(value)]));
  const manet = interfaces.filter((iface) => iface.manet);
  const names = manet.map(({ name }) => name);
  return new Map([
    ...manet.map(({ index, name }) => [index, numbers(interfaceParameters(parameters, name))] as const),
    [0, numbers(routerParameters(parameters, names))],
  ]);
}
