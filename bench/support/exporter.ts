/** Debian's prometheus-snmp-exporter, with one module that walks the columns of a survey. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { LONG_WALK } from '../../nms/collect/standard/survey.ts';
import { formatOid } from '../../snmp/oid.ts';
import { PASSPHRASES, SURVEY } from './fleet.ts';

export interface Exporter {
  readonly pid: number;
  scrape(target: string): Promise<void>;
  stop(): Promise<unknown>;
}

const STARTS_WITHIN_MS = 20_000;

/** In the format of version 0.21. */
const MODULE = {
  version: 3,
  max_repetitions: LONG_WALK.maxRepetitions,
  auth: {
    username: 'exporter',
    security_level: 'authPriv',
    auth_protocol: 'SHA256',
    password: PASSPHRASES.authPassphrase,
    priv_protocol: 'AES',
    priv_password: PASSPHRASES.privPassphrase,
  },
  walk: SURVEY.flatMap(({ columns }) => columns.map(({ oid }) => formatOid(oid))),
  metrics: SURVEY.flatMap(({ columns, labels }) => {
    const indexes = Object.entries(labels).map(([labelname, type]) => ({ labelname, type }));
    return columns.map(({ name, oid }) => ({ name, oid: formatOid(oid), type: 'gauge', help: name, indexes }));
  }),
};

export async function startExporter(): Promise<Exporter> {
  const folder = mkdtempSync(join(tmpdir(), 'meshwarden-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const [config, listen] = [join(folder, 'snmp.yml'), `127.0.0.1:${await freePort()}`];
  writeFileSync(config, JSON.stringify({ survey: MODULE }));
  const flags = [`--config.file=${config}`, `--web.listen-address=${listen}`, '--log.level=error'];
  const child = spawn('prometheus-snmp-exporter', flags, { stdio: ['ignore', 'inherit', 'inherit'] });
  await once(child, 'spawn').catch(() => {
    throw new Error("this benchmark needs Debian's package prometheus-snmp-exporter");
  });
  process.once('exit', () => child.kill());
  const ended = once(child, 'exit');
  for (const endMs = performance.now() + STARTS_WITHIN_MS; !(await fetch(`http://${listen}/`).catch(() => {})); ) {
    if (child.exitCode !== null || performance.now() > endMs) throw new Error('the exporter did not start');
    await sleep(100);
  }
  return {
    pid: child.pid as number,
    async scrape(target) {
      // Prometheus would ask for gzip, which costs the exporter more.
      const headers = { 'accept-encoding': 'identity' };
      const response = await fetch(`http://${listen}/snmp?module=survey&target=${target}`, { headers });
      const text = await response.text();
      if (!MODULE.metrics.every(({ name }) => text.includes(`\n${name}{`))) {
        throw new Error(`a scrape of ${target} failed: ${text.slice(0, 300)}`);
      }
    },
    stop() {
      child.kill();
      return ended;
    },
  };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
