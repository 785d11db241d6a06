/** The identities of modules from which we take only conventions. Their text cannot be written without one. */
import { mib2, moduleIdentity } from './define.ts';

export const inetAddressMIB = moduleIdentity(mib2, 76, 'inetAddressMIB', {
  module: 'INET-ADDRESS-MIB',
  lastUpdated: '200502040000Z',
  description: 'Types for IP addresses: the part of RFC 4001 that Meshwarden uses.',
});

export const floatTcMIB = moduleIdentity(mib2, 201, 'floatTcMIB', {
  module: 'FLOAT-TC-MIB',
  lastUpdated: '201107270000Z',
  description: 'A type for fractions: the part of RFC 6340 that Meshwarden uses.',
});
