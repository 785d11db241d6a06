/** MESHWARDEN-MIB: shared keys, router admittance and link admittance. No secret is shown, and nothing can be set. */
import { SnmpAdminString, TimeStamp, TruthValue } from '../conventions.ts';
import { branch, notAccessible, notification, readOnly, scalars, table } from '../define.ts';
import { olsrv2OrigIpAddr, olsrv2OrigIpAddrType } from '../olsrv2/configuration.ts';
import { Counter32, enumeration, ranged, Unsigned32 } from '../syntax.ts';
import { meshwardenNotifications, meshwardenObjects } from './module.ts';
import { meshwardenDropIndex } from './state.ts';

export const meshwardenSecurity = branch(meshwardenObjects, 5, 'meshwardenSecurity');

export const {
  meshwardenSecurityRefused,
  meshwardenSecurityTolerated,
  meshwardenSecurityChecksTime,
  meshwardenSecurityClock,
} = scalars(meshwardenSecurity, {
  meshwardenSecurityRefused: readOnly(1, Counter32, 'The sum of meshwardenRefusalCount.'),
  meshwardenSecurityTolerated: readOnly(2, Counter32, 'The sum of meshwardenRefusalTolerated.'),
  meshwardenSecurityChecksTime: readOnly(3, TruthValue, 'Whether timestamps are checked. They are always sent.'),
  meshwardenSecurityClock: readOnly(4, Unsigned32, "The router's POSIX time, as it would put it into a timestamp.", {
    units: 'seconds',
  }),
});

export const meshwardenProtectionTable = table(meshwardenSecurity, 5, 'meshwardenProtectionTable', {
  description: 'The ways in which the router can protect its messages.',
  row: 'One protection.',
  columns: {
    meshwardenProtectionKind: notAccessible(
      1,
      enumeration({ sharedKey: 1, routerAdmittance: 2, linkAdmittance: 3 }),
      'Which one.',
    ),
    meshwardenProtectionMode: readOnly(
      2,
      enumeration({ off: 1, tolerant: 2, strict: 3 }),
      'A tolerant protection signs, but only counts what a strict one refuses.',
    ),
    meshwardenProtectionVerified: readOnly(3, Counter32, 'Messages, or signatures of links, that it found good.'),
  },
  index: (own) => [own.meshwardenProtectionKind],
});
export const { meshwardenProtectionKind, meshwardenProtectionMode, meshwardenProtectionVerified } =
  meshwardenProtectionTable.columns;

export const meshwardenRefusalTable = table(meshwardenSecurity, 6, 'meshwardenRefusalTable', {
  description: 'The messages and links that a protection found fault with.',
  row: 'One reason that has occurred in one protection.',
  columns: {
    meshwardenRefusalReason: readOnly(1, SnmpAdminString, 'Names the reason, such as unsigned or bad-signature.'),
    meshwardenRefusalCount: readOnly(2, Counter32, 'How many were refused for it.'),
    meshwardenRefusalTolerated: readOnly(3, Counter32, 'How many passed only because the protection was tolerant.'),
    meshwardenRefusalLastTime: readOnly(4, TimeStamp, 'When the latest came.'),
    meshwardenRefusalLastDetail: readOnly(5, SnmpAdminString, 'Where it came from, and what was wrong with it.'),
  },
  index: () => [meshwardenProtectionKind, meshwardenDropIndex],
});
export const {
  meshwardenRefusalReason,
  meshwardenRefusalCount,
  meshwardenRefusalTolerated,
  meshwardenRefusalLastTime,
  meshwardenRefusalLastDetail,
} = meshwardenRefusalTable.columns;

export const meshwardenKeyTable = table(meshwardenSecurity, 7, 'meshwardenKeyTable', {
  description: "The keys and revocations in the router's file.",
  row: 'One key or revocation.',
  columns: {
    meshwardenKeyKind: notAccessible(1, enumeration({ shared: 1, router: 2, revoked: 3 }), 'The list that it is in.'),
    meshwardenKeyIndex: notAccessible(2, ranged(Unsigned32, 1, 2 ** 32 - 1), 'Its place in that list.'),
    meshwardenKeyName: readOnly(
      3,
      SnmpAdminString,
      "A shared key's id, a router key's identity and serial, or what is revoked.",
    ),
    meshwardenKeySigns: readOnly(4, TruthValue, 'Whether the router signs with it.'),
    meshwardenKeyUses: readOnly(
      5,
      Counter32,
      'The ICVs that a shared key has verified since the keys were last changed. Otherwise 0.',
    ),
  },
  index: (own) => [own.meshwardenKeyKind, own.meshwardenKeyIndex],
});
export const { meshwardenKeyKind, meshwardenKeyIndex, meshwardenKeyName, meshwardenKeySigns, meshwardenKeyUses } =
  meshwardenKeyTable.columns;

export const meshwardenRefusing = notification(
  meshwardenNotifications,
  3,
  'meshwardenRefusing',
  [
    olsrv2OrigIpAddrType,
    olsrv2OrigIpAddr,
    meshwardenSecurityRefused,
    meshwardenRefusalReason,
    meshwardenRefusalLastDetail,
  ],
  'A protection has just refused a message or a link. It is sent at most once in ten minutes for each row of ' +
    'meshwardenRefusalTable.',
);
