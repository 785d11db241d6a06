/** Runs the built `meshwarden demo` as an outside script would: by the public contract alone. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DemoFile } from '../../cli/demo-data.ts';
import { ROOT } from './needs.ts';
import { runSnmpTool } from './net-snmp.ts';

export type Demo = Awaited<ReturnType<typeof startDemo>>;

/** Asks until the answer is truthy. The time limit only catches a hang. */
export async function until<T>(what: string, probe: () => T | Promise<T>, limitMs = 100_000, everyMs = 200) {
  for (const endMs = Date.now() + limitMs; Date.now() < endMs; await sleep(everyMs)) {
    const answer = await probe();
    if (answer) return answer;
  }
  throw new Error(`gave up waiting for ${what}`);
}

/** `npm test` builds first. To run one suite by itself, run `npm run build` before it. */
export function spawnDemo(options: string[]) {
  const cli = join(ROOT, 'dist/cli/main.js');
  const child = spawn(process.execPath, [cli, 'demo', ...options], { stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  const exited = once(child, 'close').then(([code]) => ({ code: code as number | null, ...output }));
  return { child, output, exited };
}

/** Starts on a free port. Without `dataDir` it uses a temporary folder, which `stop` removes. */
export async function startDemo(options: string[], dataDir?: string, { history = false } = {}) {
  const scratch = mkdtempSync(join(tmpdir(), 'meshwarden-test-'));
  const path = join(dataDir ?? scratch, 'demo.json');
  const { child, output, exited } = spawnDemo([
    ...options,
    ...(history ? [] : ['--no-history']),
    '--port',
    '0',
    '--data',
    dataDir ?? scratch,
  ]);
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    const result = await exited;
    rmSync(scratch, { recursive: true, force: true });
    return result;
  };
  const hasStarted = () => output.stdout.includes('/login') && existsSync(path);
  try {
    await until('demo.json', () => hasStarted() || child.exitCode !== null, undefined, 50);
    if (!hasStarted()) throw new Error(`the demo did not start: ${output.stderr}`);
  } catch (error) {
    await stop('SIGKILL');
    throw error;
  }
  const file: DemoFile = JSON.parse(readFileSync(path, 'utf8'));

  const request = (method: string, route: string, body?: object) =>
    fetch(`${file.url}/api/v1${route}`, {
      method,
      headers: { authorization: `Bearer ${file.token}`, ...(body && { 'content-type': 'application/json' }) },
      body: body && JSON.stringify(body),
    });

  /** The body of a successful request to a route under /api/v1. */
  const api = async <T>(route: string, method = 'GET', body?: object): Promise<T> => {
    const response = await request(method, route, body);
    if (!response.ok) throw new Error(`${method} ${route}: ${response.status} ${await response.text()}`);
    return (await response.json()) as T;
  };

  /** Runs one of Net-SNMP's tools against a router's port, and returns its lines with numeric OIDs. */
  const runTool = async (tool: string, address: string, ...operands: string[]) => {
    const endpoint = file.routers.find((router) => router.address === address)?.endpoint;
    if (!endpoint) throw new Error(`the demo has no router ${address}`);
    const { code, stdout, stderr } = await runSnmpTool(tool, endpoint, file.snmp, operands);
    if (code !== 0) throw new Error(`${tool} failed: ${stderr}`);
    return stdout.trimEnd().split('\n');
  };

  const setLink = (a: string, b: string, state: 'up' | 'down') => api('/lab/links', 'PUT', { a, b, state });
  return { ...file, pid: child.pid as number, output, request, api, runTool, setLink, stop };
}
