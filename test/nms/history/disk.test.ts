import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readNmsConfig } from '../../../nms/config.ts';
import type { Stability } from '../../../nms/http/api.ts';
import { backUp } from '../../../nms/store/database-backup.ts';
import { DAY_MS } from '../../../nms/store/history/tiers.ts';
import { startLab } from '../../support/lab.ts';
import { at, meshOf } from '../../support/meshes.ts';
import { describeWith } from '../../support/needs.ts';
import { scratchDir } from '../scratch.ts';
import { MINUTE, watch } from '../support.ts';
import { START, storeWith } from './support.ts';

describe('a backup', () => {
  it('has what was committed while the NMS goes on writing, and serves as a data folder', () => {
    const [dataDir, restored] = [scratchDir(), scratchDir()];
    const store = storeWith(2, dataDir);
    const path = join(restored, 'meshwarden.db');
    store.transaction(() => {
      store.routers.add(at(3), START);
      backUp(dataDir, path);
    });
    expect([readdirSync(restored), statSync(path).mode & 0o777]).toEqual([['meshwarden.db'], 0o600]);
    expect([storeWith(0, restored).routers.count(), store.routers.count()]).toEqual([2, 3]);
  });

  it('overwrites nothing, and says what is missing', () => {
    const dataDir = scratchDir();
    expect(() => backUp(dataDir, join(dataDir, 'copy'))).toThrow('has the NMS run yet?');
    storeWith(1, dataDir);
    expect(() => backUp(dataDir, join(dataDir, 'meshwarden.db'))).toThrow('exists');
    expect(() => backUp(dataDir, join(dataDir, 'no', 'copy'))).toThrow('its folder does not exist');
  });
});

it("leaves a newer version's database as it was, to the octet", () => {
  const dataDir = scratchDir();
  const path = join(dataDir, 'meshwarden.db');
  new Sqlite(path).exec('CREATE TABLE future (a); PRAGMA user_version = 999').close();
  const before = readFileSync(path);
  expect(() => storeWith(0, dataDir)).toThrow('upgrade Meshwarden');
  expect(readFileSync(path).equals(before)).toBe(true);
});

it('reads the retention by tier or as one limit, and keeps the tiers in order', () => {
  const path = join(scratchDir(), 'nms.yaml');
  const snmp = '{ user: u, authPassphrase: passphrase, privPassphrase: passphrase }';
  const daysOf = (retention: string) => {
    writeFileSync(
      path,
      `{ dataDir: d, seeds: [10.0.0.1], meshPrefixes: [10.0.0.0/8], snmp: ${snmp}, retention: ${retention} }`,
    );
    return Object.values(readNmsConfig(path).settings.retention ?? {}).map((ms) => ms / DAY_MS);
  };
  expect(daysOf('60d')).toEqual([2, 14, 60, 60, 60]);
  expect(daysOf('{ detail: 100d, events: 2y }')).toEqual([2, 100, 100, 3650, 730]);
  expect(daysOf('{ hourly: 1w }')).toEqual([2, 7, 7, 3650, 400]);
  expect(() => daysOf('{ packed: 9d, daily: 3d }')).toThrow('keeps daily for less than a finer tier');
});

describeWith({ root: true, programs: ['mount', 'umount'] }, 'a full disk', () => {
  it('is named in the log and damages nothing, and what was missed is fetched once there is room', async () => {
    const disk = scratchDir();
    execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=8m', 'tmpfs', disk]);
    onTestFinished(() => void execFileSync('umount', ['--lazy', disk]));
    const [dataDir, backups, filler] = ['data', 'backups', 'filler'].map((name) => join(disk, name)) as [
      string,
      string,
      string,
    ];
    mkdirSync(backups);
    const lab = startLab(meshOf('1-2'), { home: at(1) });
    const from = new Date(lab.clock.wallTime()).toISOString();
    const nms = await watch(lab, { dataDir });
    await nms.run(MINUTE / 2);

    expect(() => writeFileSync(filler, Buffer.alloc(8 * 2 ** 20))).toThrow('ENOSPC');
    await nms.run(2 * MINUTE);
    await nms.upkeep();
    expect((await nms.app.inject('/healthz')).statusCode).toBe(503);
    expect(nms.log.join()).toContain('The disk of the data folder is full');
    expect(() => backUp(dataDir, join(backups, 'copy'))).toThrow('the disk is full');
    expect([readdirSync(backups), await nms.routers()]).toMatchObject([[], [{ state: 'up' }, { state: 'up' }]]);

    rmSync(filler);
    await nms.run(MINUTE);
    await nms.upkeep();
    expect((await nms.app.inject('/healthz')).statusCode).toBe(200);
    const to = new Date(Date.parse(from) + 3 * MINUTE).toISOString();
    const { bins } = await nms.get<Stability>(
      `/routers/${at(2)}/reports/stability?measure=periodic-hellos&bins=6&from=${from}&to=${to}`,
    );
    expect(bins.slice(1).map(({ observedMs, count }) => [observedMs, Math.abs((count ?? 0) - 17) <= 2])).toEqual(
      Array(5).fill([MINUTE / 2, true]),
    );
    const db = new Sqlite(join(dataDir, 'meshwarden.db'), { readonly: true });
    expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
    db.close();
  });
});
