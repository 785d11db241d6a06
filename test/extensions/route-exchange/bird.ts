import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, it } from 'vitest';
import { ospfNetworks } from '../../../lab/scenarios/route-exchange.ts';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { PATIENCE, SNMP, scenario, snmp, useNetwork, waitFor } from '../../linux/support.ts';
import { describeWith, ROOT } from '../../support/needs.ts';
import { type Addressing, type Host, subnetPerLink } from '../../support/netns.ts';

/** Nothing here may go by expiry. */
const PARAMETERS = { helloInterval: '500ms', hHoldTime: '10m', tcInterval: '1s', tHoldTime: '10m' };
const QUICK_OSPF = 'type ptp; hello 1; dead 120; retransmit 2;';
const NETWORKS = ospfNetworks(1300);

const dualStack: Addressing = (host, peer) => [
  ...subnetPerLink(host, peer),
  `fd00:${Math.min(host.number, peer.number)}:${Math.max(host.number, peer.number)}::${host.number}/64`,
];

/** The manual's own example. */
function gatewayBird(gateway: Host) {
  const [, example] = /```bird\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/gateways.md'), 'utf8'));
  return example.replace('10.255.0.7', gateway.ipv4).replaceAll('eth0', 'to4').replaceAll('hello 10;', QUICK_OSPF);
}

function coreBird(core: Host) {
  const area = `area 0 { interface "to2", "to3" { ${QUICK_OSPF} }; interface "to6" { stub; }; };`;
  return `router id ${core.ipv4}; protocol device {}
    protocol static many { disabled; ipv4; ${NETWORKS.map((one) => `route ${one} blackhole;`).join('\n')} }
    protocol kernel { ipv4 { export all; }; } protocol kernel { ipv6 { export all; }; }
    protocol ospf v2 { ipv4 { export where source = RTS_STATIC; }; ${area} } protocol ospf v3 { ${area} }`;
}

// Host 5 is behind mesh router 1, and host 6 behind OSPF router 4. The gateways are 2 and 3.
scenario('two gateways to an OSPF network', () => {
  describeWith({ programs: ['bird', 'birdc'] }, 'with BIRD', () => {
    const network = useNetwork('1-2 1-3 2-4 3-4 1-5 4-6', dualStack);
    let [roof, first, second, core, meshHost, ospfHost]: Host[] = [];

    const socketOf = (host: Host) => join(host.folder, 'bird.ctl');
    const startBird = (host: Host, text: string) =>
      host.start(['bird', '-f', '-c', host.save('bird.conf', text), '-s', socketOf(host)]);
    const birdc = (host: Host, command: string) => host.run(['birdc', '-s', socketOf(host), command]);
    const lines = async (host: Host, filter: string) =>
      (await host.ip(`route show ${filter}`)).split('\n').slice(0, -1);
    const counts = (hosts: Host[], filter: string) =>
      Promise.all(hosts.map(async (host) => (await lines(host, filter)).length));
    const pingsBothWays = async () =>
      (await meshHost.pings('10.4.6.6')) && (await meshHost.pings('fd00:4:6::6')) && ospfHost.pings('10.1.5.5');

    beforeAll(async () => {
      [roof, first, second, core, meshHost, ospfHost] = network.hosts;
      await meshHost.ip('route add 0.0.0.0/0 via 10.1.5.1', 'route add ::/0 via fd00:1:5::1');
      await ospfHost.ip('route add 0.0.0.0/0 via 10.4.6.4', 'route add ::/0 via fd00:4:6::4');
      const forwarding = ['ipv4.ip_forward=1', 'ipv6.conf.all.forwarding=1'];
      const anySource = ['all', 'to2', 'to3'].map((name) => `ipv4.conf.${name}.rp_filter=0`);
      await core.run(['sysctl', '-w', ...[...forwarding, ...anySource].map((setting) => `net.${setting}`)]);
      startBird(core, coreBird(core));
      const attachedNetworks = ['10.1.5.0/24', 'fd00:1:5::/64'];
      roof.startAgent({ parameters: PARAMETERS, interfaces: ['to2', 'to3'], attachedNetworks });
      for (const gateway of [first, second]) {
        await gateway.run(['sysctl', '-w', 'net.ipv4.conf.all.rp_filter=0', 'net.ipv4.conf.to4.rp_filter=0']);
        startBird(gateway, gatewayBird(gateway));
        const routeExchange = { import: [{ protocol: 'bird' }, { protocol: 'static', prefixes: ['172.16.0.0/12'] }] };
        gateway.startAgent({ parameters: PARAMETERS, interfaces: ['to1'], routeExchange, snmp: SNMP });
      }
    });

    it('lets a host on each side ping the other, and each gateway reach the mesh directly', async () => {
      await waitFor('OSPF', async () => (await lines(roof, '10.4.6.0/24')).length > 0);
      await waitFor('pings across', pingsBothWays);
      await waitFor('both gateways', async () => {
        const exits = await Promise.all(
          [first, second].flatMap((one) => [one.exitTo('10.4.6.6'), one.exitTo('10.1.5.5')]),
        );
        return exits.join() === 'to4,to1,to4,to1';
      });
    });

    it('does not hand to OSPF what the other gateway has imported, which then goes with its origin', async ({
      expect,
    }) => {
      const origin = '172.16.1.0/24 via 10.2.4.4 protocol static';
      await first.ip(`route add ${origin}`, 'route add 192.0.2.0/24 via 10.2.4.4 protocol static');
      await expect
        .poll(() => lines(second, '172.16.1.0/24'), PATIENCE)
        .toEqual([expect.stringContaining('metric 4097')]);
      expect(await birdc(second, 'show route in 172.16.0.0/12 count')).toMatch(/^0 of/m);
      expect(await counts([roof], '192.0.2.0/24')).toEqual([0]);
      const columns = [mib.meshwardenImportState, mib.meshwardenImportProtocol, mib.meshwardenImportKernelTable];
      const row = columns.map(({ oid }) => `${oid.join('.')}.1.4.172.16.1.0.24`);
      expect(await snmp(first, 'snmpget', '127.0.0.1', ...row)).toEqual(['1', '4', '254']);
      await first.ip(`route delete ${origin}`);
      await expect.poll(() => counts(network.hosts, '172.16.1.0/24'), PATIENCE).toEqual([0, 0, 0, 0, 0, 0]);
    });

    it('brings 1,300 routes into the mesh, and withdraws them without waiting for T_HOLD_TIME', async ({ expect }) => {
      const everywhere = async (count: number) => {
        for (const host of [roof, first, second, core]) {
          await expect.poll(() => counts([host], 'root 100.0.0.0/8'), PATIENCE).toEqual([count]);
        }
      };
      await birdc(core, 'enable many');
      await everywhere(1300);
      const announced = () => snmp(first, 'snmpget', '127.0.0.1', `${mib.meshwardenExchangeAnnounced.oid.join('.')}.0`);
      await waitFor('the count', async () => Number(await announced()) > 1300);
      await birdc(core, 'disable many');
      await everywhere(0);
    });

    it("lets the mesh's network go from OSPF with its router", async ({ expect }) => {
      await roof.daemon.stop();
      await expect.poll(() => counts([first, second, core], '10.1.5.0/24'), PATIENCE).toEqual([0, 0, 0]);
      expect([roof, first, second].flatMap(({ daemon }) => daemon.logged('dropped'))).toEqual([]);
    });
  });
});
