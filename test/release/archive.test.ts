import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildArchive } from '../../scripts/build/archive.ts';
import { QUICK, SNMP, started, useNetwork, waitFor } from '../linux/support.ts';
import { describeWith, ROOT } from '../support/needs.ts';

describeWith({ root: true, programs: ['ip', 'ping', 'sysctl', 'tar'] }, "the agent's archive", () => {
  const network = useNetwork('1-2');
  const scratch = mkdtempSync(join(tmpdir(), 'meshwarden-unpacked-'));
  let archive: string;
  const programOf = (cpu: string) => join(scratch, cpu, 'meshwarden');
  const run = (...args: string[]) => spawnSync(programOf('any'), args, { encoding: 'utf8' });

  beforeAll(async () => {
    const folder = join(scratch, process.arch);
    archive = await buildArchive(ROOT, process.arch, folder);
    execFileSync('tar', ['-xzf', archive, '--strip-components=1'], { cwd: folder });
    // The archive for any CPU is the same without koffi.
    const filter = (path: string) => !path.endsWith('lib/koffi');
    cpSync(folder, join(scratch, 'any'), { recursive: true, verbatimSymlinks: true, filter });
  });
  afterAll(() => rmSync(scratch, { recursive: true }));

  it('is small, and carries the notices of what it holds', () => {
    expect(statSync(archive).size).toBeLessThan(1_500_000);
    const notices = readFileSync(join(scratch, process.arch, 'licenses.txt'), 'utf8');
    for (const name of ['commander', 'koffi', 'pino', 'yaml']) expect(notices).toMatch(new RegExp(`^${name}$`, 'm'));
  });

  it('offers only the commands of a router, and says where the others are', () => {
    expect(run('--help').stdout.match(/(?<=^ {2})[a-z]+(?= \[)/gm)).toEqual(['agent', 'show', 'set', 'keys', 'help']);
    expect(run('nms')).toMatchObject({ status: 1, stderr: expect.stringContaining('has no "nms"; the full package') });
  });

  it('routes and is managed, with and without native code', async () => {
    const [native, plain] = network.hosts;
    const file = (host) => join(host.folder, 'agent.yaml');
    for (const [host, cpu] of [
      [native, process.arch],
      [plain, 'any'],
    ]) {
      host.save('agent.yaml', JSON.stringify({ stateDir: '.', interfaces: host.interfaces, snmp: SNMP, ...QUICK }));
      host.start([programOf(cpu), 'agent', '--config', file(host)]);
    }
    await Promise.all(network.hosts.map(started));
    expect(network.hosts.map(({ daemon }) => daemon.logged('without the koffi').length)).toEqual([0, 1]);
    await waitFor('pings', () => native.reaches(plain));

    const ask = (...words: string[]) =>
      native.run([programOf(process.arch), ...words, '--config', file(native), '--agent', plain.ipv4]);
    expect(await ask('show', 'neighbors')).toMatch(/10\.255\.0\.1 +symmetric/);
    expect(await ask('set', 'nHoldTime=9s')).toMatch(/nHoldTime.* 9s +set/);
    expect(run('keys', '--config', file(plain)).stdout).toMatch(/authKey: [\da-f]{64}/);
  });
});
