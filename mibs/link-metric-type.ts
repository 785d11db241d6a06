/** IANA-OLSRv2-LINK-METRIC-TYPE-MIB (RFC 7184). */

import { mib2, moduleIdentity } from './define.ts';
import { convention, enumeration } from './syntax.ts';

const MODULE = 'IANA-OLSRv2-LINK-METRIC-TYPE-MIB';

export const ianaolsrv2LinkMetricType = moduleIdentity(mib2, 221, 'ianaolsrv2LinkMetricType', {
  module: MODULE,
  lastUpdated: '201404090000Z',
  description: 'The kinds of link metric that IANA has registered for OLSRv2.',
});

export const IANAolsrv2LinkMetricTypeTC = convention(
  MODULE,
  'IANAolsrv2LinkMetricTypeTC',
  enumeration({ unknown: 0 }),
  'A type extension of the LINK_METRIC TLV. With unknown, the operators of a mesh agree on what a metric means.',
);
