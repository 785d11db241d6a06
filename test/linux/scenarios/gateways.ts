import { beforeAll, expect, it } from 'vitest';
import type { Host } from '../../support/netns.ts';
import { QUICK, scenario, sysctls, useNetwork, waitFor } from '../support.ts';

const NETWORKS = ['192.0.2.0/24', '2001:db8::/32'];
/** Well within the 30 s after which the agent reads the kernel's tables anyway. */
const SOON = { timeout: 15_000, interval: 200 };

// Router 1 has an uplink to host 3. Router 2 offers the same networks.
scenario('a gateway that imports routes added by hand', () => {
  const network = useNetwork('1-2 1-3');
  let [gateway, other, provider]: Host[] = [];
  let sysctlsBefore: string;

  const exits = (host: Host) => Promise.all(['192.0.2.1', '2001:db8::1'].map((one) => host.exitTo(one)));

  beforeAll(async () => {
    [gateway, other, provider] = network.hosts;
    sysctlsBefore = await sysctls(gateway);
    gateway.startAgent({ ...QUICK, interfaces: ['to2'], routeExchange: { import: [{ protocol: 'boot' }] } });
    other.startAgent({ ...QUICK, attachedNetworks: NETWORKS });
    await waitFor('the mesh', async () => (await exits(gateway)).join() === 'to2,to2');
  });

  it('announces one at once', async ({ expect }) => {
    await gateway.ip('route add 198.51.100.0/24 via 10.1.3.3');
    await expect.poll(() => other.exitTo('198.51.100.1'), SOON).toBe('to1');
  });

  it("takes the other gateway's routes while its uplink has no carrier", async ({ expect }) => {
    await gateway.ip(`route add ${NETWORKS[0]} via 10.1.3.3`, `route add ${NETWORKS[1]} dev to3`);
    expect(await exits(gateway)).toEqual(['to3', 'to3']);
    await provider.ip('link set dev to1 down');
    await expect.poll(() => exits(gateway), SOON).toEqual(['to2', 'to2']);
  });

  it('restores the sysctls', async () => {
    await gateway.daemon.stop();
    expect(await sysctls(gateway)).toBe(sysctlsBefore);
  });
});
