import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import type { RouterDetail, RouterSummary } from '../../nms/http/api.ts';
import { runCli } from '../support/cli.ts';
import { type Demo, spawnDemo, startDemo, until } from '../support/demo.ts';

const folder = mkdtempSync(join(tmpdir(), 'meshwarden-demo-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

const BAD_FILE = join(folder, 'bad.json');
writeFileSync(BAD_FILE, '{\n"nodes" []}');

async function start(options: string[], dataDir: string) {
  const demo = await startDemo(options, dataDir);
  onTestFinished(async () => void (await demo.stop()));
  return demo;
}

const routersUp = async (demo: Demo) =>
  (await demo.api<RouterSummary[]>('/routers')).filter(({ state }) => state === 'up').map(({ address }) => address);

it.each([
  [['--routers', '2.5'], 'whole number from 1 to 500.'],
  [['--seed', 'x'], "'--seed <n>' argument 'x' is invalid"],
  [['--port', '65536'], 'whole number from 0 to 65535'],
  [['--routers', '5', '--topology', BAD_FILE], 'cannot be used with'],
  [['--topology', BAD_FILE], 'bad.json: line 2, column 9'],
  [['--data', BAD_FILE], 'it is a file, not a folder'],
])('refuses bad options, naming the cause %#', async (options, cause) => {
  const { code, stdout, stderr } = await spawnDemo(options).exited;
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr.split('\n')[0]).toContain(cause);
});

it('says so when its port is taken, and announces nothing', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const { code, stderr } = await spawnDemo(['--routers', '1', '--port', `${port}`, '--data', folder]).exited;
  expect(code).toBe(1);
  expect(stderr).toMatch(new RegExp(`^meshwarden: cannot listen on 127.0.0.1:${port}: another program.*\n$`));
  expect(existsSync(join(folder, 'demo.json'))).toBe(false);
});

it('prints a link that logs in, and on Ctrl-C leaves no temporary folder', async () => {
  const { child, output, exited } = spawnDemo(['--routers', '1', '--port', '0']);
  onTestFinished(() => void child.kill());
  const [, link = ''] = await until('the login link', () => /Log in at (\S+)\n/.exec(output.stdout));
  const [, path = ''] = /are in (.*)/.exec(output.stdout) ?? [];
  expect((await fetch(link, { redirect: 'manual' })).headers.get('set-cookie')).toContain('HttpOnly');
  expect(statSync(path).mode & 0o777).toBe(0o600);
  child.kill('SIGINT');
  expect(await exited).toMatchObject({ code: 0, stderr: '' });
  expect(existsSync(dirname(path))).toBe(false);
});

it('has its data folder to itself, carries on there after a crash, and keeps another mesh apart', async () => {
  const dataDir = join(folder, 'kept', 'here');
  const helloIntervalMs = async (demo: Demo) =>
    (await demo.api<RouterDetail>(`/routers/${demo.home}`)).interfaces[0]?.helloIntervalMs;

  const first = await start(['--routers', '3', '--calm'], dataDir);
  const rival = await spawnDemo(['--port', '0', '--data', dataDir]).exited;
  expect(rival).toMatchObject({ code: 1, stderr: expect.stringContaining('another demo is using it') });
  expect(existsSync(join(dataDir, 'demo.json'))).toBe(true);
  await until('three routers', async () => (await routersUp(first)).length === 3);
  // Not through the NMS, whose trial a restart would undo.
  await runCli(`set helloInterval=1s --config ${join(dataDir, 'demo.json')}`);
  await until('the change', async () => (await helloIntervalMs(first)) === 1000);
  await first.stop('SIGKILL');

  const restartedAt = Date.now();
  const second = await start(['--routers', '3', '--calm'], dataDir);
  expect([second.token, second.snmp]).toEqual([first.token, first.snmp]);
  await until('a new poll', async () => {
    const { lastPollAt } = await second.api<RouterDetail>(`/routers/${second.home}`);
    return Date.parse(lastPollAt ?? '') > restartedAt;
  });
  expect(await helloIntervalMs(second)).toBe(1000);
  expect(await second.stop()).toMatchObject({ code: 0, stderr: '' });
  expect(existsSync(join(dataDir, 'demo.json'))).toBe(false);

  const third = await start(['--routers', '2', '--calm'], dataDir);
  await until('two routers', async () => (await routersUp(third)).length === 2);
  expect(await third.api('/routers')).toHaveLength(2);
});
