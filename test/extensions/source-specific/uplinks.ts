import { beforeAll, it } from 'vitest';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { PATIENCE, SNMP, scenario, snmp, useNetwork, waitFor } from '../../linux/support.ts';
import type { Host } from '../../support/netns.ts';

/** Both providers have it. */
const SERVER = '2001:db8::1';
const PARAMETERS = { helloInterval: '500ms', hHoldTime: '1m', tcInterval: '1s', tHoldTime: '1m' };
const linkLocalOnly = (host: Host) => [`fe80::${host.number}/64`];

// Router 1 reaches gateway 3 only through gateway 2. Their providers are 4 and 5.
scenario('two gateways that filter by source', () => {
  const network = useNetwork('1-2 2-3 2-4 3-5', linkLocalOnly);
  let [roof, near, far, providerA, providerB]: Host[] = [];

  const answers = (source: string) =>
    roof.run(['ping', '-n', '-c', '1', '-W', '0.3', '-I', source, SERVER]).then(Boolean, () => false);
  const echoes = async (provider: Host) =>
    Number(/Icmp6InEchos\s+(\d+)/.exec(await provider.run(['cat', '/proc/net/snmp6']))[1]);
  const exit = async (host: Host, destination: string, source: string) => host.exitTo(`${destination} from ${source}`);

  async function connect(gateway: Host, provider: Host, prefix: string, mesh: string[], more: unknown[]) {
    const uplink = `to${provider.number}`;
    await provider.ip(
      `address add ${SERVER} dev lo`,
      `route add ::/0 via fe80::${gateway.number} dev to${gateway.number}`,
    );
    await gateway.ip(`route add ::/0 via fe80::${provider.number} dev ${uplink}`);
    const chain = `chain out { type filter hook forward priority 0; oifname ${uplink} ip6 saddr != ${prefix} drop; }`;
    await gateway.run(['nft', `table inet ingress { ${chain}; }`]);
    gateway.startAgent({
      parameters: PARAMETERS,
      interfaces: mesh,
      attachedNetworks: [{ network: '::/0', from: prefix }, ...more],
    });
  }

  beforeAll(async () => {
    [roof, near, far, providerA, providerB] = network.hosts;
    await roof.ip(...['a', 'b', 'c'].map((name) => `address add fd00:${name}::1 dev lo`));
    const attachedNetworks = ['fd00:a::/64', 'fd00:b::/64', 'fd00:c::/64', 'fd00:50::/64'];
    roof.startAgent({ parameters: PARAMETERS, sourceSpecific: true, attachedNetworks, snmp: SNMP });
    const office = { network: 'fd00:50::/64', from: 'fd00:b::/48' };
    await Promise.all([
      connect(near, providerA, 'fd00:a::/48', ['to1', 'to3'], []),
      connect(far, providerB, 'fd00:b::/48', ['to2'], [office]),
    ]);
    await waitFor('both uplinks', async () => (await answers('fd00:a::1')) && answers('fd00:b::1'));
  });

  it('lets each ping leave through the gateway that accepts its source', async ({ expect }) => {
    const seen = async (source: string) => {
      const before = await Promise.all([providerA, providerB].map(echoes));
      await answers(source);
      return (await Promise.all([providerA, providerB].map(echoes))).map((count, at) => count > before[at]);
    };
    await expect.poll(() => seen('fd00:a::1'), PATIENCE).toEqual([true, false]);
    await expect.poll(() => seen('fd00:b::1'), PATIENCE).toEqual([false, true]);
    expect(await seen('fd00:c::1')).toEqual([false, false]);
  });

  it("keeps a plain route beside one by source, and hides nobody else's", async ({ expect }) => {
    const exits = () =>
      Promise.all(['fd00:b::1', 'fd00:c::1', '2001:db8::2'].map((one) => exit(near, 'fd00:50::1', one)));
    await expect.poll(exits, PATIENCE).toEqual(['to3', 'to1', 'to1']);
    await near.ip('route add fd00:50::/64 dev to4');
    await expect.poll(exits, PATIENCE).toEqual(['to4', 'to4', 'to4']);
    await near.ip('route delete fd00:50::/64 dev to4');
    await expect.poll(exits, PATIENCE).toEqual(['to3', 'to1', 'to1']);
  });

  it('puts back a route by source that someone deletes', async () => {
    await roof.ip('route delete ::/0 from fd00:b::/48');
    await waitFor('the route', () => answers('fd00:b::1'));
  });

  it('shows the offers over SNMP', async ({ expect }) => {
    const walk = ({ oid }) => snmp(roof, 'snmpwalk', '127.0.0.1', oid.join('.'));
    expect([await walk(mib.meshwardenSourceState), await walk(mib.meshwardenSourceHops)]).toEqual([
      ['2', '2', '2'],
      ['2', '3', '3'],
    ]);
  });

  it('takes the routes away with their gateway, and with the agent', async ({ expect }) => {
    const bySource = async (host: Host) => (await host.routes()).flatMap((route) => route.from ?? []);
    await far.daemon.stop();
    expect(await far.routes()).toEqual([]);
    await expect.poll(() => bySource(roof), PATIENCE).toEqual(['fd00:a::/48']);
    expect([roof, near, far].flatMap(({ daemon }) => daemon.logged('the kernel refused'))).toEqual([]);
  });
});
