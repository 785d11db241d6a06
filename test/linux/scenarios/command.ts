import { chmodSync, existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { olsrv2TibRoutingSetDist, olsrv2WillRouting } from '../../../mibs/olsrv2/index.ts';
import { formatOid } from '../../../snmp/oid.ts';
import type { Addressing, Host, Program } from '../../support/netns.ts';
import { destinations, QUICK, SNMP, scenario, snmp, started, sysctls, useNetwork, waitFor } from '../support.ts';

const oneSubnet: Addressing = (host, peer) => [`10.1.0.${10 * host.number + peer.number}/16`];

/** It may always read, since the checkout may be in a private folder. */
function asNobody(...capabilities: string[]) {
  const set = ['dac_read_search', ...capabilities].map((name) => `+${name}`).join();
  return ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups', `--inh-caps=${set}`, `--ambient-caps=${set}`];
}

async function refusal(host: Host, program: Program) {
  host.programs.pop();
  expect(await program.exited).toBe(1);
  return program.output.stderr;
}

scenario('meshwarden agent', () => {
  const network = useNetwork('1-2 2-3 3-4', oneSubnet);
  let [a, b, watcher, d]: Host[] = [];
  let sysctlsBefore: string;

  beforeAll(async () => {
    [a, b, watcher, d] = network.hosts;
    chmodSync(dirname(a.folder), 0o755);
    for (const host of [a, watcher]) chmodSync(host.folder, 0o777);
    await watcher.run(['sysctl', '-w', ...['all', 'to2', 'to4'].map((name) => `net.ipv4.conf.${name}.rp_filter=0`)]);
    sysctlsBefore = await sysctls(watcher);
    a.meshwarden(['agent', 'to2'], [...asNobody('net_admin', 'net_bind_service'), 'env', `XDG_STATE_HOME=${a.folder}`]);
    watcher.startAgent({ ...QUICK, watchOnly: true, snmp: SNMP }, asNobody('net_bind_service'));
    for (const host of [b, d]) host.startAgent(QUICK);
    await Promise.all(network.hosts.map(started));
  });

  it('names the capabilities that it lacks', async () => {
    expect(await refusal(a, a.meshwarden(['agent', 'to2'], asNobody()))).toMatch(
      /^meshwarden: the agent lacks CAP_NET_ADMIN .* and CAP_NET_BIND_SERVICE .*\n$/,
    );
  });

  it('refuses a state folder that is in use, even from another namespace, and routes that are', async () => {
    const stateDir = join(b.folder, 'state');
    expect(await refusal(d, d.startAgent({ stateDir }))).toContain(`another agent is using ${stateDir}`);
    expect(await refusal(b, b.startAgent({ stateDir: './other' }))).toContain('routes of protocol 181 in table 254');
    expect(existsSync(join(stateDir, 'lock'))).toBe(true);
  });

  it("runs with no file, as an ordinary user with the unit's capabilities, and opens no SNMP port", async () => {
    await waitFor('the neighbor', () => a.reaches(b));
    expect(existsSync(join(a.folder, 'meshwarden', `agent-${a.namespace}`, 'identity.json'))).toBe(true);
    expect(await a.run(['ss', '--udp', '--listening', '--numeric'])).not.toContain(':161');
    expect(a.daemon.logged().filter(({ level }) => level === 'error')).toEqual([]);
  });

  it('only watches where it is told to: it knows the mesh, and neither routes nor relays', async () => {
    const distances = () => snmp(watcher, 'snmpwalk', '127.0.0.1', formatOid(olsrv2TibRoutingSetDist.oid));
    await waitFor('the watcher to learn of router 1', async () => (await distances()).includes('2'));
    await waitFor('both sides to know the watcher', async () => {
      return (await destinations(a)).includes(watcher.ipv4) && (await destinations(d)).includes(watcher.ipv4);
    });
    const raise = snmp(watcher, 'snmpset', '127.0.0.1', `${formatOid(olsrv2WillRouting.oid)}.0`, 'u', '7');
    await expect(raise).rejects.toThrow('inconsistentValue');
    expect(await watcher.routes()).toEqual([]);
    expect(await sysctls(watcher)).toBe(sysctlsBefore);
    expect(await destinations(b)).not.toContain(d.ipv4);
    expect(await destinations(d)).not.toContain(b.ipv4);
  });

  it('takes a new key on SIGHUP, and keeps the old one if the file is wrong', async () => {
    const reload = (host: Host, security: object) => {
      host.save('agent.yaml', JSON.stringify({ interfaces: host.interfaces, security }));
      host.daemon.child.kill('SIGHUP');
    };
    const knowsWatcher = async () => (await d.routes()).filter(({ dst }) => [watcher.ipv4, watcher.ipv6].includes(dst));
    const security = { sharedKey: 'known to the whole mesh' };
    reload(d, security);
    await waitFor('the unsigned neighbor to go', async () => (await knowsWatcher()).length === 0);
    reload(d, { sharedKey: 'short' });
    const { cause } = await waitFor('the complaint', () => d.daemon.logged('keeping the earlier')[0]);
    expect(cause).toContain('security.sharedKey is too short');
    reload(watcher, security);
    await waitFor('the signed neighbor, in both families', async () => (await knowsWatcher()).length === 2);
  });

  it('takes its ip monitor along when it stops', async () => {
    expect(await b.daemon.stop()).toBe(0);
    await waitFor('an empty namespace', async () => (await d.run(['ip', 'netns', 'pids', b.namespace])) === '');
  });
});
