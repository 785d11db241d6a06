/** Runs Debian's Net-SNMP programs on loopback, with none of the machine's configuration, MIBs or saved state. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { Address } from '../../core/address.ts';
import { type Endpoint, formatEndpoint } from '../../core/datagram.ts';
import { bindUdp } from '../../core/udp.ts';
import type { Credentials, UsmCredentials } from '../../snmp/credentials.ts';
import { toHex } from '../../snmp/octets.ts';
import { securityLevelOf } from '../../snmp/usm/keys.ts';

export const LOOPBACK: Address = Address.parse('127.0.0.1');

const AUTH_NAMES = { sha1: 'SHA', sha224: 'SHA-224', sha256: 'SHA-256', sha384: 'SHA-384', sha512: 'SHA-512' };
const PRIV_NAMES = { aes128: 'AES', aes256: 'AES-256' };

export interface ToolResult {
  readonly code: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Daemon {
  readonly endpoint: Endpoint;
  readonly pid: number;
  /** Resolves with all that it has printed, once that matches. */
  printed(pattern: RegExp): Promise<string>;
  stop(): Promise<void>;
}

/**
 * Runs `tool OPTIONS AGENT OPERANDS`, with numeric OIDs unless `options` has an -O of its own. It does not block, so the
 * agent may live in this process. A failure is a `code`, not a rejection.
 */
export async function runSnmpTool(
  tool: string,
  agent: Endpoint | string,
  credentials: Credentials,
  operands: readonly string[],
  options: readonly string[] = [],
): Promise<ToolResult> {
  const { folder, env } = isolate();
  const output = options.some((option) => option.startsWith('-O')) ? [] : ['-On'];
  const args = [...securityOptions(credentials), '-t', '5', ...output, ...options, transportOf(agent), ...operands];
  try {
    return await new Promise((resolve, reject) => {
      execFile(tool, args, { env, maxBuffer: 2 ** 28, timeout: 100_000 }, (error, stdout, stderr) => {
        if (error && typeof error.code !== 'number') reject(error);
        else resolve({ code: Number(error?.code ?? 0), stdout, stderr });
      });
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A line for a daemon's configuration. snmptrapd needs the sender's `engineId` for traps, and none for informs. */
export function createUser(credentials: UsmCredentials, engineId?: Uint8Array): string {
  const { user, authProtocol = 'sha256', privProtocol = 'aes128', authPassphrase, privPassphrase } = credentials;
  const engine = engineId ? `-e 0x${toHex(engineId)} ` : '';
  const privacy = privPassphrase ? ` ${PRIV_NAMES[privProtocol]} "${privPassphrase}"` : '';
  return `createUser ${engine}${user} ${AUTH_NAMES[authProtocol]} "${authPassphrase}"${privacy}`;
}

export function startSnmpd(config: readonly string[]): Promise<Daemon> {
  return startDaemon('snmpd', ['-r', '-I', '-smux'], ['dontLogTCPWrappersConnects yes', ...config]);
}

/** Prints each notification as one line: TRAP2 or INFORM, the user, then the varbinds with numeric OIDs. */
export function startSnmptrapd(config: readonly string[]): Promise<Daemon> {
  return startDaemon('snmptrapd', ['-n', '-On', '-X', '-F', '%P %v\\n'], config);
}

async function startDaemon(program: string, options: readonly string[], config: readonly string[]): Promise<Daemon> {
  const { folder, env } = isolate();
  const file = join(folder, 'given.conf');
  writeFileSync(file, `${config.join('\n')}\n`);
  const probe = await bindUdp({ address: LOOPBACK, port: 0 });
  await probe.close();
  const child = spawn(program, ['-f', '-Le', '-C', '-c', file, ...options, transportOf(probe.local)], { env });
  const closed = once(child, 'close').finally(() => rmSync(folder, { recursive: true, force: true }));
  let output = '';
  child.stdout.resume();
  child.stderr.on('data', (chunk) => {
    output += chunk;
  });
  const printed = async (pattern: RegExp): Promise<string> => {
    while (!pattern.test(output)) {
      const hasEnded = await Promise.race([once(child.stderr, 'data').then(() => false), closed.then(() => true)]);
      if (hasEnded) throw new Error(`${program} ended before it printed ${pattern}:\n${output}`);
    }
    return output;
  };
  const stop = async (): Promise<void> => {
    child.kill();
    await closed;
  };
  await printed(/NET-SNMP version/);
  return { endpoint: probe.local, pid: child.pid as number, printed, stop };
}

function securityOptions(credentials: Credentials): string[] {
  if ('community' in credentials) return ['-v2c', '-c', credentials.community];
  const { user, authProtocol = 'sha256', privProtocol = 'aes128', authPassphrase, privPassphrase } = credentials;
  return [
    ...['-v3', '-u', user, '-l', securityLevelOf(credentials)],
    ...(authPassphrase ? ['-a', AUTH_NAMES[authProtocol], '-A', authPassphrase] : []),
    ...(privPassphrase ? ['-x', PRIV_NAMES[privProtocol], '-X', privPassphrase] : []),
  ];
}

function transportOf(agent: Endpoint | string): string {
  const text = typeof agent === 'string' ? agent : formatEndpoint(agent);
  return `${text.startsWith('[') ? 'udp6' : 'udp'}:${text}`;
}

function isolate(): { folder: string; env: NodeJS.ProcessEnv } {
  const folder = mkdtempSync(join(tmpdir(), 'meshwarden-net-snmp-'));
  // Or the program makes it, and says so on stderr.
  mkdirSync(join(folder, 'cert_indexes'));
  const PATH = [process.env.PATH, '/usr/sbin'].join(delimiter);
  return { folder, env: { PATH, MIBS: '', SNMPCONFPATH: folder, SNMP_PERSISTENT_DIR: folder } };
}
