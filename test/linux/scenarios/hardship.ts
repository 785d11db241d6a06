/** Machines on which something is missing or broken. */
import { chmodSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { findProgram } from '../../support/needs.ts';
import type { Host } from '../../support/netns.ts';
import { destinations, QUICK, SNMP, scenario, snmp, started, useNetwork, waitFor } from '../support.ts';

const NO_NATIVE_MODULE = ['env', 'NODE_OPTIONS=--no-addons'];
const [SYS_LOCATION, ENGINE_ID] = ['1.3.6.1.2.1.1.6.0', '1.3.6.1.6.3.10.2.1.1.0'];
const AUTHEN_TRAPS = '1.3.6.1.2.1.11.30.0';

scenario('routers in hardship', () => {
  const network = useNetwork('1-2 2-3');
  let [a, b, c]: Host[] = [];

  /** Runs the shell's `script` first, in the agent's own mount namespace, with the state folder as $0. */
  const after = (host: Host, script: string) => ['sh', '-ec', `${script}; exec "$@"`, join(host.folder, 'state')];

  beforeAll(async () => {
    [a, b, c] = network.hosts;
    for (const host of network.hosts) mkdirSync(join(host.folder, 'state'));
    const faults = '[ -e "$0.broken" ] && exit 3\n[ -e "$0.stuck" ] && [ "$1" = -force ] && exit 3';
    const ip = a.save('ip', `#!/bin/sh\n${faults}\nexec ${findProgram('ip')} "$@"\n`);
    chmodSync(ip, 0o755);
    a.save('state/identity.json', '\0\0\0\0');
    a.startAgent({ ...QUICK, snmp: SNMP }, ['env', `PATH=${a.folder}`]);
    b.startAgent(QUICK, NO_NATIVE_MODULE);
    const fullDisk = 'mount -t tmpfs -o size=4k full "$0"; head -c 4096 /dev/zero >"$0/filler"; exec 2>/dev/full';
    c.startAgent({ ...QUICK, snmp: SNMP }, after(c, fullDisk));
    await waitFor('pings from end to end', () => a.reaches(c));
  });

  it('routes without the native module, and says so', () => {
    expect(b.daemon.logged('without the koffi module')).toHaveLength(1);
    const heard = b.daemon.logged('neighbor').map((line) => `${line.neighbor} ${line.interface}`);
    expect([...new Set(heard)].sort()).toEqual([`${a.ipv4} to1`, `${c.ipv4} to3`]);
  });

  it('sets a damaged state file aside', () => {
    expect(a.daemon.logged('starting without a state file')).toHaveLength(1);
    expect(readFileSync(join(a.folder, 'state/identity.json.unreadable'), 'utf8')).toBe('\0\0\0\0');
  });

  it('answers on a full disk, and refuses a SET that it cannot keep', async () => {
    await expect(snmp(a, 'snmpset', c.ipv4, AUTHEN_TRAPS, 'i', '1')).rejects.toThrow('commitFailed');
    expect(await snmp(a, 'snmpget', c.ipv4, AUTHEN_TRAPS)).toEqual(['2']);
  });

  it('outlives a time in which ip fails, and catches up', async () => {
    const broken = a.save('ip.broken', '');
    for (const pid of a.daemon.children()) process.kill(pid, 'SIGTERM');
    await a.ip('route flush protocol 181');
    await waitFor('the complaint', () => a.daemon.logged('cannot read the interfaces')[0]);
    rmSync(broken);
    await waitFor('the routes to return', () => a.reaches(c));
  });

  it('outlives a firewall that makes sending fail', async () => {
    const rules = 'table inet mute { chain out { type filter hook output priority 0; udp dport 269 drop; }; }';
    await a.run(['nft', rules]);
    await waitFor('the complaint', () => a.daemon.logged('cannot send')[0]);
    await a.run(['nft', 'delete table inet mute']);
    await waitFor('the mesh', () => a.reaches(c));
  });

  it('remembers routes that it could not remove, at its end or at its start, until it can', async () => {
    const start = () => a.startAgent({ ...QUICK, snmp: SNMP, kernel: { protocol: 77 } }, ['env', `PATH=${a.folder}`]);
    const stuck = a.save('ip.stuck', '');
    await a.daemon.stop();
    start();
    await started(a);
    await a.daemon.stop('SIGKILL');
    expect(await destinations(a)).not.toEqual([]);
    rmSync(stuck);
    start();
    await started(a);
    expect(await destinations(a)).toEqual([]);
  });

  it('waits for ports that are taken, and starts on a read-only disk under a new engine id', async () => {
    const before = await snmp(a, 'snmpget', '127.0.0.1', ENGINE_ID);
    await a.daemon.stop();
    const occupy = "for (const port of [161, 269]) dgram.createSocket('udp4').bind(port, () => console.log(port))";
    const occupant = a.start([process.execPath, '--eval', occupy]);
    await waitFor('the ports to be taken', () => occupant.output.stdout.includes('269'));
    a.startAgent({ ...QUICK, snmp: SNMP, location: 'attic' }, after(a, 'mount --bind -o ro "$0" "$0"'));
    await waitFor('IPv6 and the complaint', () => a.daemon.logged('an SNMP socket is missing')[0] && a.pings(c.ipv6));
    expect(a.daemon.logged('cannot listen')).toMatchObject([{ cause: expect.stringContaining('such as olsrd2') }]);
    await occupant.stop();
    // Any news of an interface spares the wait for the next attempt.
    await a.ip('link set dev to2 alias free');
    await waitFor('the mesh', () => a.reaches(c));
    expect(await snmp(c, 'snmpget', a.ipv4, SYS_LOCATION)).toEqual(['"attic"']);
    expect(await snmp(c, 'snmpget', a.ipv4, ENGINE_ID)).not.toEqual(before);
    expect(a.daemon.logged('cannot save the state')[0]?.cause).toContain('EROFS');
  });

  it('keeps IPv6, and explains, where it cannot tell IPv4 interfaces apart without the native module', async () => {
    await b.ip('address add 10.1.2.99/24 dev to3');
    const { cause } = await waitFor('the complaint', () => b.daemon.logged('cannot listen')[0]);
    expect(cause).toContain('needs a subnet of its own');
    await waitFor('IPv4 to go', async () => !(await destinations(a)).includes(c.ipv4));
    await waitFor('IPv6 to stay', () => a.pings(c.ipv6));
    await b.ip('address delete 10.1.2.99/24 dev to3');
    await waitFor('IPv4 to return', () => a.reaches(c));
  });
});
