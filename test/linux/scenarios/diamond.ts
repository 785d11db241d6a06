import { beforeAll, expect, it } from 'vitest';
import type { Addressing, Host } from '../../support/netns.ts';
import { destinations, QUICK, scenario, useNetwork, waitFor } from '../support.ts';

/** Each router has its one /32 on every interface. Both of router 1's neighbors are fe80::2, and so are router 4's. */
const unnumbered: Addressing = (host) => [host.ipv4, [2, 3].includes(host.number) ? 'fe80::2/64' : 'fe80::1/64'];

scenario('a diamond with /32 addresses, shared link-local addresses and willingness 15', () => {
  const network = useNetwork('1-2 1-3 2-4 3-4', unnumbered);
  const settings = { ...QUICK, willingness: 'always' };
  let [a, b, c, d]: Host[] = [];

  const exits = async (to: Host) => `${await a.exitTo(to.ipv4)} ${await a.exitTo(to.ipv6)}`;
  const routedVia = (relay: Host) =>
    waitFor(`the path over router ${relay.number}`, async () => {
      return (await exits(d)) === `to${relay.number} to${relay.number}` && a.reaches(d);
    });

  beforeAll(async () => {
    [a, b, c, d] = network.hosts;
    for (const host of network.hosts) {
      await host.run(['sysctl', '-w', 'net.ipv4.conf.all.rp_filter=1', 'net.ipv4.conf.default.rp_filter=1']);
      // The path over router 2 is the better one.
      const linkSpeed = host === c ? '10Mbit/s' : '100Mbit/s';
      const interfaces = host.interfaces.map((name) => ({ name, linkSpeed }));
      host.startAgent({ ...settings, interfaces });
    }
    await routedVia(b);
  });

  it('keeps apart neighbors that have one link-local address, and hears each on its own interface only', async () => {
    await waitFor('both neighbors', async () => (await exits(b)) === 'to2 to2' && (await exits(c)) === 'to3 to3');
    const heard = a.daemon.logged('neighbor').map((line) => `${line.neighbor} ${line.family} ${line.interface}`);
    expect([...new Set(heard)].sort()).toEqual([
      `${b.ipv4} ipv4 to2`,
      `${b.ipv4} ipv6 to2`,
      `${c.ipv4} ipv4 to3`,
      `${c.ipv4} ipv6 to3`,
    ]);
  });

  it('reroutes after a silent cut, and returns', async () => {
    await network.setCut(1, 2, true);
    await routedVia(c);
    await network.setCut(1, 2, false);
    await routedVia(b);
  });

  it('reroutes when the carrier is lost, and returns', async () => {
    // From here on, its neighbors would wait ten minutes for a router 2 that merely fell silent.
    await b.daemon.stop();
    b.startAgent({ ...settings, parameters: { ...QUICK.parameters, hHoldTime: '10m', lHoldTime: '3s' } });
    await routedVia(b);
    await b.ip('link set dev to1 down');
    await routedVia(c);
    await b.ip('link set dev to1 up', 'address replace fe80::2/64 dev to1');
    await routedVia(b);
  });

  it('follows an interface that vanishes, and appears again with other addresses', async () => {
    await a.ip('link delete dev to2');
    await routedVia(c);
    await network.link(1, 2);
    await routedVia(b);
    expect((await a.routes()).find(({ dst }) => dst === d.ipv4)?.gateway).toBe('10.1.2.2');
  });

  it("follows a change of an interface's address", async () => {
    await b.ip('address delete 10.1.2.2/24 dev to1', 'address add 10.1.2.22/24 dev to1');
    await waitFor('the new next hop', async () => {
      return (await a.routes()).find(({ dst }) => dst === d.ipv4)?.gateway === '10.1.2.22' && a.reaches(d);
    });
  });

  it('says goodbye, so that the others need not wait ten minutes', async () => {
    expect(await b.daemon.stop()).toBe(0);
    await routedVia(c);
    await waitFor('its routes to go', async () => !(await destinations(a)).includes(b.ipv6));
  });
});
