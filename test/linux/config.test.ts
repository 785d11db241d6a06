import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { configForInterfaces, readDaemonConfig } from '../../agent/linux/config/config.ts';
import { parseOid } from '../../snmp/oid.ts';
import { ROOT } from '../support/needs.ts';

const folder = mkdtempSync(join(tmpdir(), 'meshwarden-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(text: string) {
  writeFileSync(join(folder, 'agent.yaml'), text);
  return readDaemonConfig(join(folder, 'agent.yaml'));
}

/** From line 2 on. */
const readWith = (text: string) => read(`interfaces: [wlan0]\n${text}`);
const plain = (value: unknown) => JSON.parse(JSON.stringify(value));

const USER = 'name: nms, authPassphrase: secret-one, privPassphrase: secret-two';
const KEYED = `name: nms, authKey: ${'ab'.repeat(32)}, privKey: 0x${'CD'.repeat(16)}`;

describe("the agent's file", () => {
  it('reads every example in the manual', () => {
    const examples = [...readFileSync(join(ROOT, 'docs/agent.md'), 'utf8').matchAll(/```yaml\n(.*?)```/gs)];
    expect(examples.length).toBeGreaterThan(0);
    for (const [, text = ''] of examples) expect(read(text).interfaces.length).toBeGreaterThan(0);
  });

  it('takes values as people type them', () => {
    const config = read(`
stateDir: ./state
interfaces:
  - wlan0
  - { name: eth1.7, linkSpeed: 2.5 Gbit/s, parameters: { helloInterval: 500ms } }
originator: [10.255.0.7, FD00:FF::7]
attachedNetworks: [192.168.7.1/255.255.255.0, { network: 0.0.0.0/0, distance: 2, metric: 100 }]
metric: ETX
willingness: always
parameters: { helloInterval: 4s, hystAccept: .8, tcInterval: 10000ms, willFlooding: 3 }
kernel: { table: 111, protocol: 77, sysctls: no }
`);
    expect(plain(config)).toMatchObject({
      stateDir: join(folder, 'state'),
      interfaces: [{ name: 'wlan0' }, { name: 'eth1.7', linkSpeed: 2.5e9 }],
      originators: ['10.255.0.7', 'fd00:ff::7'],
      attachedNetworks: [{ network: '192.168.7.0/24' }, { network: '0.0.0.0/0', distance: 2, metric: 100 }],
      metric: 'etx',
      kernel: { table: 111, protocol: 77, sysctls: false },
    });
    expect(config.parameters).toEqual({
      router: { tcIntervalMs: 10_000, willFlooding: 3, willRouting: 15 },
      allInterfaces: { helloIntervalMs: 4000, hystAccept: 0.8 },
      interfaces: { wlan0: {}, 'eth1.7': { helloIntervalMs: 500 } },
    });
  });

  it.each(['54M', '54 Mbit', '54Mbps', '54 Mb/s', '54000 kbit/s', '54000000bit/s', '0,05G'])(
    'reads the speed %s',
    (typed) => {
      expect(readWith(`linkSpeed: ${typed}`).linkSpeed).toBe(typed.endsWith('G') ? 50e6 : 54e6);
    },
  );

  it('sends informs, unless a trap is asked for or the keys allow nothing else', () => {
    const notify = 'notify: [{ to: 10.0.0.1, user: nms }, { to: "[fd00::1]:1162", community: c, type: trap }]';
    expect(plain(readWith(`snmp: { users: [{ ${USER} }], ${notify} }`).snmp)).toMatchObject({
      listen: [
        { address: '0.0.0.0', port: 161 },
        { address: '::', port: 161 },
      ],
      users: [{ user: 'nms', access: 'read' }],
      notify: [
        { endpoint: { address: '10.0.0.1', port: 162 }, credentials: { user: 'nms' }, type: 'inform' },
        { endpoint: { port: 1162 }, credentials: { community: 'c' }, type: 'trap' },
      ],
    });
    const { snmp } = readWith(`snmp: { engineId: 8000000005aa, users: [{ ${KEYED} }], ${notify} }`);
    expect(snmp.notify[0]?.type).toBe('trap');
    expect([...(snmp.users[0]?.privKey ?? [])]).toEqual(Array(16).fill(0xcd));
  });

  it('reads views by module and by OID', () => {
    const views = 'readView: { exclude: report-mib }, writeView: { include: NHDP-MIB, exclude: .1.3.6.1.2.1.213.1.2 }';
    const [user] = readWith(`snmp: { users: [{ ${USER}, access: write, ${views} }] }`).snmp.users;
    const oids = ['1.3.6.1.2.1.213.1.1.1', '1.3.6.1.2.1.213.1.2.1', '1.3.6.1.3.7181.1.1'].map(parseOid);
    expect(oids.map((oid) => user?.readView?.contains(oid))).toEqual([true, true, false]);
    expect(oids.map((oid) => user?.writeView?.contains(oid))).toEqual([true, false, false]);
  });

  it.each([
    [
      `snmp: { users: [{ ${USER}, readView: { include: NHDP } }] }`,
      'snmp.users[0].readView.include is "NHDP"; it must',
    ],
    [`snmp: { users: [{ ${USER}, writeView: { include: 1.3 } }] }`, 'snmp.users[0] has a writeView, but only reads'],
    ['atachedNetworks: []', 'atachedNetworks is not a setting; did you mean attachedNetworks?'],
    ['parameters: { helloInterval: 2 }', 'parameters.helloInterval is "2"; it must be a duration with its unit'],
    ['parameters: { hHoldTime: 1s }', 'parameters.hHoldTime does not fit: REFRESH_INTERVAL (2000 ms) may not exceed'],
    ['originator: [10.0.0.1, 10.0.0.2]', 'originator[1] gives an ipv4 address a second time'],
    ['originator: fe80::1', 'originator is fe80::1, which no other router could reach'],
    ['attachedNetworks: [224.0.0.0/8]', 'attachedNetworks[0] is 224.0.0.0/8, which cannot be routed'],
    ['linkSpeed: 54', 'linkSpeed is "54"; it must be a speed in bits with its unit'],
    ['linkSpeed: 54 MB/s', 'linkSpeed is "54 MB/s"; it must be'],
    ['linkSpeed: 1,000 Mbit/s', 'linkSpeed is "1,000 Mbit/s"; it must be'],
    ['kernel: { protocol: 4 }', 'kernel.protocol is "4"; it must be a whole number from 19'],
    ['kernel: { table: 255 }', 'kernel.table is "255"; it must be main, or'],
    ['watchOnly: true\nwillingness: 7', 'watchOnly never relays'],
    ['attachedNetworks: 10.0.0.0/8\nwatchOnly: true', 'attachedNetworks cannot be served with watchOnly'],
    [
      'snmp: { users: [{ name: a, authPassphrase: secret-one }] }',
      'snmp.users[0] needs authPassphrase and privPassphrase',
    ],
    [`snmp: { users: [{ ${USER} }, { ${USER} }] }`, 'snmp.users[1] has the name of an earlier user'],
    [
      `snmp: { users: [{ ${KEYED} }] }`,
      'snmp.users[0] has a key, which is good for one engine only; set snmp.engineId',
    ],
    [`snmp: { users: [{ ${KEYED}, authProtocol: sha1 }] }`, 'snmp.users[0] cannot be used'],
    [
      'snmp: { notify: [{ to: 10.0.0.1, user: nms }] }',
      'snmp.notify[0] names the user "nms", who is not in snmp.users',
    ],
    ['snmp: { notify: [{ to: 10.0.0.1 }] }', 'snmp.notify[0] needs either user or community'],
  ])('names the line and the fix for %s', (text, message) => {
    expect(() => readWith(text)).toThrow(`agent.yaml: line 2: ${message}`);
    expect(() => readWith(text)).not.toThrow(/secret-|abab/);
  });

  it("names the interface whose parameters conflict, and one that is not an interface's name", () => {
    const conflict =
      'interfaces:\n- eth0\n- name: eth1\n  parameters:\n    helloInterval: 9s\nparameters: { hHoldTime: 6s }';
    expect(() => read(conflict)).toThrow('line 4: interfaces[1].parameters does not fit');
    expect(() => read('interfaces: wlan0, eth1')).toThrow('line 1: interfaces is "wlan0, eth1"; it must be');
    expect(() => read('interfaces: [eth0, eth0]')).toThrow('interfaces[1] gives eth0 a second time');
  });
});

describe('no file', () => {
  it('gives no credential and no SNMP port', () => {
    expect(configForInterfaces(['wlan0', 'eth1', 'wlan0'])).toMatchObject({
      interfaces: [{ name: 'wlan0' }, { name: 'eth1' }],
      snmp: { listen: [], users: [], communities: [] },
    });
  });

  it('points to --config when a file is given for an interface', () => {
    expect(() => configForInterfaces(['agent.yaml'])).toThrow('a file goes after --config');
  });
});

it('reads duplicateAddresses as a switch or a group', () => {
  const setting = (text: string) => read(`interfaces: [wlan0]\n${text}`).duplicateAddresses?.intervalMs;
  const texts = ['', 'duplicateAddresses: off', 'duplicateAddresses: true', 'duplicateAddresses: { interval: 2m }'];
  expect(texts.map(setting)).toEqual([undefined, undefined, 30_000, 120_000]);
  expect(() => setting('duplicateAddresses: { interval: 1s }')).toThrow(/duplicateAddresses\.interval/);
});
