/** OLSRv2-MIB: counters. */

import { readOnly, scalars, table } from '../define.ts';
import { nhdpInterfacePerfTable } from '../nhdp/performance.ts';
import { Counter32, Counter64 } from '../syntax.ts';
import { olsrv2PerformanceObjGrp } from './module.ts';

const messages = { units: 'messages' };
const octets = { units: 'octets' };
const recalculations = { units: 'recalculations' };

export const olsrv2InterfacePerfTable = table(olsrv2PerformanceObjGrp, 1, 'olsrv2InterfacePerfTable', {
  description: 'TC traffic on each interface that runs OLSRv2.',
  row: 'One local interface.',
  columns: {
    olsrv2IfTcMessageXmits: readOnly(1, Counter32, 'TCs sent: our own and those that we forwarded.', messages),
    olsrv2IfTcMessageRecvd: readOnly(2, Counter32, 'TCs received and not ignored.', messages),
    olsrv2IfTcMessageXmitAccumulatedSize: readOnly(3, Counter64, 'Total size of the TCs sent.', octets),
    olsrv2IfTcMessageRecvdAccumulatedSize: readOnly(4, Counter64, 'Total size of the TCs received.', octets),
    olsrv2IfTcMessageTriggeredXmits: readOnly(5, Counter32, 'Our TCs sent because of a change.', messages),
    olsrv2IfTcMessagePeriodicXmits: readOnly(6, Counter32, 'Our TCs sent on schedule.', messages),
    olsrv2IfTcMessageForwardedXmits: readOnly(7, Counter32, 'TCs forwarded for other routers.', messages),
    olsrv2IfTcMessageXmitAccumulatedMPRSelectorCount: readOnly(
      8,
      Counter32,
      'MPR selectors listed, summed over our TCs.',
      { units: 'advertised MPR selectors' },
    ),
  },
  augments: nhdpInterfacePerfTable,
});
export const {
  olsrv2IfTcMessageXmits,
  olsrv2IfTcMessageRecvd,
  olsrv2IfTcMessageXmitAccumulatedSize,
  olsrv2IfTcMessageRecvdAccumulatedSize,
  olsrv2IfTcMessageTriggeredXmits,
  olsrv2IfTcMessagePeriodicXmits,
  olsrv2IfTcMessageForwardedXmits,
  olsrv2IfTcMessageXmitAccumulatedMPRSelectorCount,
} = olsrv2InterfacePerfTable.columns;

export const { olsrv2RoutingSetRecalculationCount, olsrv2MPRSetRecalculationCount } = scalars(olsrv2PerformanceObjGrp, {
  olsrv2RoutingSetRecalculationCount: readOnly(2, Counter32, 'Times that routes were worked out.', recalculations),
  olsrv2MPRSetRecalculationCount: readOnly(3, Counter32, 'Times that MPRs were chosen.', recalculations),
});
