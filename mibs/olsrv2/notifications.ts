/** OLSRv2-MIB: notifications, and the objects that pace them. */

import { IpFamily, IpOctets } from '../conventions.ts';
import { branch, notification, readOnly, readWrite, scalars } from '../define.ts';
import { Integer32, ranged, TimeTicks } from '../syntax.ts';
import { olsrv2AdminStatus, olsrv2OrigIpAddr, olsrv2OrigIpAddrType } from './configuration.ts';
import { olsrv2MIBNotifications } from './module.ts';
import { olsrv2MPRSetRecalculationCount, olsrv2RoutingSetRecalculationCount } from './performance.ts';

const Threshold = ranged(Integer32, 0, 255);

export const olsrv2NotificationsObjects = branch(olsrv2MIBNotifications, 0, 'olsrv2NotificationsObjects');
export const olsrv2NotificationsControl = branch(olsrv2MIBNotifications, 1, 'olsrv2NotificationsControl');
export const olsrv2NotificationsStates = branch(olsrv2MIBNotifications, 2, 'olsrv2NotificationsStates');

export const {
  olsrv2RoutingSetRecalculationCountThreshold,
  olsrv2RoutingSetRecalculationCountWindow,
  olsrv2MPRSetRecalculationCountThreshold,
  olsrv2MPRSetRecalculationCountWindow,
} = scalars(olsrv2NotificationsControl, {
  olsrv2RoutingSetRecalculationCountThreshold: readWrite(
    1,
    Threshold,
    'More route calculations than this in one window send a notification.',
    { units: 'recalculations', default: 20 },
  ),
  olsrv2RoutingSetRecalculationCountWindow: readWrite(2, TimeTicks, 'How far back route calculations are counted.', {
    default: 1000,
  }),
  olsrv2MPRSetRecalculationCountThreshold: readWrite(
    3,
    Threshold,
    'More MPR selections than this in one window send a notification.',
    { units: 'recalculations', default: 20 },
  ),
  olsrv2MPRSetRecalculationCountWindow: readWrite(4, TimeTicks, 'How far back MPR selections are counted.', {
    default: 1000,
  }),
});

export const { olsrv2PreviousOrigIpAddrType, olsrv2PreviousOrigIpAddr } = scalars(olsrv2NotificationsStates, {
  olsrv2PreviousOrigIpAddrType: readOnly(1, IpFamily, 'The family of olsrv2PreviousOrigIpAddr.'),
  olsrv2PreviousOrigIpAddr: readOnly(2, IpOctets, 'The originator address before its last change, or all zeros.'),
});

export const olsrv2RouterStatusChange = notification(
  olsrv2NotificationsObjects,
  1,
  'olsrv2RouterStatusChange',
  [olsrv2OrigIpAddrType, olsrv2OrigIpAddr, olsrv2AdminStatus],
  'OLSRv2 started or stopped.',
);

export const olsrv2OrigIpAddrChange = notification(
  olsrv2NotificationsObjects,
  2,
  'olsrv2OrigIpAddrChange',
  [olsrv2OrigIpAddrType, olsrv2OrigIpAddr, olsrv2PreviousOrigIpAddrType, olsrv2PreviousOrigIpAddr],
  'The router has a new originator address.',
);

export const olsrv2RoutingSetRecalculationCountChange = notification(
  olsrv2NotificationsObjects,
  3,
  'olsrv2RoutingSetRecalculationCountChange',
  [olsrv2OrigIpAddrType, olsrv2OrigIpAddr, olsrv2RoutingSetRecalculationCount],
  'Routes are being worked out more often than the threshold allows. At most one is sent per window.',
);

export const olsrv2MPRSetRecalculationCountChange = notification(
  olsrv2NotificationsObjects,
  4,
  'olsrv2MPRSetRecalculationCountChange',
  [olsrv2OrigIpAddrType, olsrv2OrigIpAddr, olsrv2MPRSetRecalculationCount],
  'MPRs are being chosen more often than the threshold allows. At most one is sent per window.',
);
