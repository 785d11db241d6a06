import { existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { readDaemonConfig } from '../../agent/linux/config/config.ts';
import { init } from '../../cli/init.ts';
import { formatEndpoint } from '../../core/datagram.ts';
import { readNmsConfig } from '../../nms/config.ts';
import { withDefaults } from '../../nms/settings.ts';
import { scratchDir } from '../nms/scratch.ts';
import { ROOT } from '../support/needs.ts';

afterEach(() => vi.restoreAllMocks());

function expectToMatch(agent, nms) {
  const { user, authPassphrase, privPassphrase } = nms.settings.snmp;
  expect(agent.snmp.users).toMatchObject([{ user, access: 'write', authPassphrase, privPassphrase }]);
  expect(agent.snmp.notify.map(({ endpoint }) => endpoint)).toEqual(nms.snmpListen);
  expect(nms.snmpListen).toHaveLength(1);
}

describe('the example files', () => {
  const example = (name: string) => join(ROOT, `packaging/${name}.example.yaml`);
  const switchedOn = (name: string) => {
    const path = join(scratchDir(), 'all.yaml');
    writeFileSync(path, readFileSync(example(name), 'utf8').replace(/^( *)# /gm, '$1'));
    return path;
  };

  it('load as they are, and open no agent with a public passphrase', () => {
    expect(readDaemonConfig(example('agent'))).toMatchObject({ interfaces: [{ name: 'wlan0' }], snmp: { listen: [] } });
    const unit = readFileSync(join(ROOT, 'packaging/meshwarden-nms.service'), 'utf8');
    expect(readNmsConfig(example('nms')).settings.dataDir).toBe(`/var/lib/${/^StateDirectory=(.*)/m.exec(unit)[1]}`);
  });

  it('load with every setting switched on, match each other, and show the true defaults', () => {
    const [agent, nms] = [readDaemonConfig(switchedOn('agent')), readNmsConfig(switchedOn('nms'))];
    expectToMatch(agent, nms);
    expect(nms.settings.alerts.channels).toHaveLength(2);
    const { kernel, metric, logLevel, watchOnly } = readDaemonConfig(example('agent'));
    expect(agent).toMatchObject({ name: 'roof-7', kernel, metric, logLevel, watchOnly });
    const { flap, retention, pollIntervalMs, snmpTimeoutMs, snmpRetries } = withDefaults(
      readNmsConfig(example('nms')).settings,
    );
    expect(nms.settings).toMatchObject({ flap, retention, pollIntervalMs, snmpTimeoutMs, snmpRetries });
  });
});

describe('init', () => {
  async function initialise(interfaces: string[], options = {}, dir = join(scratchDir(), "Ana's mesh")) {
    let printed = '';
    vi.spyOn(process.stdout, 'write').mockImplementation((text, done) => {
      printed += text;
      done();
      return true;
    });
    await init(interfaces, { dir, ...options });
    const [agent, nms] = [readDaemonConfig(join(dir, 'agent.yaml')), readNmsConfig(join(dir, 'nms.yaml'))];
    expectToMatch(agent, nms);
    return { dir, printed, agent, nms, reach: `${nms.settings.seeds} ${nms.settings.meshPrefixes}` };
  }

  it('writes new secrets that only their owner can read, and says what comes next', async () => {
    const [{ dir, printed, nms }, other] = [await initialise([]), await initialise([])];
    const secrets = [nms, other.nms].flatMap(({ settings: { snmp } }) => [snmp.authPassphrase, snmp.privPassphrase]);
    expect(new Set(secrets).size).toBe(4);
    for (const secret of secrets) expect([secret.length, printed.includes(secret)]).toEqual([32, false]);
    expect(readdirSync(dir).map((file) => statSync(join(dir, file)).mode & 0o777)).toEqual([0o600, 0o600]);
    expect(printed).toContain("Ana'\\''s mesh/nms.yaml'");
    expect(printed).toContain('wlan0 is a guess');
  });

  it('keeps a monitor to loopback', async () => {
    const { agent, reach } = await initialise(['eth0.7', 'no', 'eth0.7'], { watchOnly: true });
    expect(agent).toMatchObject({ watchOnly: true, interfaces: [{ name: 'eth0.7' }, { name: 'no' }] });
    expect([reach, ...agent.snmp.listen.map(formatEndpoint)]).toEqual(['127.0.0.1 127.0.0.1', '127.0.0.1:161']);
  });

  it('points routers and the NMS at each other', async () => {
    const { nms, reach } = await initialise(['wlan0'], { nms: 'fd00::1', mesh: ['fd00::/64,10.255.0.1/16'] });
    expect([reach, ...nms.snmpListen.map(formatEndpoint)]).toEqual([
      'fd00::1 fd00::/64,10.255.0.0/16',
      '[fd00::1]:162',
    ]);
  });

  it('writes neither file if one exists, or is a link to nowhere', async () => {
    const [dir, linked] = [scratchDir(), scratchDir()];
    writeFileSync(join(dir, 'nms.yaml'), 'mine');
    symlinkSync('elsewhere', join(linked, 'nms.yaml'));
    for (const folder of [dir, linked]) {
      await expect(initialise([], {}, folder)).rejects.toThrow('nms.yaml exists already');
      expect(readdirSync(folder)).toEqual(['nms.yaml']);
    }
    await expect(initialise([], {}, join(dir, 'nms.yaml'))).rejects.toThrow('not a folder');
    expect(readFileSync(join(dir, 'nms.yaml'), 'utf8')).toBe('mine');
  });

  it.each([
    [['./etc'], {}, 'a folder goes after --dir'],
    [[], { nms: '10.0.0.1' }, '--nms and --mesh go together'],
    [[], { nms: 'nms.example.org', mesh: ['10.0.0.0/8'] }, '--nms is "nms.example.org"'],
    [[], { nms: '127.0.0.1', mesh: ['10.0.0.0/8'] }, 'that routers can reach'],
    [[], { nms: '10.0.0.1', mesh: ['10.0.0.0'] }, 'it must be a prefix'],
  ])('refuses %j with %j', async (interfaces, options, message) => {
    const dir = join(scratchDir(), 'new');
    await expect(initialise(interfaces, options, dir)).rejects.toThrow(message);
    expect(existsSync(dir)).toBe(false);
  });
});
