/** What an operator touches: the commands, the file and the MIB. */
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { Security } from '../../../agent/extensions/security/security.ts';
import { describeSecurity, loadSecurity, securityFields } from '../../../agent/security-config.ts';
import { addAuthorityCommands } from '../../../cli/authority-commands.ts';
import { parseConfig } from '../../../core/config.ts';
import { group } from '../../../core/config-fields.ts';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { SnmpEngine } from '../../../snmp/engine/engine.ts';
import { newEngineId } from '../../../snmp/engine/identity.ts';
import { receiveNotifications } from '../../../snmp/notify/receiver.ts';
import { sameOid } from '../../../snmp/oid.ts';
import { fromSnmpValue } from '../../../snmp/typed.ts';
import { CREDENTIALS, type Overrides, startAgents } from '../../agent/support.ts';
import { at } from '../../support/meshes.ts';

const folder = mkdtempSync(join(tmpdir(), 'meshwarden-security-'));
const path = (name: string) => join(folder, name);
const parse = (text: string) =>
  parseConfig(`security: ${text}`, path('agent.yaml'), group({ security: securityFields })).security;

async function authority(...words: string[]) {
  const program = new Command();
  addAuthorityCommands(program);
  const stdout = vi.spyOn(process.stdout, 'write').mockImplementation((_, done: unknown) => {
    (done as () => void)();
    return true;
  });
  try {
    await program.parseAsync(['authority', ...words], { from: 'user' });
    return stdout.mock.lastCall[0];
  } finally {
    stdout.mockRestore();
  }
}

beforeAll(async () => {
  await authority('create', path('mesh'));
  for (const n of [1, 2, 3])
    await authority('issue', path('mesh'), `10.0.0.${n}`, `FD00::${n}`, '--out', path(`${n}.key`));
});
afterAll(() => rmSync(folder, { recursive: true }));

describe('the authority', () => {
  it('keeps its secrets from other users, and a list of what it has issued', () => {
    expect(['mesh/authority.yaml', '1.key'].map((name) => statSync(path(name)).mode & 0o777)).toEqual([0o600, 0o600]);
    expect(readFileSync(path('mesh/issued.txt'), 'utf8')).toMatch(/Z key:[\da-f]{16} fd00::3\n/);
  });

  it('says what a key for a name can do', async () => {
    expect(await authority('issue', path('mesh'), 'roof-7', '--out', path('named.key'))).toContain('any address');
  });

  it.each([
    [['create', path('mesh')], 'authority.yaml exists already'],
    [['issue', path('mesh'), '10.0.0.9', '--out', path('1.key')], '1.key exists already'],
    [['issue', path('mesh'), '10.0.0.9', '--out', path('1.key/x')], 'cannot write'],
    [['issue', path('other'), '10.0.0.9', '--out', path('9.key')], 'authority create'],
    [['issue', path('mesh'), '10.0.0.0/24', '--out', path('9.key')], 'is not a routable originator address'],
    [['issue', path('mesh'), '10.0.0.999', '--out', path('9.key')], 'is not a routable originator address'],
    [['issue', path('mesh'), '255.97.98.99', '--out', path('9.key')], 'is not a routable originator address'],
    [['issue', path('mesh'), 'fe80::1', '--out', path('9.key')], 'is not a routable originator address'],
  ])('refuses bad input (%#)', (words, message) => expect(authority(...words)).rejects.toThrow(message));
});

describe('the file', () => {
  it('needs only a key, and then checks timestamps unless told not to', async () => {
    expect(await loadSecurity(parse('{ sharedKey: "a mesh key" }'))).toEqual({
      sharedKey: { keys: [{ secret: 'a mesh key', id: '', signs: true }], coversSource: true },
      linkAdmittance: false,
      acceptUnsigned: [],
      timestamps: { helloMs: 10_000, tcMs: 30_000 },
    });
    expect(parse('{ sharedKey: "a mesh key", timestamps: off }').timestamps).toBeUndefined();
    expect(parse('')).toMatchObject({ sharedKey: undefined, timestamps: undefined });
  });

  it('is summed up for the log without a secret', () => {
    const config = parse('{ sharedKey: "a mesh key", routerKey: 1.key, revoked: roof-9, acceptUnsigned: routerKey }');
    expect(describeSecurity(config)).toEqual({
      sharedKey: 'strict',
      routerAdmittance: 'tolerant',
      linkAdmittance: 'off',
      revoked: 1,
      timestamps: true,
    });
  });

  it('takes a key of digits as it was typed', () => {
    expect(parse('{ sharedKey: 0012345e10 }').sharedKey.keys[0].secret).toBe('0012345e10');
  });

  it('takes lists, groups and single values', () => {
    const config = parse(`{ sharedKey: ["first key", "second key", { key: "third key", id: c, sign: yes }],
      acceptUnsigned: routerKey, timestamps: { hello: 3s } }`);
    expect(config.sharedKey.keys.map(({ signs }) => signs)).toEqual([true, false, true]);
    expect(config).toMatchObject({ acceptUnsigned: ['routerAdmittance'], timestamps: { helloMs: 3000, tcMs: 30_000 } });
    expect(parse('{ sharedKey: "a mesh key", acceptUnsigned: True }').acceptUnsigned).toHaveLength(3);
  });

  it.each([
    ['{ sharedKey: }', 'security.sharedKey is empty'],
    ['{ sharedKey: "" }', 'security.sharedKey is empty'],
    ['{ sharedKey: hush }', 'at least 8 characters'],
    ['{ sharedkeys: hush-hush }', 'did you mean sharedKey?'],
    ['{ sharedKey: [hush-hush, { key: hush-hush-2, sign: true }] }', 'give each an id'],
    ['{ sharedKey: { key: hush-hush, sign: false } }', 'has no key that signs'],
    ['{ linkAdmittance: true }', 'needs routerKey'],
    ['{ sharedKey: hush-hush, revoked: 10.0.0.9 }', 'needs routerKey'],
    ['{ timestamps: true }', 'needs sharedKey or routerKey'],
    ['{ routerKey: 1.key, revoked: [10.0.0.0/24] }', 'it must be an originator address'],
    ['{ routerKey: 1.key, revoked: [deadbeefdeadbeef] }', 'key:'],
  ])('refuses %s without repeating a secret', (text, message) => {
    expect(() => parse(text)).toThrow(message);
    expect(() => parse(text)).not.toThrow('hush');
  });

  it("refuses a key file that is missing, edited, or the authority's own", async () => {
    writeFileSync(path('edited.key'), readFileSync(path('1.key'), 'utf8').replace('10.0.0.1', '10.0.0.9'));
    await expect(loadSecurity(parse('{ routerKey: edited.key }'))).rejects.toThrow(
      'not a key that its authority issued for 10.0.0.9',
    );
    await expect(loadSecurity(parse('{ routerKey: missing.key }'))).rejects.toThrow('missing.key');
    await expect(loadSecurity(parse('{ routerKey: mesh/authority.yaml }'))).rejects.toThrow('authority.yaml');
  });
});

it('shows its state and its refusals in the MIB, and notifies once', async () => {
  const serial = /(key:\w+) 10\.0\.0\.3/.exec(readFileSync(path('mesh/issued.txt'), 'utf8'))[1];
  const file = (n: number) =>
    `{ sharedKey: { key: "a mesh key", id: k1 }, routerKey: ${n}.key, revoked: ["${serial}"], linkAdmittance: true, acceptUnsigned: linkAdmittance }`;
  const settings = await Promise.all([1, 2, 3].map((n) => loadSecurity(parse(file(n)))));
  const notify = [{ endpoint: { address: at(1), port: 162 }, credentials: CREDENTIALS, type: 'inform' as const }];
  const { clock, mesh, on } = startAgents(
    '1-2 2-3 2-4',
    (n) => ({ snmp: n === 2 ? { notify } : {}, extensions: n < 4 ? [new Security(settings[n - 1])] : [] }) as Overrides,
  );
  const engine = new SnmpEngine({ id: newEngineId(), boots: 1, clock, users: [CREDENTIALS] });
  const notified: unknown[][] = [];
  engine.listen(mesh.bind(at(1), 162));
  receiveNotifications(engine, ({ trapOid, varbinds }) => {
    const { oid, objects } = mib.meshwardenRefusing;
    if (sameOid(trapOid, oid)) notified.push([1, 3, 4].map((k) => fromSnmpValue(objects[k].syntax, varbinds[k].value)));
  });
  clock.runFor(60_000);

  const { get, values } = on(2);
  const details = ['from 10.0.0.4: not signed with a shared key', `from 10.0.0.3: ${serial} is revoked`];
  expect(values(mib.meshwardenProtectionMode)).toEqual(['strict', 'strict', 'tolerant']);
  expect(values(mib.meshwardenRefusalLastDetail)).toEqual(details);
  expect(values(mib.meshwardenRefusalCount).reduce((a, b) => a + b)).toBe(get(mib.meshwardenSecurityRefused));
  expect(get(mib.meshwardenSecurityRefused)).toBeGreaterThan(50);
  expect(values(mib.meshwardenKeyName)).toEqual([
    'k1',
    expect.stringMatching(/^10.0.0.2 key:/),
    expect.stringMatching(/^fd00::2 /),
    serial,
  ]);
  expect(values(mib.meshwardenKeySigns)).toEqual([true, true, false, false]);
  expect(notified.toSorted()).toEqual([
    [at(2), 'revoked', details[1]],
    [at(2), 'unsigned', details[0]],
  ]);
  expect([on(1).get(mib.meshwardenSecurityRefused), on(4).values(mib.meshwardenProtectionMode)]).toEqual([
    0,
    ['off', 'off', 'off'],
  ]);
});
