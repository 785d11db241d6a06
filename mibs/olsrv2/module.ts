/** OLSRv2-MIB's identity, branches and conventions. */

import { branch, mib2, moduleIdentity } from '../define.ts';
import { convention, enumeration, ranged, Unsigned32 } from '../syntax.ts';

const MODULE = 'OLSRv2-MIB';

export const manetOlsrv2MIB = moduleIdentity(mib2, 219, 'manetOlsrv2MIB', {
  module: MODULE,
  lastUpdated: '201404090000Z',
  description: 'Settings, topology, routes and counters of OLSRv2 (RFC 7181). The objects are those of RFC 7184.',
});

export const olsrv2MIBNotifications = branch(manetOlsrv2MIB, 0, 'olsrv2MIBNotifications');
export const olsrv2MIBObjects = branch(manetOlsrv2MIB, 1, 'olsrv2MIBObjects');
export const olsrv2MIBConformance = branch(manetOlsrv2MIB, 2, 'olsrv2MIBConformance');
export const olsrv2ConfigurationGroup = branch(olsrv2MIBObjects, 1, 'olsrv2ConfigurationGroup');
export const olsrv2StateGroup = branch(olsrv2MIBObjects, 2, 'olsrv2StateGroup');
export const olsrv2PerformanceObjGrp = branch(olsrv2MIBObjects, 3, 'olsrv2PerformanceObjGrp');

export const Olsrv2MetricValueCompressedFormTC = convention(
  MODULE,
  'Olsrv2MetricValueCompressedFormTC',
  ranged(Unsigned32, 0, 16776960),
  'A link metric as a plain number, not as the 12 bits that messages carry. Lower is better; 0 means unknown.',
  'd',
);

export const Olsrv2TimeValueCompressedForm32TC = convention(
  MODULE,
  'Olsrv2TimeValueCompressedForm32TC',
  ranged(Unsigned32, 1, 3932160000),
  'Milliseconds. Messages carry the value rounded up to a time code of RFC 5497.',
  'x',
);

export const Olsrv2StatusTC = convention(
  MODULE,
  'Olsrv2StatusTC',
  enumeration({ enabled: 1, disabled: 2 }),
  'Whether OLSRv2 may run.',
);

export const WillingnessTC = convention(
  MODULE,
  'WillingnessTC',
  ranged(Unsigned32, 0, 15),
  'How readily a router serves as an MPR, from 0 (never) to 15 (always).',
  'x',
);
