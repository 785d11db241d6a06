import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { runCli as run } from '../support/cli.ts';
import { type Demo, startDemo, until } from '../support/demo.ts';
import { describeWith } from '../support/needs.ts';

const folder = mkdtempSync(join(tmpdir(), 'meshwarden-cli-'));
const demoFile = join(folder, 'data', 'demo.json');
let demo: Demo;

const onDemo = (words: string) => run(`${words} --config ${demoFile}`);
const json = async (words: string) => JSON.parse((await onDemo(`${words} --json`)).stdout);
const cells = (table: string) =>
  table
    .trim()
    .split('\n')
    .map((line) => line.split(/ {2,}/));

beforeAll(async () => {
  const links = ['1-2', '2-3', '2-4', '4-5'].map((link) => link.split('-').map((n) => `10.0.0.${n}`));
  const graph = {
    type: 'NetworkGraph',
    nodes: [...new Set(links.flat())].map((id) => ({ id })),
    links: links.map(([source, target]) => ({ source, target, cost: 1 })),
  };
  writeFileSync(join(folder, 'mesh.json'), JSON.stringify(graph));
  demo = await startDemo(['--topology', join(folder, 'mesh.json'), '--calm'], join(folder, 'data'));
  const knows = async (from: string, to: string) =>
    (await json('show topology --agent 10.0.0.1')).some((row) => row.from === from && row.to === to);
  await until('the topology', async () => (await knows('10.0.0.2', '10.0.0.4')) && knows('10.0.0.4', '10.0.0.5'));
});

afterAll(async () => {
  await demo?.stop();
  rmSync(folder, { recursive: true });
});

describe('show', () => {
  it('gives the neighbors, routes and topology of the mesh', async () => {
    const [neighbors, routes, topology] = await Promise.all([
      json('show neighbors'),
      onDemo('show routes --agent 10.0.0.1'),
      json('show topology --agent 10.0.0.1'),
    ]);
    expect(
      neighbors.map((row) => `${row.originator} ${row.state} ${row.routingMpr} ${row.interfaces.length}`).sort(),
    ).toEqual(['10.0.0.1 symmetric false 1', '10.0.0.3 symmetric false 1', '10.0.0.4 symmetric true 1']);
    expect(cells(routes.stdout).map(([destination, nextHop, , hops]) => `${destination} ${nextHop} ${hops}`)).toEqual([
      'DESTINATION NEXT HOP HOPS',
      '10.0.0.2 10.0.0.2 1',
      '10.0.0.3 10.0.0.2 2',
      '10.0.0.4 10.0.0.2 2',
      '10.0.0.5 10.0.0.2 3',
    ]);
    expect(topology).toContainEqual({ from: '10.0.0.4', to: '10.0.0.5', kind: 'link', metric: expect.any(Number) });
  });

  it('names a wrong key, a missing user and a router that the demo lacks', async () => {
    const secrets = { MESHWARDEN_AUTH_PASSPHRASE: 'not the key', MESHWARDEN_PRIV_PASSPHRASE: 'not the key' };
    const results = await Promise.all([
      run(`show routes --agent ${demo.routers[0].endpoint} --user ${demo.snmp.user}`, secrets),
      run('show routes --auth-passphrase whatever'),
      onDemo('show routes --agent 10.9.9.9'),
    ]);
    expect(results.map(({ code, stderr }) => `${code} ${stderr}`)).toEqual([
      expect.stringMatching(/^1 meshwarden: .*key.*\n$/),
      expect.stringMatching(/^1 meshwarden: no SNMP user/),
      '1 meshwarden: the demo has no router "10.9.9.9"\n',
    ]);
  });
});

describeWith({ programs: ['snmpget'] }, 'set', () => {
  const H_HOLD_TIME = '.1.3.6.1.2.1.213.1.1.1.1.8.1';
  const holdTime = async () => (await demo.runTool('snmpget', '10.0.0.5', H_HOLD_TIME))[0].split(' ').at(-1);

  it('changes a parameter, shows what followed, refuses a conflict whole, and hands it back', async () => {
    const changed = cells((await onDemo('set HELLO_INTERVAL=4s willRouting 3 --agent 10.0.0.5')).stdout);
    expect(changed.map(([name, , ...rest]) => [name, ...rest].join(' '))).toEqual(
      expect.arrayContaining(['helloInterval 2s 4s set', 'hHoldTime 6s 12s formula', 'willRouting 7 3 set']),
    );
    expect(await holdTime()).toBe('12000');

    const refused = await onDemo('set hHoldTime=3s --agent 10.0.0.5');
    expect([refused.code, refused.stderr]).toEqual([
      1,
      expect.stringContaining('may not exceed H_HOLD_TIME (3000 ms)'),
    ]);
    expect(await holdTime()).toBe('12000');

    await onDemo('set nhdpHelloInterval=formula --agent 10.0.0.5');
    expect(await holdTime()).toBe('6000');
  });

  it('names what it cannot read', async () => {
    const results = await Promise.all(
      ['helloIntreval=4s', 'helloInterval=soon', 'helloInterval=4s --interface eth9'].map((words) =>
        onDemo(`set ${words}`),
      ),
    );
    expect(results.map(({ stderr }) => stderr)).toEqual([
      expect.stringContaining('"helloIntreval" is not a parameter; they are helloInterval,'),
      expect.stringContaining('helloInterval is "soon"; it must be a duration'),
      expect.stringContaining('no mesh interface "eth9"'),
    ]);
  });
});

it('derives the localised key of RFC 3414 A.3.2', async () => {
  const user = '--user nms --auth-passphrase maplesyrup --priv-passphrase maplesyrup --auth-protocol sha1';
  const { stdout } = await run(`keys ${user} --engine-id 0x000000000000000000000002`);
  const key = '6695febc9288e36282235fc7151f128497b38f3f';
  expect(parse(stdout).snmp).toMatchObject({
    engineId: '000000000000000000000002',
    users: [{ name: 'nms', authKey: key, privKey: key.slice(0, 32) }],
  });
});
