import { beforeAll, expect, it } from 'vitest';
import { olsrv2IibLinkSetInMetricValue } from '../../../mibs/olsrv2/index.ts';
import { formatOid } from '../../../snmp/oid.ts';
import type { Host } from '../../support/netns.ts';
import {
  destinations,
  PATIENCE,
  QUICK,
  SECRETS,
  SNMP,
  scenario,
  snmp,
  startNms,
  sysctls,
  useNetwork,
  waitFor,
} from '../support.ts';

const SYS_NAME = '1.3.6.1.2.1.1.5.0';
const MANY = Array.from({ length: 1298 }, (_, n) => `172.${16 + (n >> 8)}.${n & 255}.0/24`);
const LANS = ['192.168.4.0/24', 'fd00:4::/64', '0.0.0.0/0', '::/0'];

scenario('a line of four routers', () => {
  const network = useNetwork('1-2 2-3 3-4');
  const settings = { ...QUICK, snmp: SNMP };
  let [a, b, c, d]: Host[] = [];
  let sysctlsBefore: string;

  const routeOf = async (host: Host, dst: string) => (await host.routes()).find((route) => route.dst === dst);

  beforeAll(async () => {
    [a, b, c, d] = network.hosts;
    await d.ip('address add 192.168.4.1/32 dev lo', 'address add fd00:4::1/128 dev lo');
    await b.ip('link add name uplink type veth peer name modem');
    const unusual = ['ipv4.conf.all.rp_filter=1', 'ipv4.conf.uplink.rp_filter=0', 'ipv4.conf.modem.forwarding=1'];
    await b.run(['sysctl', '-w', ...unusual.map((setting) => `net.${setting}`)]);
    sysctlsBefore = await sysctls(b);
    a.startAgent({ ...settings, logLevel: 'debug' });
    b.startAgent({ ...settings, interfaces: ['to1', { name: 'to3', linkSpeed: '54 Mbit/s' }] });
    c.startAgent({ ...QUICK, snmp: { users: [{ ...SNMP.users[0], writeView: { exclude: SYS_NAME } }] } });
    d.startAgent({ ...settings, originator: [d.ipv4, d.ipv6], attachedNetworks: LANS });
    await waitFor('pings from end to end', async () => (await a.reaches(d)) && d.reaches(a));
  });

  it('routes both families, from the originator address', async () => {
    await waitFor('the attached networks', async () => (await destinations(a)).filter((dst) => dst === 'default')[1]);
    expect(await routeOf(a, d.ipv4)).toMatchObject({ gateway: '10.1.2.2', dev: 'to2', prefsrc: a.ipv4, metric: 4096 });
    expect(await routeOf(a, d.ipv6)).toMatchObject({ gateway: expect.stringMatching(/^fe80:/), prefsrc: a.ipv6 });
    await waitFor('the far LAN', async () => (await a.pings('192.168.4.1')) && a.pings('fd00:4::1'));
  });

  it('leaves the protection and the router advertisements of an uplink in force', async () => {
    const now = await sysctls(b);
    expect(now).toContain('ipv4.conf.all.rp_filter = 0');
    expect(now).toContain('ipv4.conf.uplink.rp_filter = 1');
    expect(now).toContain('ipv6.conf.uplink.accept_ra = 2');
    expect(now).toContain('ipv4.conf.to1.send_redirects = 0');
  });

  it('lets an uplink that comes later hear router advertisements too', async ({ expect }) => {
    await b.ip('link add name late type veth peer name later');
    await expect.poll(() => sysctls(b), { timeout: 10_000 }).toContain('ipv6.conf.late.accept_ra = 2');
    expect(await sysctls(b)).toContain('ipv6.conf.to1.accept_ra = 1');
    await b.ip('link delete dev late');
  });

  it('is found and polled across the mesh by a real NMS, as four routers', async ({ expect }) => {
    const nms = await startNms(a, ['10.255.0.0/24', 'fd00:ff::/64']);
    const allUp = network.hosts.map(({ ipv4 }) => `${ipv4} up`);
    await expect.poll(nms.states, PATIENCE).toEqual(allUp);
    const { nodes } = await nms.get('/topology');
    expect(nodes.map(({ id }: { id: string }) => id).sort()).toEqual([a.ipv4, b.ipv4, c.ipv4, d.ipv4]);
    expect(await nms.stop()).toBe(0);
  });

  it('answers SNMP on its link-local address, and outlives a walk of everything', async () => {
    const { gateway } = (await routeOf(a, d.ipv6)) ?? {};
    expect(await snmp(a, 'snmpget', `udp6:[${gateway}%to2]:161`, SYS_NAME)).toEqual(['"roof-2"']);
    expect((await snmp(a, 'snmpbulkwalk', `udp6:[${c.ipv6}]:161`, '1.3')).length).toBeGreaterThan(500);
    expect(c.daemon.logged().filter(({ level }) => level === 'error')).toEqual([]);
  });

  it("keeps a user to the file's view", async () => {
    await expect(snmp(a, 'snmpset', c.ipv4, SYS_NAME, 's', 'renamed')).rejects.toThrow('noAccess');
  });

  it("takes Ethernet's speed from the system, unless the file gives one", async () => {
    const metrics = await snmp(b, 'snmpwalk', '127.0.0.1', formatOid(olsrv2IibLinkSetInMetricValue.oid));
    const [fast, slow] = [Math.min(...metrics.map(Number)), Math.max(...metrics.map(Number))];
    // A veth pair claims 10 Gbit/s. Loss may raise a metric eightfold, and an unknown speed gives two million.
    expect(fast).toBeLessThanOrEqual(2);
    expect(slow).toBeGreaterThanOrEqual(39);
    expect(slow).toBeLessThanOrEqual(8 * 39);
  });

  it('puts back routes that someone deletes or bends', async () => {
    const before = await routeOf(a, d.ipv4);
    await a.ip('route flush protocol 181', `route delete ${d.ipv6}`);
    await waitFor('the routes to return', () => a.reaches(d));
    await a.ip(`route replace ${d.ipv4} dev lo protocol 181 metric 4096`);
    await waitFor('the route to be mended', async () => (await routeOf(a, d.ipv4))?.dev === 'to2');
    expect(await routeOf(a, d.ipv4)).toEqual(before);
  });

  it("never touches another's route, and spends one line on the refusal", async () => {
    const refusals = () => a.daemon.logged('the kernel refused');
    await a.ip(
      'route replace 192.168.4.0/24 dev lo protocol static metric 4096',
      `route add ${c.ipv4} dev lo protocol static metric 5000`,
    );
    await waitFor('the refusal', () => refusals()[0]);
    // Each of these makes the agent try again.
    for (let round = 0; round < 3; round++) {
      await a.ip(`route delete ${d.ipv4} protocol 181`, `link set dev to2 alias round${round}`);
      await waitFor('the next round', () => routeOf(a, d.ipv4));
    }
    expect(refusals()).toMatchObject([{ destination: '192.168.4.0/24', cause: 'File exists' }]);
    expect((await a.routes('protocol static')).map(({ dst }) => dst)).toEqual([c.ipv4, '192.168.4.0/24']);
    await a.ip('route delete 192.168.4.0/24 protocol static');
    await waitFor('our route to take the free place', () => routeOf(a, '192.168.4.0/24'));
  });

  it('forgets a router that has died', async () => {
    await d.daemon.stop('SIGKILL');
    await waitFor(
      'its routes to go',
      async () => !(await destinations(a)).some((dst) => [d.ipv4, d.ipv6].includes(dst)),
    );
    expect(await destinations(a)).not.toContain('default');
  });

  it('clears what a crash left, though the table has changed, and carries 1,298 prefixes', async () => {
    expect(await destinations(d)).toContain(a.ipv4);
    const parameters = { ...QUICK.parameters, tcInterval: '2s', tHoldTime: '20s' };
    d.startAgent({ parameters, attachedNetworks: MANY, kernel: { table: 1000, protocol: 77 } });
    const count = async () => (await destinations(a)).filter((dst) => dst.startsWith('172.')).length;
    await waitFor('every prefix', async () => (await count()) === MANY.length);
    expect(await destinations(d)).toEqual([]);
    await waitFor('the new table', async () => (await d.routes('protocol 77')).some(({ dst }) => dst === a.ipv4));
    expect((await d.routes('protocol 77'))[0]).toMatchObject({ table: '1000' });
    expect(await d.daemon.stop()).toBe(0);
    await waitFor('every prefix to go', async () => (await count()) === 0);
    expect(await d.routes('protocol 77')).toEqual([]);
  });

  it('comes back after kill -9, and at SIGTERM restores the machine as it was before the crash', async () => {
    await b.daemon.stop('SIGKILL');
    await b.ip('route add 10.99.0.0/16 dev to1 protocol 181 metric 7', 'route add fd00:99::/32 dev to1 protocol 181');
    b.startAgent(settings);
    await waitFor('the restart', async () => b.daemon.logged('started')[0] && (await a.reaches(c)) && b.reaches(c));
    expect((await destinations(b)).filter((dst) => dst.includes('99'))).toEqual([]);
    expect(await b.daemon.stop()).toBe(0);
    expect(await b.routes()).toEqual([]);
    expect(await sysctls(b)).toBe(sysctlsBefore);
  });

  it('logs only JSON, and no secret even at debug level', async () => {
    expect(await a.daemon.stop('SIGINT')).toBe(0);
    const { stderr } = a.daemon.output;
    expect(a.daemon.logged()).toHaveLength(stderr.trim().split('\n').length);
    for (const secret of Object.values(SECRETS)) expect(stderr).not.toContain(secret);
    expect(await a.routes('protocol static')).toHaveLength(1);
  });
});
