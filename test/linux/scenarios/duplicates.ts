import { beforeAll, expect, it } from 'vitest';
import { meshwardenConflictName, meshwardenDuplicateIdentifier } from '../../../mibs/meshwarden/index.ts';
import type { Addressing, Host } from '../../support/netns.ts';
import { SNMP, scenario, snmp, started, useNetwork, waitFor } from '../support.ts';

const oneAddress: Addressing = () => ['10.255.0.1/32'];

scenario('a router and its clone, side by side', () => {
  const network = useNetwork('1-2', oneAddress);
  let [original, clone]: Host[] = [];
  const settings = { originator: ['10.255.0.1'], duplicateAddresses: true, snmp: SNMP };

  beforeAll(async () => {
    [original, clone] = network.hosts;
    for (const host of network.hosts) host.startAgent(settings);
    await Promise.all(network.hosts.map(started));
  });

  it('find each other, although each hears the other from its own address', async () => {
    const identifiers = network.hosts.map(({ daemon }) => daemon.logged('detecting duplicate')[0].identifier);
    expect(new Set(identifiers).size).toBe(2);
    const line = await waitFor('the conflict', () => original.daemon.logged('another router has an address')[0]);
    expect(line.address).toBe('10.255.0.1');
    expect((line.routers as string[]).toSorted()).toEqual(identifiers.map((one, n) => `roof-${n + 1} ${one}`));
    const names = await snmp(original, 'snmpwalk', '127.0.0.1', meshwardenConflictName.oid.join('.'));
    expect(names.toSorted()).toEqual(['"roof-1"', '"roof-2"']);
    const [shown] = await snmp(
      clone,
      'snmpget',
      '127.0.0.1',
      '-Ox',
      `${meshwardenDuplicateIdentifier.oid.join('.')}.0`,
    );
    expect(shown.replace(/[" ]/g, '').toLowerCase()).toBe(identifiers[1]);
  });
});
