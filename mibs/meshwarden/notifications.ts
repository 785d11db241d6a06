/** MESHWARDEN-MIB: notifications, the flap score's settings, and the pace of all of the router's notifications. */
import { branch, notification, readOnly, readWrite, scalars } from '../define.ts';
import { nhdpIfName } from '../nhdp/configuration.ts';
import { olsrv2OrigIpAddr, olsrv2OrigIpAddrType } from '../olsrv2/configuration.ts';
import { Counter32, ranged, Unsigned32 } from '../syntax.ts';
import { meshwardenTrialId } from './configuration.ts';
import { meshwardenNotifications, meshwardenObjects } from './module.ts';
import {
  meshwardenNeighborAddr,
  meshwardenNeighborAddrType,
  meshwardenNeighborFlapScore,
  meshwardenNeighborLosses,
} from './state.ts';

const Score = ranged(Unsigned32, 1, 1_000_000);
const Seconds = ranged(Unsigned32, 1, 86_400);
const units = 'seconds';

export const meshwardenFlap = branch(meshwardenObjects, 3, 'meshwardenFlap');
export const meshwardenNotify = branch(meshwardenObjects, 4, 'meshwardenNotify');

export const {
  meshwardenFlapPenalty,
  meshwardenFlapHalfLife,
  meshwardenFlapCeiling,
  meshwardenFlapOpenAbove,
  meshwardenFlapClearBelow,
} = scalars(meshwardenFlap, {
  meshwardenFlapPenalty: readWrite(1, Score, "What each loss adds to a neighbor's score.", { default: 1000 }),
  meshwardenFlapHalfLife: readWrite(2, Seconds, 'The time in which a score halves.', { units, default: 900 }),
  meshwardenFlapCeiling: readWrite(3, Score, 'The highest score. It must exceed meshwardenFlapOpenAbove.', {
    default: 12_000,
  }),
  meshwardenFlapOpenAbove: readWrite(4, Score, 'A neighbor flaps once its score is above this.', { default: 2500 }),
  meshwardenFlapClearBelow: readWrite(
    5,
    Score,
    'It is steady again once its score is under this, which may not exceed meshwardenFlapOpenAbove.',
    { default: 750 },
  ),
});

export const { meshwardenNotifyQuietHellos, meshwardenNotifyLimit, meshwardenNotifyWindow, meshwardenNotifyWithheld } =
  scalars(meshwardenNotify, {
    meshwardenNotifyQuietHellos: readWrite(
      1,
      ranged(Unsigned32, 0, 255),
      'For this long after NHDP starts on an interface, changes of neighbors and recalculations are expected, and ' +
        'count towards no threshold (RFC 7939, section 5.1.3.1).',
      { units: 'HELLO intervals', default: 3 },
    ),
    meshwardenNotifyLimit: readWrite(
      2,
      ranged(Unsigned32, 0, 255),
      'The most notifications of each type of NHDP-MIB, OLSRv2-MIB and this module that are sent in one window.',
      { units: 'notifications', default: 5 },
    ),
    meshwardenNotifyWindow: readWrite(3, Seconds, 'The window for that limit.', { units, default: 10 }),
    meshwardenNotifyWithheld: readOnly(4, Counter32, 'Notifications that the limit held back.', {
      units: 'notifications',
    }),
  });

export const meshwardenNeighborFlapping = notification(
  meshwardenNotifications,
  1,
  'meshwardenNeighborFlapping',
  [
    olsrv2OrigIpAddrType,
    olsrv2OrigIpAddr,
    meshwardenNeighborAddrType,
    meshwardenNeighborAddr,
    meshwardenNeighborLosses,
    meshwardenNeighborFlapScore,
    nhdpIfName,
  ],
  'A neighbor has just been lost, and is flapping. It is sent for the loss that takes the score above ' +
    'meshwardenFlapOpenAbove and for each further one, but not twice in five seconds for one neighbor.',
);

export const meshwardenTrialExpired = notification(
  meshwardenNotifications,
  2,
  'meshwardenTrialExpired',
  [olsrv2OrigIpAddrType, olsrv2OrigIpAddr, meshwardenTrialId],
  'A trial was not confirmed before its deadline or a restart, and the earlier settings are back.',
);
