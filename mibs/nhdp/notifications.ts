/** NHDP-MIB: notifications, and the objects that pace them. */

import { branch, notification, readOnly, readWrite, scalars } from '../define.ts';
import { enumeration, Integer32, ranged, TimeTicks } from '../syntax.ts';
import { nhdpIfName, nhdpIfStatus } from './configuration.ts';
import { nhdpNotifications } from './module.ts';

const Threshold = ranged(Integer32, 0, 255);

export const nhdpNotificationsObjects = branch(nhdpNotifications, 0, 'nhdpNotificationsObjects');
export const nhdpNotificationsControl = branch(nhdpNotifications, 1, 'nhdpNotificationsControl');
export const nhdpNotificationsStates = branch(nhdpNotifications, 2, 'nhdpNotificationsStates');

export const {
  nhdpNbrStateChangeThreshold,
  nhdpNbrStateChangeWindow,
  nhdp2HopNbrStateChangeThreshold,
  nhdp2HopNbrStateChangeWindow,
} = scalars(nhdpNotificationsControl, {
  nhdpNbrStateChangeThreshold: readWrite(
    1,
    Threshold,
    'More changes than this in one window send nhdpNbrStateChange.',
    { units: 'changes', default: 10 },
  ),
  nhdpNbrStateChangeWindow: readWrite(2, TimeTicks, 'How far back changes of neighbors are counted.', {
    default: 1000,
  }),
  nhdp2HopNbrStateChangeThreshold: readWrite(
    3,
    Threshold,
    'More changes than this in one window send nhdp2HopNbrStateChange.',
    { units: 'changes', default: 10 },
  ),
  nhdp2HopNbrStateChangeWindow: readWrite(4, TimeTicks, 'How far back changes of 2-hop neighbors are counted.', {
    default: 1000,
  }),
});

export const { nhdpNbrState, nhdp2HopNbrState } = scalars(nhdpNotificationsStates, {
  nhdpNbrState: readOnly(
    1,
    enumeration({ down: 0, asymmetric: 1, symmetric: 2 }),
    'The state that a neighbor most recently entered.',
  ),
  nhdp2HopNbrState: readOnly(
    2,
    enumeration({ down: 0, up: 1, notconsidered: 2 }),
    'The state that a 2-hop neighbor most recently entered; notconsidered when every way to it has N2_lost.',
  ),
});

export const nhdpNbrStateChange = notification(
  nhdpNotificationsObjects,
  1,
  'nhdpNbrStateChange',
  [nhdpIfName, nhdpNbrState],
  'Neighbors are changing state faster than the threshold allows.',
);

export const nhdp2HopNbrStateChange = notification(
  nhdpNotificationsObjects,
  2,
  'nhdp2HopNbrStateChange',
  [nhdpIfName, nhdp2HopNbrState],
  '2-hop neighbors are changing state faster than the threshold allows.',
);

export const nhdpIfStateChange = notification(
  nhdpNotificationsObjects,
  3,
  'nhdpIfStateChange',
  [nhdpIfName, nhdpIfStatus],
  'NHDP started or stopped on an interface.',
);
