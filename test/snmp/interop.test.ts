import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { Address } from '../../core/address.ts';
import { systemClock as clock } from '../../core/clock.ts';
import { formatEndpoint } from '../../core/datagram.ts';
import { bindUdp } from '../../core/udp.ts';
import { instanceOf } from '../../mibs/define.ts';
import { coldStart, sysLocation, sysORTable } from '../../mibs/snmpv2.ts';
import { SnmpClient } from '../../snmp/client/client.ts';
import { AUTH_PROTOCOLS, PRIV_PROTOCOLS, type UsmCredentials } from '../../snmp/credentials.ts';
import { SnmpEngine } from '../../snmp/engine/engine.ts';
import { Notifier } from '../../snmp/notify/notifier.ts';
import { type ReceivedNotification, receiveNotifications } from '../../snmp/notify/receiver.ts';
import { formatOid } from '../../snmp/oid.ts';
import { LOCAL_PRINCIPAL } from '../../snmp/tree/view.ts';
import { varbindOf } from '../../snmp/typed.ts';
import { localiseKeys } from '../../snmp/usm/keys.ts';
import { describeWith } from '../support/needs.ts';
import { createUser, type Daemon, LOOPBACK, runSnmpTool, startSnmpd, startSnmptrapd } from '../support/net-snmp.ts';
import { ADMIN, type AgentOptions, blob, ENGINE_ID, high, itemSize, itemStatus, low, newAgent } from './fixture.ts';

const SUITES: UsmCredentials[] = [
  { user: 'signer', authPassphrase: 'only signs' },
  ...AUTH_PROTOCOLS.flatMap((authProtocol) =>
    PRIV_PROTOCOLS.map((privProtocol) => ({ ...ADMIN, user: authProtocol + privProtocol, authProtocol, privProtocol })),
  ),
];
const LOW = formatOid(instanceOf(low));

async function openSocket(address = LOOPBACK) {
  const socket = await bindUdp({ address, port: 0 });
  onTestFinished(() => socket.close());
  return socket;
}

async function startAgent(options?: AgentOptions, address = LOOPBACK) {
  const socket = await openSocket(address);
  return { socket, endpoint: socket.local, ...newAgent(clock, socket, options) };
}

const hasIpv6 = await bindUdp({ address: Address.parse('::1'), port: 0 }).then(
  (socket) => socket.close().then(() => true),
  () => false,
);

describeWith({ programs: ['snmpget', 'snmpset', 'snmpbulkwalk', 'snmpwalk'] }, "Net-SNMP's tools and our agent", () => {
  it.each(SUITES)('reads as $user from an agent that has only localised keys', async (credentials) => {
    const { endpoint } = await startAgent({ users: [localiseKeys(credentials, ENGINE_ID)] });
    expect((await runSnmpTool('snmpget', endpoint, credentials, [LOW])).stdout).toBe(`.${LOW} = Gauge32: 10\n`);
  });

  it.runIf(hasIpv6)('reads over IPv6', async () => {
    const { endpoint } = await startAgent({}, Address.parse('::1'));
    expect((await runSnmpTool('snmpget', endpoint, ADMIN, [LOW])).stdout).toContain('Gauge32: 10');
  });

  it.each(['snmpwalk', 'snmpbulkwalk'])('%s sees every instance, in order, and then the end', async (tool) => {
    const { endpoint, tree } = await startAgent({ rows: 150 });
    const lines = (await runSnmpTool(tool, endpoint, ADMIN, ['.1'])).stdout.trim().split('\n');
    expect(lines.pop()).toContain('No more variables left');
    const expected = tree.walk([1], LOCAL_PRINCIPAL).map(({ oid }) => `.${formatOid(oid)}`);
    expect(lines.map((line) => line.split(' ')[0])).toEqual(expected);
    expect(lines).toContain('.1.3.6.1.3.9999.4.0 = Counter64: 18446744073709551615');
    expect(lines).toContain(`.${formatOid(itemSize.oid)}.129 = INTEGER: -129`);
  });

  it('writes binary strings and rows, and names the varbind that is refused', async () => {
    const { endpoint, state } = await startAgent();
    const row = [
      `${formatOid(itemSize.oid)}.4294967295`,
      'i',
      '-5',
      `${formatOid(itemStatus.oid)}.4294967295`,
      'i',
      '4',
    ];
    await runSnmpTool('snmpset', endpoint, ADMIN, [formatOid(instanceOf(blob)), 'x', '00 ff c3 28', ...row]);
    expect(state.blob).toEqual(Uint8Array.of(0, 0xff, 0xc3, 0x28));
    expect([...state.items]).toEqual([[2 ** 32 - 1, { itemSize: -5, status: 'active' }]]);

    const operands = [formatOid(instanceOf(high)), 'u', '5000', LOW, 'u', '1001'];
    const { stderr } = await runSnmpTool('snmpset', endpoint, ADMIN, operands);
    expect(stderr).toContain('wrongValue');
    expect(stderr).toContain(`Failed object: .${LOW}`);
    expect(state.high).toBe(20);
  });

  it.each([
    [{ ...ADMIN, authPassphrase: 'not the one' }, 'Authentication failure'],
    [{ ...ADMIN, privPassphrase: 'not the one' }, 'Decryption error'],
    [{ ...ADMIN, user: 'nobody' }, 'Unknown user name'],
    [{ user: ADMIN.user }, 'authorizationError'],
  ])('tells %o what is wrong', async (credentials, complaint) => {
    const { endpoint } = await startAgent();
    expect((await runSnmpTool('snmpget', endpoint, credentials, [LOW])).stderr).toContain(complaint);
  });

  it('sets the clock of a manager that has the wrong boots', async () => {
    const { endpoint, engine } = await startAgent({ boots: 7 });
    const options = ['-e', Buffer.from(ENGINE_ID).toString('hex'), '-Z', '1,1'];
    expect((await runSnmpTool('snmpget', endpoint, ADMIN, [LOW], options)).stdout).toContain('Gauge32: 10');
    expect(engine.counters.usmStatsNotInTimeWindows).toBe(1);
  });

  it('lets a community read and not write', async () => {
    const community = { community: 'onlookers' };
    const { endpoint } = await startAgent({ communities: [community] });
    expect((await runSnmpTool('snmpset', endpoint, community, [LOW, 'u', '11'])).stderr).toContain('noAccess');
    expect((await runSnmpTool('snmpget', endpoint, community, [LOW])).stdout).toContain('Gauge32: 10');
  });
});

describeWith({ programs: ['snmpd', 'snmpbulkwalk'] }, "our client and Net-SNMP's agent", () => {
  let snmpd: Daemon;
  beforeAll(async () => {
    const users = SUITES.flatMap((credentials) => [createUser(credentials), `rwuser ${credentials.user}`]);
    snmpd = await startSnmpd([...users, 'rocommunity onlookers 127.0.0.1']);
  });
  afterAll(() => snmpd.stop());

  async function connect(credentials: UsmCredentials | { community: string }) {
    const client = new SnmpClient({ clock, sockets: { ipv4: await openSocket() } });
    return client.target({ endpoint: snmpd.endpoint, credentials, timeoutMs: 5000 });
  }

  it.each(SUITES)('writes and reads as $user', async (credentials) => {
    const target = await connect(credentials);
    const varbind = varbindOf(sysLocation, [0], `roof of ${credentials.user}`);
    await target.set([varbind]);
    const [read] = await target.get([varbind.oid]);
    expect(Buffer.from(read?.value.value as Uint8Array).toString()).toBe(`roof of ${credentials.user}`);
  });

  it.each([SUITES[1] as UsmCredentials, { community: 'onlookers' }])('walks as snmpbulkwalk does', async (who) => {
    const { sysORID, sysORUpTime } = sysORTable.columns;
    const rows = await (await connect(who)).walk([sysORID.oid, sysORUpTime.oid], { maxRepetitions: 3 });
    const lines = rows.map(
      ({ index, values }) => `.${formatOid([...sysORID.oid, ...index])} = OID: .${formatOid(values[0]?.value as [])}\n`,
    );
    expect(lines.length).toBeGreaterThan(3);
    expect(lines.join('')).toBe(
      (await runSnmpTool('snmpbulkwalk', snmpd.endpoint, who, [formatOid(sysORID.oid)])).stdout,
    );
  });

  it('understands its refusals', async () => {
    const user = SUITES[1] as UsmCredentials;
    const read = async (credentials: UsmCredentials) => (await connect(credentials)).get([instanceOf(sysLocation)]);
    await expect(read({ ...user, authPassphrase: 'not the one' })).rejects.toMatchObject({ kind: 'wrong-key' });
    await expect(read({ ...user, user: 'nobody' })).rejects.toMatchObject({ kind: 'unknown-user' });
    const write = (await connect(user)).set([varbindOf(low, [0], 1)]);
    await expect(write).rejects.toMatchObject({ kind: 'error-status', status: 'notWritable', index: 1 });
  });
});

describeWith({ programs: ['snmptrapd', 'snmptrap', 'snmpinform'] }, 'notifications and Net-SNMP', () => {
  it.each([
    ['trap', ENGINE_ID, 'TRAP2'],
    ['inform', undefined, 'INFORM'],
  ] as const)('snmptrapd receives our %s', async (type, engineId, label) => {
    const snmptrapd = await startSnmptrapd([createUser(ADMIN, engineId), `authUser log ${ADMIN.user} priv`]);
    onTestFinished(() => snmptrapd.stop());
    const { engine, socket } = await startAgent();
    const targets = [{ endpoint: snmptrapd.endpoint, credentials: ADMIN, type }];
    const notifier = new Notifier({ engine, sockets: { ipv4: socket }, targets, upTimeTicks: () => 4200 });
    onTestFinished(() => notifier.close());
    const losses: string[] = [];
    notifier.losses.on((_to, cause) => losses.push(cause));
    for (const value of [1, 2]) notifier.notify(coldStart.oid, [varbindOf(low, [0], value)]);
    const output = await snmptrapd.printed(/Gauge32: 2/);
    expect(output).toMatch(
      new RegExp(`${label}.*user admin.*\\(4200\\).*OID: .1.3.6.1.6.3.1.1.5.1.*${LOW} = Gauge32: 1`),
    );
    expect(losses).toEqual([]);
  });

  it.each(['trap', 'inform'] as const)('snmptrapd receives our SNMPv2c %s', async (type) => {
    const snmptrapd = await startSnmptrapd(['authCommunity log onlookers']);
    onTestFinished(() => snmptrapd.stop());
    const { engine, socket } = await startAgent();
    const targets = [{ endpoint: snmptrapd.endpoint, credentials: { community: 'onlookers' }, type }];
    const notifier = new Notifier({ engine, sockets: { ipv4: socket }, targets, upTimeTicks: () => 0 });
    onTestFinished(() => notifier.close());
    for (const value of [1, 2]) notifier.notify(coldStart.oid, [varbindOf(low, [0], value)]);
    expect(await snmptrapd.printed(/Gauge32: 2/)).toMatch(/community onlookers.*Gauge32: 1/);
  });

  it.each(['trap', 'inform'])('we receive snmp%s', async (type) => {
    const socket = await openSocket();
    const engine = new SnmpEngine({ id: ENGINE_ID, boots: 3, clock, users: [ADMIN] });
    engine.listen(socket);
    const received = new Promise<ReceivedNotification>((resolve) => receiveNotifications(engine, resolve));
    const operands = ['4200', formatOid(coldStart.oid), LOW, 'u', '7'];
    expect((await runSnmpTool(`snmp${type}`, formatEndpoint(socket.local), ADMIN, operands)).code).toBe(0);
    const varbinds = [varbindOf(low, [0], 7)];
    expect(await received).toMatchObject({ type, user: 'admin', upTimeTicks: 4200, trapOid: coldStart.oid, varbinds });
  });
});
