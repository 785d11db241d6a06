import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { formatEndpoint } from '../../core/datagram.ts';
import { bindUdp } from '../../core/udp.ts';
import { isReadable, type MibObject } from '../../mibs/define.ts';
import * as configuration from '../../mibs/meshwarden/configuration.ts';
import * as ownNotifications from '../../mibs/meshwarden/notifications.ts';
import * as state from '../../mibs/meshwarden/state.ts';
import * as nhdp from '../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../mibs/olsrv2/index.ts';
import { snmpEngineBoots } from '../../mibs/snmp-framework.ts';
import { sysName } from '../../mibs/snmpv2.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import { at } from '../support/meshes.ts';
import { describeWith, ROOT, shared } from '../support/needs.ts';
import { createUser, LOOPBACK, runSnmpTool, startSnmptrapd } from '../support/net-snmp.ts';
import { CREDENTIALS, ip, is, manet, startAgents } from './support.ts';

/** MESHWARDEN-MIB without the extensions, which are off here. */
const mw = { ...configuration, ...ownNotifications, ...state };

const oidOf = ({ oid }: Pick<MibObject, 'oid'>, ...index: number[]) => `.${[...oid, ...index].join('.')}`;

async function loopbackSocket() {
  const socket = await bindUdp({ address: LOOPBACK, port: 0 });
  onTestFinished(() => socket.close());
  return socket;
}

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'meshwarden-agent-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

describeWith({ shared: ['tools/mib-check', 'mibs'], programs: ['python3', 'snmpbulkwalk'] }, 'mib-check', () => {
  it('finds all 140 objects, each of its declared type', async () => {
    const { clock, mesh, agent, on } = startAgents('1-2 2-3 3-4 1-5', (n) => ({
      config: {
        attachedNetworks: [{ network: ip(`192.168.${n}.0/24`), distance: 1, metric: 1 }],
        interfaces: [manet(1, 'wlan0', `${at(n)}`, `10.9.0.${n}`)],
      },
    }));
    clock.runFor(20_000);
    mesh.stop(at(5));
    clock.runFor(6000);
    on(1).set(is(olsrv2.olsrv2OrigIpAddr, ip('10.8.0.1')), is(nhdp.nhdpLibLocalIfSetRowStatus, 'destroy', 2));
    clock.runFor(1000);
    const socket = await loopbackSocket();
    agent(1).listen(socket);

    const folder = temporaryFolder();
    const { user, authPassphrase, privPassphrase } = CREDENTIALS;
    const { stdout } = await promisify(execFile)(
      'python3',
      [shared('tools/mib-check'), formatEndpoint(socket.local), user, authPassphrase, privPassphrase],
      { env: { PATH: process.env.PATH, SNMPCONFPATH: folder, SNMP_PERSISTENT_DIR: folder } },
    );
    expect(stdout.trim()).toBe('140 of 140 objects served with the declared type');

    const own = Object.values(mw).filter((item) => item.kind === 'scalar' || item.kind === 'column');
    expect(own.filter((object) => isReadable(object) && on(1).walk(object.oid).length === 0)).toEqual([]);
  });
});

describeWith({ programs: ['snmptrapd'] }, 'snmptrapd', () => {
  it.each([
    ['trap', 'TRAP2'],
    ['inform', 'INFORM'],
  ] as const)('receives each notification as a %s', async (type, label) => {
    const engineId = newEngineId();
    const daemon = await startSnmptrapd([
      createUser(CREDENTIALS, type === 'trap' ? engineId : undefined),
      'authUser log nms',
    ]);
    onTestFinished(() => daemon.stop());
    const notifySockets = { ipv4: await loopbackSocket() };
    // Virtual time runs ahead of the daemon's answers.
    const notify = [{ endpoint: daemon.endpoint, credentials: CREDENTIALS, type, timeoutMs: 3_600_000 }];
    const { clock, on, breakLink } = startAgents('1-2 2-3', (n) => ({
      snmp: n === 1 ? { engineId, notifySockets, notify } : {},
    }));
    on(1).set(
      is(nhdp.nhdpNbrStateChangeThreshold, 0),
      is(nhdp.nhdp2HopNbrStateChangeThreshold, 0),
      is(olsrv2.olsrv2RoutingSetRecalculationCountThreshold, 0),
      is(olsrv2.olsrv2MPRSetRecalculationCountThreshold, 0),
    );
    clock.runFor(10_000);
    for (let outage = 0; outage < 3; outage++) breakLink(1, 2);
    on(1).set(
      is(olsrv2.olsrv2OrigIpAddr, ip('10.8.0.1')),
      is(nhdp.nhdpIfStatus, false, 1),
      is(mw.meshwardenTrialTime, 1),
    );
    clock.runFor(2000);

    const output = await daemon.printed(new RegExp(`OID: ${oidOf(mw.meshwardenTrialExpired)}\\s`));
    const notifications = [nhdp, olsrv2, mw].flatMap(Object.values).filter(({ kind }) => kind === 'notification');
    expect(notifications).toHaveLength(9);
    for (const notification of notifications) {
      const objects = notification.objects.map((object: MibObject) => `\\t${oidOf(object)}\\.\\d+ = [^\\t\\n]+`);
      expect(output).toMatch(new RegExp(`${label}, SNMP v3, user nms.*OID: ${oidOf(notification)}${objects.join('')}`));
    }
  });
});

describeWith({ programs: ['snmpset', 'snmpget'] }, "Net-SNMP's tools", () => {
  it('may write only as a user with write access', async () => {
    const viewer = { ...CREDENTIALS, user: 'viewer' };
    const socket = await loopbackSocket();
    const users = [CREDENTIALS, viewer].map((one) => ({ ...one, access: one === viewer ? 'read' : 'write' }) as const);
    const { on } = startAgents('1', () => ({ snmp: { sockets: { ipv4: socket }, users, communities: ['lab'] } }));
    for (const credentials of [viewer, { community: 'lab' }]) {
      const got = await runSnmpTool('snmpget', socket.local, credentials, [oidOf(sysName, 0)]);
      const set = await runSnmpTool('snmpset', socket.local, credentials, [oidOf(sysName, 0), 's', 'other']);
      expect([got.stdout, set.stderr]).toEqual([
        expect.stringContaining('roof-1'),
        expect.stringContaining('noAccess'),
      ]);
    }
    expect(on(1).get(sysName)).toBe('roof-1');
  });

  it('find what they set after a kill -9, but not what was on trial', async () => {
    const folder = temporaryFolder();
    const start = async () => {
      const args = ['--import', 'tsx', 'test/agent/lone-agent.ts', folder, JSON.stringify(CREDENTIALS)];
      const child = spawn(process.execPath, args, { cwd: ROOT, stdio: ['pipe', 'pipe', 'inherit'] });
      const closed = once(child, 'close');
      const kill = async () => {
        child.kill('SIGKILL');
        await closed;
      };
      onTestFinished(kill);
      const [endpoint] = await Promise.race([once(child.stdout, 'data'), closed]);
      const run = (tool: string, ...operands: string[]) =>
        runSnmpTool(tool, `${endpoint}`, CREDENTIALS, operands, ['-Oqv']);
      return { run, kill };
    };
    const [hello, tc] = [oidOf(nhdp.nhdpHelloInterval, 1), oidOf(olsrv2.olsrv2TcInterval, 0)];
    const first = await start();
    expect((await first.run('snmpset', hello, 'u', '4000')).code).toBe(0);
    expect((await first.run('snmpset', tc, 'u', '9000', oidOf(mw.meshwardenTrialTime, 0), 'u', '600')).code).toBe(0);
    await first.kill();
    const second = await start();
    const { stdout } = await second.run('snmpget', hello, tc, oidOf(snmpEngineBoots, 0));
    expect(stdout).toBe('4000\n5000\n2\n');
  });
});
