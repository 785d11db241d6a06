import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Address } from '../../core/address.ts';
import { systemClock } from '../../core/clock.ts';
import type { Endpoint } from '../../core/datagram.ts';
import { bindUdp } from '../../core/udp.ts';
import { readNmsConfig } from '../../nms/config.ts';
import type { RouterSummary } from '../../nms/http/api.ts';
import { keptToken } from '../../nms/token.ts';
import { until } from '../support/demo.ts';
import { describeWith, ROOT } from '../support/needs.ts';
import { runSnmpTool } from '../support/net-snmp.ts';
import { scratchDir } from './scratch.ts';
import { credentials, ScriptedRouter } from './scripted.ts';

const FILE = `dataDir: ./data
http: { listen: "127.0.0.1:0" }
seeds: [127.0.0.1]
meshPrefixes: [127.0.0.1/32]
snmp: ${JSON.stringify(credentials)}
`;

function save(text: string) {
  const folder = scratchDir();
  writeFileSync(join(folder, 'nms.yaml'), text);
  return { path: join(folder, 'nms.yaml'), dataDir: join(folder, 'data') };
}

async function agentOnLoopback() {
  const socket = await bindUdp({ address: Address.parse('127.0.0.1'), port: 0 });
  onTestFinished(() => socket.close());
  let manager: Endpoint;
  const router = new ScriptedRouter(systemClock, [Address.parse('10.0.0.1')], (reply) => socket.send(reply, manager));
  socket.onDatagram((datagram, from) => {
    manager = from;
    router.receive(datagram, from);
  });
  return socket.local.port;
}

describeWith({ programs: ['snmpinform', 'snmptrap'] }, 'meshwarden nms', () => {
  it("makes and keeps a token, polls over UDP, takes Net-SNMP's notifications, and ends on SIGTERM", async () => {
    const free = await bindUdp({ address: Address.parse('127.0.0.1'), port: 0 });
    const snmp = `{"port":${await agentOnLoopback()},"listen":["127.0.0.1:${free.local.port}"],"user"`;
    const { path, dataDir } = save(FILE.replace('{"user"', snmp));
    await free.close();
    const child = spawn(process.execPath, ['--import', 'tsx', 'cli/main.ts', 'nms', '--config', path], { cwd: ROOT });
    onTestFinished(() => void child.kill('SIGKILL'));
    const closed = once(child, 'close');
    const [line] = await Promise.race([once(child.stdout, 'data'), closed]);
    const link = new URL(String(line).replace('Log in at ', ''));
    const token = link.searchParams.get('token');
    expect(readFileSync(join(dataDir, 'token'), 'utf8')).toBe(`${token}\n`);
    expect(statSync(join(dataDir, 'token')).mode & 0o777).toBe(0o600);
    expect(keptToken(dataDir)).toBe(token);

    await until('the seed to be up', async () => {
      const reply = await fetch(`${link.origin}/api/v1/routers`, { headers: { authorization: `Bearer ${token}` } });
      return ((await reply.json()) as RouterSummary[]).some(
        ({ address, state }) => address === '10.0.0.1' && state === 'up',
      );
    });

    const coldStart = ['0', '1.3.6.1.6.3.1.1.5.1'];
    expect(await runSnmpTool('snmpinform', free.local, credentials, coldStart)).toMatchObject({ code: 0 });
    await runSnmpTool('snmptrap', free.local, credentials, coldStart);
    await until('both notifications to be counted', async () => {
      const reply = await fetch(`${link.origin}/metrics`, { headers: { authorization: `Bearer ${token}` } });
      return (await reply.text()).includes('{outcome="accepted"} 2');
    });
    child.kill('SIGTERM');
    expect(await closed).toEqual([0, null]);
  });
});

describe("the NMS's file", () => {
  it('is read', () => {
    const { path, dataDir } = save(`${FILE}pollInterval: 2m\nflap: { halfLife: 1h }`);
    expect(readNmsConfig(path).settings).toMatchObject({
      dataDir,
      pollIntervalMs: 120_000,
      snmp: credentials,
      flap: { halfLifeMs: 3_600_000, openAbove: 2500 },
    });
  });

  it.each([
    [`${FILE}pollInterval: 60`, 'pollInterval'],
    [`${FILE}flap: { openAbove: 500 }`, 'clearBelow < openAbove'],
    [FILE.replace(':0"', ':0", token: "two words"'), 'http.token'],
    [FILE.replace('seeds', 'seed'), 'did you mean seeds'],
  ])('names the fault in a bad file (%#)', (text, clue) => {
    expect(() => readNmsConfig(save(text).path)).toThrow(clue);
  });
});
