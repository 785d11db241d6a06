/** REPORT-MIB's identity, branches and conventions. */
import { type Branch, branch, experimental, moduleIdentity } from '../define.ts';
import { Counter64, convention, mapped, OctetString, type Syntax, sized } from '../syntax.ts';
import { LAYOUTS, type RouterEvent } from './events.ts';

const MODULE = 'REPORT-MIB';

export const meshwardenArc = branch(experimental, 7181, 'meshwardenArc', MODULE);

export const reportMIB = moduleIdentity(meshwardenArc, 1, 'reportMIB', {
  module: MODULE,
  lastUpdated: '202612210000Z',
  description:
    'Lets a router keep its own history, so that a manager can ask rarely and miss nothing. It follows the idea of ' +
    "the IETF's expired draft of this name, but not its objects. The arc 7181 is not registered.",
});

export const reportObjects = branch(reportMIB, 1, 'reportObjects');
export const reportEvents = branch(reportMIB, 2, 'reportEvents');
export const reportConformance = branch(reportMIB, 3, 'reportConformance');

function source(kind: RouterEvent['kind'], name: string): Branch {
  return branch(reportEvents, LAYOUTS[kind].code, name);
}

export const reportHellos = source('hello', 'reportHellos');
export const reportTcs = source('tc', 'reportTcs');
export const reportNeighborChanges = source('neighbor', 'reportNeighborChanges');
export const reportNeighborLinkChanges = source('neighborLink', 'reportNeighborLinkChanges');
export const reportTwoHopChanges = source('twoHop', 'reportTwoHopChanges');
export const reportTwoHopViaChanges = source('twoHopVia', 'reportTwoHopViaChanges');
export const reportMprRecalculations = source('mprs', 'reportMprRecalculations');
export const reportRouteRecalculations = source('routes', 'reportRouteRecalculations');
export const reportParameterChanges = source('parameter', 'reportParameterChanges');

/** What reportControlSource names to record each kind of event. The last arc is also the index of its default row. */
export const EVENT_SOURCES: Readonly<Record<RouterEvent['kind'], Branch>> = {
  hello: reportHellos,
  tc: reportTcs,
  neighbor: reportNeighborChanges,
  neighborLink: reportNeighborLinkChanges,
  twoHop: reportTwoHopChanges,
  twoHopVia: reportTwoHopViaChanges,
  mprs: reportMprRecalculations,
  routes: reportRouteRecalculations,
  parameter: reportParameterChanges,
};

export const ReportTime: Syntax<number> = convention(
  MODULE,
  'ReportTime',
  mapped(Counter64, (timeMs: number) => BigInt(timeMs), Number),
  'Milliseconds since the agent started. It is no counter: Counter64 is merely the one type that is wide enough.',
);

export const ReportMagnitude = convention(
  MODULE,
  'ReportMagnitude',
  Counter64,
  'A number without its sign. It is no counter: Counter64 is merely the one type that is wide enough.',
);

export const ReportInteger: Syntax<bigint> = convention(
  MODULE,
  'ReportInteger',
  mapped(
    sized(OctetString, [1, 64]),
    (value: bigint) => Buffer.from(String(value)),
    (octets) => {
      const digits = Buffer.from(octets).toString();
      return /^-?\d+$/.test(digits) ? BigInt(digits) : undefined;
    },
  ),
  'A whole number in decimal digits, after a minus sign if it is negative. Sums outgrow every SNMP integer.',
  '64a',
);
