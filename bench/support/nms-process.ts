/** The built `meshwarden nms`, as a user runs it, with nms-probe.ts inside. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { type Child, connect } from './calls.ts';
import { PASSPHRASES } from './fleet.ts';

export interface Reading {
  readonly atMs: number;
  /** Of all threads, the kernel's work included. */
  readonly cpuMs: number;
  readonly writtenBytes: number;
  /** Since the reading before: the longest that the event loop was held, and the most resident memory. */
  readonly longestMs: number;
  readonly peakBytes: number;
}

export interface ProbeCalls {
  read(): Reading;
  upkeep(): Promise<void> | undefined;
  startProfile(): Promise<void>;
  saveProfile(path: string): Promise<void>;
}

export interface NmsProcess extends Child<ProbeCalls> {
  readonly url: string;
  get(path: string): Promise<Response>;
  /** The lines of its log that tell of a fault. */
  errors(): string[];
}

export const AUTHORIZATION = { authorization: 'Bearer bench-token' };

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** `settings` are keys of the NMS's file. */
export async function startNms(port: number, settings: object): Promise<NmsProcess> {
  const folder = mkdtempSync(join(tmpdir(), 'meshwarden-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const [config, probe, log] = [join(folder, 'nms.yaml'), join(folder, 'probe.mjs'), join(folder, 'log')];
  const http = { listen: '127.0.0.1:0', token: 'bench-token' };
  writeFileSync(
    config,
    JSON.stringify({ dataDir: 'data', http, snmp: { user: 'nms', ...PASSPHRASES, port }, ...settings }),
  );
  // Compiled beforehand, so that no TypeScript loader counts in the NMS's memory.
  buildSync({ entryPoints: [pathOf('nms-probe.ts')], outfile: probe, bundle: true, format: 'esm', platform: 'node' });
  const logFile = openSync(log, 'w');
  const child = fork(pathOf('../../dist/cli/main.js'), ['nms', '--config', config], {
    execArgv: ['--import', probe],
    stdio: ['ignore', 'pipe', logFile, 'ipc'],
  });
  closeSync(logFile);
  const output = child.stdout as Readable;
  const greeted = Promise.race([once(output, 'data'), once(output, 'end')]);
  const failure = (): Error => new Error(`the NMS did not start (has it been built?): ${readFileSync(log, 'utf8')}`);
  const probed = await connect<ProbeCalls>(child).catch(() => Promise.reject(failure()));
  const url = /http:\S+/.exec(`${await greeted}`)?.[0];
  if (!url) throw failure();
  return {
    ...probed,
    url,
    get: (path) => fetch(url + path, { headers: AUTHORIZATION }),
    errors: () => readFileSync(log, 'utf8').match(/^.*"level":[56]0.*$/gm) ?? [],
  };
}
