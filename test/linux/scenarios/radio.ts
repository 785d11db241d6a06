import { beforeAll, expect, it } from 'vitest';
import type { Addressing, Host } from '../../support/netns.ts';
import { QUICK, SECRETS, SNMP, scenario, started, useNetwork, waitFor } from '../support.ts';

const COLD_START = '1.3.6.1.6.3.1.1.5.1';

/** Host 4 is the air: a bridge. */
const oneChannel: Addressing = ({ number }) => (number < 4 ? [`10.1.0.${number}/16`, `fe80::${number}/64`] : []);

scenario('three routers on one channel', () => {
  const network = useNetwork('1-4 2-4 3-4', oneChannel);
  let [a, b, c, air]: Host[] = [];

  const nextHops = async (from: Host, to: Host) =>
    (await from.routes()).filter(({ dst }) => [to.ipv4, to.ipv6].includes(dst)).map(({ gateway }) => gateway);

  beforeAll(async () => {
    [a, b, c, air] = network.hosts;
    const ports = air.interfaces.map((name) => `link set dev ${name} master air`);
    await air.ip('link add name air up type bridge mcast_snooping 0', ...ports);
    const rules = `createUser nms SHA-256 "${SECRETS.authPassphrase}" AES "${SECRETS.privPassphrase}"\nauthUser log nms`;
    const isolated = ['env', 'MIBS=', `SNMP_PERSISTENT_DIR=${a.folder}`];
    const receiver = a.start([
      ...isolated,
      'snmptrapd',
      '-f',
      '-Lo',
      '-On',
      '-n',
      '-C',
      '-c',
      a.save('traps.conf', rules),
    ]);
    await waitFor('snmptrapd', () => receiver.output.stdout.includes('NET-SNMP'));
    const settings = { metric: 'etx', parameters: { ...QUICK.parameters, hHoldTime: '10m' } };
    a.startAgent(settings);
    b.startAgent({ ...settings, contact: 'the caretaker', snmp: { community: 'look', listen: '10.1.0.2:1161' } });
    c.startAgent({ ...settings, snmp: { ...SNMP, notify: [{ to: '10.1.0.1', user: 'nms' }] } });
    await Promise.all([a, b, c].map(started));
  });

  it('goes round a lossy link, out of the interface that the packet came in on, with no redirect', async () => {
    await waitFor('the direct route', async () => `${await nextHops(a, c)}` === '10.1.0.3,fe80::3');
    for (const [host, peer] of [
      [a, c],
      [c, a],
    ]) {
      const { address } = JSON.parse(await peer.run(['ip', '-json', 'link', 'show', 'to4']))[0];
      await host.lose(`ether saddr ${address} udp dport 269`, 75);
    }
    await waitFor('the detour', async () => `${await nextHops(a, c)}` === '10.1.0.2,fe80::2' && a.reaches(c));
    await waitFor('a ping to the far interface', () => a.pings('10.1.0.3'));
    expect(await b.run(['nstat', '-asz', 'IcmpOutRedirects'])).toMatch(/IcmpOutRedirects +0 /);
  });

  it('sends an inform that Net-SNMP accepts, and answers a community on the port that it is given', async () => {
    await waitFor('coldStart', () => a.programs[0].output.stdout.includes(COLD_START));
    const get = ['env', 'MIBS=', `SNMP_PERSISTENT_DIR=${a.folder}`, 'snmpget', '-v2c', '-c', 'look', '-Oqv'];
    expect(await a.run([...get, '10.1.0.2:1161', '1.3.6.1.2.1.1.4.0'])).toContain('the caretaker');
  });

  it('outlives the least MTU that IPv4 allows', async () => {
    await c.ip('link set dev to4 mtu 68');
    await waitFor('IPv6 to go', async () => `${c.daemon.logged('interface').at(-1)?.addresses}` === '10.1.0.3');
    await c.ip('link set dev to4 mtu 1500');
    await waitFor('IPv6 to return', () => c.reaches(b));
    expect(await c.daemon.stop()).toBe(0);
  });
});
