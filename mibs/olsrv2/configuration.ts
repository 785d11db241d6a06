/** OLSRv2-MIB: parameters. */

import { IpFamily, IpOctets } from '../conventions.ts';
import { readCreate, readWrite, scalars, table } from '../define.ts';
import { IANAolsrv2LinkMetricTypeTC } from '../link-metric-type.ts';
import { nhdpInterfaceTable } from '../nhdp/configuration.ts';
import { ranged, Unsigned32 } from '../syntax.ts';
import {
  Olsrv2StatusTC,
  Olsrv2TimeValueCompressedForm32TC,
  olsrv2ConfigurationGroup,
  WillingnessTC,
} from './module.ts';

const Time = Olsrv2TimeValueCompressedForm32TC;
const units = 'milliseconds';

export const {
  olsrv2AdminStatus,
  olsrv2OrigIpAddrType,
  olsrv2OrigIpAddr,
  olsrv2OHoldTime,
  olsrv2TcInterval,
  olsrv2TcMinInterval,
  olsrv2THoldTime,
  olsrv2AHoldTime,
  olsrv2RxHoldTime,
  olsrv2PHoldTime,
  olsrv2FHoldTime,
  olsrv2TpMaxJitter,
  olsrv2TtMaxJitter,
  olsrv2FMaxJitter,
  olsrv2TcHopLimit,
  olsrv2WillRouting,
  olsrv2WillFlooding,
  olsrv2LinkMetricType,
} = scalars(olsrv2ConfigurationGroup, {
  olsrv2AdminStatus: readWrite(1, Olsrv2StatusTC, 'Starts and stops OLSRv2. It needs an interface that runs NHDP.', {
    default: 'disabled',
  }),
  olsrv2OrigIpAddrType: readWrite(3, IpFamily, 'The family of olsrv2OrigIpAddr.'),
  olsrv2OrigIpAddr: readWrite(4, IpOctets, 'The originator address, which names this router in the mesh.'),
  olsrv2OHoldTime: readWrite(5, Unsigned32, 'O_HOLD_TIME: how long a former originator address is remembered.', {
    units,
    default: 30000,
  }),
  olsrv2TcInterval: readWrite(6, Time, 'TC_INTERVAL: the longest gap between TCs.', { units, default: 5000 }),
  olsrv2TcMinInterval: readWrite(7, Time, 'TC_MIN_INTERVAL: the shortest gap between TCs.', { units, default: 1250 }),
  olsrv2THoldTime: readWrite(8, Time, 'T_HOLD_TIME: how long others may believe a TC.', { units, default: 15000 }),
  olsrv2AHoldTime: readWrite(9, Time, 'A_HOLD_TIME: how long empty TCs are sent.', { units, default: 15000 }),
  olsrv2RxHoldTime: readWrite(10, Unsigned32, 'RX_HOLD_TIME: how long a received message is remembered.', {
    units,
    default: 30000,
  }),
  olsrv2PHoldTime: readWrite(11, Unsigned32, 'P_HOLD_TIME: how long a processed message is remembered.', {
    units,
    default: 30000,
  }),
  olsrv2FHoldTime: readWrite(12, Unsigned32, 'F_HOLD_TIME: how long a forwarded message is remembered.', {
    units,
    default: 30000,
  }),
  olsrv2TpMaxJitter: readWrite(13, Unsigned32, 'TP_MAXJITTER: how early a periodic TC may go.', {
    units,
    default: 500,
  }),
  olsrv2TtMaxJitter: readWrite(14, Unsigned32, 'TT_MAXJITTER: how late a triggered TC may go.', {
    units,
    default: 500,
  }),
  olsrv2FMaxJitter: readWrite(15, Unsigned32, 'F_MAXJITTER: how long forwarding may wait.', { units, default: 500 }),
  olsrv2TcHopLimit: readWrite(16, ranged(Unsigned32, 0, 255), 'TC_HOP_LIMIT: how far our TCs travel; at least 2.', {
    units: 'hops',
    default: 255,
  }),
  olsrv2WillRouting: readWrite(17, WillingnessTC, 'WILL_ROUTING: readiness to carry traffic.', { default: 7 }),
  olsrv2WillFlooding: readWrite(18, WillingnessTC, 'WILL_FLOODING: readiness to relay TCs.', { default: 7 }),
  olsrv2LinkMetricType: readWrite(19, IANAolsrv2LinkMetricTypeTC, 'LINK_METRIC_TYPE: the kind of metric in use.', {
    default: 'unknown',
  }),
});

export const olsrv2InterfaceTable = table(olsrv2ConfigurationGroup, 2, 'olsrv2InterfaceTable', {
  description: 'Which NHDP interfaces take part in OLSRv2.',
  row: 'One local interface.',
  columns: {
    olsrv2InterfaceAdminStatus: readCreate(1, Olsrv2StatusTC, 'Starts and stops OLSRv2 on the interface.', {
      default: 'disabled',
    }),
  },
  augments: nhdpInterfaceTable,
});
export const { olsrv2InterfaceAdminStatus } = olsrv2InterfaceTable.columns;
