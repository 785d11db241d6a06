/** NHDP-MIB: parameters, and the Local Information Base. */
import {
  Float32TC,
  InetAddressPrefixLength,
  InetAddressType,
  InterfaceIndex,
  IpOctets,
  RowStatus,
  SnmpAdminString,
  TimeStamp,
  TruthValue,
} from '../conventions.ts';
import { branch, notAccessible, readCreate, readOnly, readWrite, scalars, table } from '../define.ts';
import { Integer32, ranged, Unsigned32 } from '../syntax.ts';
import { nhdpObjects } from './module.ts';

const units = 'milliseconds';

export const nhdpConfigurationObjGrp = branch(nhdpObjects, 1, 'nhdpConfigurationObjGrp');

export const nhdpInterfaceTable = table(nhdpConfigurationObjGrp, 1, 'nhdpInterfaceTable', {
  description: 'The interfaces that NHDP knows, with their parameters.',
  row: 'One local interface.',
  columns: {
    nhdpIfIndex: notAccessible(1, InterfaceIndex, 'The ifIndex of the interface.'),
    nhdpIfName: readOnly(2, SnmpAdminString, 'What the router calls the interface.'),
    nhdpIfStatus: readCreate(3, TruthValue, 'I_manet: whether HELLOs are exchanged here.', { default: false }),
    nhdpHelloInterval: readCreate(4, Unsigned32, 'HELLO_INTERVAL: the longest gap between HELLOs.', {
      units,
      default: 2000,
    }),
    nhdpHelloMinInterval: readCreate(5, Unsigned32, 'HELLO_MIN_INTERVAL: the shortest gap between HELLOs.', {
      units,
      default: 500,
    }),
    nhdpRefreshInterval: readCreate(6, Unsigned32, 'REFRESH_INTERVAL: how long a neighbor may go unmentioned.', {
      units,
      default: 2000,
    }),
    nhdpLHoldTime: readCreate(7, Unsigned32, 'L_HOLD_TIME: how long a lost link is announced.', {
      units,
      default: 6000,
    }),
    nhdpHHoldTime: readCreate(8, Unsigned32, 'H_HOLD_TIME: how long neighbors may believe a HELLO.', {
      units,
      default: 6000,
    }),
    nhdpHystAcceptQuality: readCreate(9, Float32TC, 'HYST_ACCEPT: a link comes into use at this quality, 0 to 1.'),
    nhdpHystRejectQuality: readCreate(10, Float32TC, 'HYST_REJECT: a link goes out of use under this quality, 0 to 1.'),
    nhdpInitialQuality: readCreate(11, Float32TC, 'INITIAL_QUALITY: the quality that a link starts with, 0 to 1.'),
    nhdpInitialPending: readCreate(
      12,
      TruthValue,
      'INITIAL_PENDING: whether a new link must first reach HYST_ACCEPT.',
      { default: false },
    ),
    nhdpHpMaxJitter: readCreate(13, Unsigned32, 'HP_MAXJITTER: how early a periodic HELLO may go.', {
      units,
      default: 500,
    }),
    nhdpHtMaxJitter: readCreate(14, Unsigned32, 'HT_MAXJITTER: how late a triggered HELLO may go.', {
      units,
      default: 500,
    }),
    nhdpIfRowStatus: readCreate(15, RowStatus, 'Adds, suspends or removes the interface.', { default: 'active' }),
  },
  index: (own) => [own.nhdpIfIndex],
});
export const {
  nhdpIfIndex,
  nhdpIfName,
  nhdpIfStatus,
  nhdpHelloInterval,
  nhdpHelloMinInterval,
  nhdpRefreshInterval,
  nhdpLHoldTime,
  nhdpHHoldTime,
  nhdpHystAcceptQuality,
  nhdpHystRejectQuality,
  nhdpInitialQuality,
  nhdpInitialPending,
  nhdpHpMaxJitter,
  nhdpHtMaxJitter,
  nhdpIfRowStatus,
} = nhdpInterfaceTable.columns;

export const { nhdpNHoldTime, nhdpIHoldTime } = scalars(nhdpConfigurationObjGrp, {
  nhdpNHoldTime: readWrite(2, Unsigned32, 'N_HOLD_TIME: how long a lost neighbor is announced.', {
    units,
    default: 6000,
  }),
  nhdpIHoldTime: readWrite(3, Unsigned32, 'I_HOLD_TIME: how long a removed local address is remembered.', {
    units,
    default: 6000,
  }),
});

export const nhdpLibLocalIfSetTable = table(nhdpConfigurationObjGrp, 4, 'nhdpLibLocalIfSetTable', {
  description: 'The Local Interface Set: the addresses of this router.',
  row: 'One address on one local interface.',
  columns: {
    nhdpLibLocalIfSetIndex: notAccessible(1, ranged(Integer32, 0, 65535), 'Numbers the row.'),
    nhdpLibLocalIfSetIfIndex: readOnly(2, InterfaceIndex, 'The interface that has the address.'),
    nhdpLibLocalIfSetIpAddrType: readCreate(3, InetAddressType, 'The family of the address: ipv4 or ipv6.'),
    nhdpLibLocalIfSetIpAddr: readCreate(4, IpOctets, 'The address.'),
    nhdpLibLocalIfSetIpAddrPrefixLen: readCreate(5, InetAddressPrefixLength, 'Its prefix length.'),
    nhdpLibLocalIfSetRowStatus: readCreate(6, RowStatus, 'Adds, suspends or removes the address.', {
      default: 'notReady',
    }),
  },
  index: (own) => [own.nhdpLibLocalIfSetIndex],
});
export const {
  nhdpLibLocalIfSetIndex,
  nhdpLibLocalIfSetIfIndex,
  nhdpLibLocalIfSetIpAddrType,
  nhdpLibLocalIfSetIpAddr,
  nhdpLibLocalIfSetIpAddrPrefixLen,
  nhdpLibLocalIfSetRowStatus,
} = nhdpLibLocalIfSetTable.columns;

export const nhdpLibRemovedIfAddrSetTable = table(nhdpConfigurationObjGrp, 5, 'nhdpLibRemovedIfAddrSetTable', {
  description: 'The Removed Interface Address Set: addresses that this router gave up a short while ago.',
  row: 'One former address.',
  columns: {
    nhdpLibRemovedIfAddrSetIndex: notAccessible(1, ranged(Integer32, 0, 65535), 'Numbers the row.'),
    nhdpLibRemovedIfAddrSetIpAddrType: readOnly(2, InetAddressType, 'The family of the address.'),
    nhdpLibRemovedIfAddrSetIpAddr: readOnly(3, IpOctets, 'IR_local_iface_addr: the address.'),
    nhdpLibRemovedIfAddrSetIpAddrPrefixLen: readOnly(4, InetAddressPrefixLength, 'Its prefix length.'),
    nhdpLibRemovedIfAddrSetIfIndex: readOnly(5, InterfaceIndex, 'The interface that had it.'),
    nhdpLibRemovedIfAddrSetIRTime: readOnly(6, TimeStamp, 'IR_time: when the row will go.'),
  },
  index: (own) => [own.nhdpLibRemovedIfAddrSetIndex],
});
export const {
  nhdpLibRemovedIfAddrSetIndex,
  nhdpLibRemovedIfAddrSetIpAddrType,
  nhdpLibRemovedIfAddrSetIpAddr,
  nhdpLibRemovedIfAddrSetIpAddrPrefixLen,
  nhdpLibRemovedIfAddrSetIfIndex,
  nhdpLibRemovedIfAddrSetIRTime,
} = nhdpLibRemovedIfAddrSetTable.columns;
