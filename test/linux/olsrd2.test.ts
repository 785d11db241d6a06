import { beforeAll, describe, expect, it } from 'vitest';
import type { Host } from '../support/netns.ts';
import { destinations, PATIENCE, SNMP, startNms, useNetwork, waitFor } from './support.ts';

const binary = process.env.OLSRD2 ?? '';

// Debian has no olsrd2, so this suite is skipped even where skipping is forbidden.
describe.skipIf(!binary)('a line that alternates our router with olsrd2, all at their defaults', () => {
  const network = useNetwork('1-2 2-3 3-4 4-5');
  let [a, b, c, d, e]: Host[] = [];

  const lanOf = ({ number }: Host) => [`192.168.${number}.0/24`, `fd00:${number}::/64`];
  const startOurs = (host: Host, attachedNetworks = lanOf(host)) => host.startAgent({ snmp: SNMP, attachedNetworks });
  const knows = async (host: Host, networks: string[]) => {
    const routes = (await host.routes(`protocol ${[b, d].includes(host) ? 100 : 181}`)).map(({ dst }) => dst);
    return networks.every((one) => routes.includes(one));
  };

  beforeAll(() => {
    [a, b, c, d, e] = network.hosts;
    for (const host of [a, c, e]) startOurs(host);
    for (const host of [b, d]) {
      const lans = lanOf(host).map((prefix, position) => `[olsrv2_lan=lan${position}]\n  prefix ${prefix}\n`);
      host.startOlsrd2(binary, lans.join(''));
    }
  });

  it('routes both families between every two routers, and their attached networks', async () => {
    for (const from of network.hosts) {
      for (const to of network.hosts.filter((other) => other !== from)) {
        await waitFor(`pings from ${from.number} to ${to.number}`, () => from.reaches(to));
        await waitFor(`router ${to.number}'s networks at ${from.number}`, () => knows(from, lanOf(to)));
      }
    }
    expect([a, c, e].flatMap(({ daemon }) => daemon.logged('dropped'))).toEqual([]);
  });

  it('shows the olsrd2 routers as unmanaged in the NMS, each once', async () => {
    const nms = await startNms(a, ['10.255.0.0/24']);
    const expected = network.hosts.map((host) => `${host.ipv4} ${[b, d].includes(host) ? 'unmanaged' : 'up'}`);
    await expect.poll(nms.states, PATIENCE).toEqual(expected);
    expect((await nms.get('/topology')).nodes).toHaveLength(5);
    await nms.stop();
  });

  it('is believed by olsrd2 at once after a crash and a restart', async () => {
    await e.daemon.stop('SIGKILL');
    startOurs(e, ['192.168.55.0/24']);
    await waitFor('the new network', async () => (await knows(b, ['192.168.55.0/24'])) && a.reaches(e));
    expect(await knows(b, ['192.168.5.0/24'])).toBe(false);
  });

  it('has its goodbye understood and passed on by olsrd2', async () => {
    await e.daemon.stop();
    await waitFor('its routes to go', async () => !(await knows(b, [e.ipv4])) && !(await knows(a, [e.ipv4])));
    expect(await destinations(a)).not.toContain('192.168.55.0/24');
  });
});
