import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, vi } from 'vitest';
import { writeMibs } from '../../cli/mibs.ts';

/** What `meshwarden mibs --out folder` prints. */
export function runMibs(folder: string) {
  const stdout = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  try {
    writeMibs(folder);
    return { stdout: stdout.mock.calls.join(''), stderr: stderr.mock.calls.join('') };
  } finally {
    stdout.mockRestore();
    stderr.mockRestore();
  }
}

/** A folder that holds the written modules while the suite runs. */
export function writtenMibs() {
  const mibs = { folder: '' };
  beforeAll(() => {
    mibs.folder = mkdtempSync(join(tmpdir(), 'meshwarden-mibs-'));
    runMibs(mibs.folder);
  });
  afterAll(() => rmSync(mibs.folder, { recursive: true }));
  return mibs;
}

/** Runs one of libsmi's programs on a module, with nothing but `folder` to import from. */
export function libsmi(program: string, options: string[], folder: string, module: string) {
  const env = { ...process.env, SMIPATH: folder };
  return spawnSync(program, ['-c', '/dev/null', ...options, join(folder, `${module}.txt`)], { env, encoding: 'utf8' });
}
