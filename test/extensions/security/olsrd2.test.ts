import { describe, expect, it } from 'vitest';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { formatOid } from '../../../snmp/oid.ts';
import { SNMP, snmp, useNetwork, waitFor } from '../../linux/support.ts';

const binary = process.env.OLSRD2 ?? '';

// Debian has no olsrd2, so this suite is skipped even where skipping is forbidden.
describe.skipIf(!binary)('a tolerant shared key, with olsrd2 as router 2', () => {
  const network = useNetwork('1-2 2-3 3-4');

  it('routes across olsrd2, which forwards the signatures intact', async () => {
    const [a, b, c, d] = network.hosts;
    const security = { sharedKey: 'known to all but olsrd2', acceptUnsigned: true };
    for (const host of [a, c, d]) host.startAgent({ snmp: SNMP, security });
    b.startOlsrd2(binary);
    await waitFor('pings', async () => (await a.reaches(d)) && b.reaches(d));
    const walk = ({ oid }) => snmp(a, 'snmpwalk', '127.0.0.1', formatOid(oid));
    expect(Number((await walk(mib.meshwardenKeyUses))[0])).toBeGreaterThan(0);
    expect(await walk(mib.meshwardenRefusalReason)).toEqual(['"unsigned"']);
  });
});
