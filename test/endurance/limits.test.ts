/** Each input just beyond its limit in docs/limits.md. The limits on routing and SNMP are tried beside their code. */
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readAuthority, readKeyring } from '../../agent/key-files.ts';
import { fileStore } from '../../agent/state-file.ts';
import { parseConfig } from '../../core/config.ts';
import * as field from '../../core/config-fields.ts';
import { readTopologyFile } from '../../lab/topology/read.ts';
import { readNmsConfig } from '../../nms/config.ts';
import { MOST_KEPT } from '../../nms/http/room.ts';
import { readCertificate } from '../../nms/http/tls.ts';
import { readRouterSheet } from '../../nms/inventory/sheet.ts';
import { keptToken } from '../../nms/token.ts';
import { scratchDir } from '../nms/scratch.ts';
import { TOKEN, watch } from '../nms/support.ts';
import { at, meshOf, startLab } from '../support/lab.ts';

const MIB = 2 ** 20;

it.each<[string, number, (path: string, folder: string) => unknown]>([
  ['nms.yaml', MIB, (path) => readNmsConfig(path)],
  ['router.key', MIB, (path) => readKeyring([path], [])],
  ['authority.key', MIB, (path) => readAuthority(path)],
  ['mesh.json', 32 * MIB, (path) => readTopologyFile(path)],
  ['settings.json', 16 * MIB, (_, folder) => fileStore(folder).load('settings')],
  ['cert.pem', 16 * MIB, (path) => readCertificate({ cert: path, key: path })],
  ['token', 1024, (_, folder) => keptToken(folder)],
])('refuses a %s of more than %i bytes', (name, bytes, read) => {
  const folder = scratchDir();
  writeFileSync(join(folder, name), '');
  truncateSync(join(folder, name), bytes + 1);
  expect(() => read(join(folder, name), folder)).toThrow(/is larger than the limit of/);
});

describe('a YAML file', () => {
  const read = (text: string) => parseConfig(text, 'f.yaml', field.group({ a: field.list(field.text()) })).a;

  it.each(['[', '- ', '] ', 'x,'])('that is full of "%s" is refused before it is parsed', (piece) => {
    expect(() => read(`a: [${piece.repeat(400_000)}`)).toThrow('than the limit of 100000');
  });

  it('may have 200 references', () => {
    expect(read(`a: [&x y${', *x'.repeat(200)}]`)).toHaveLength(201);
    expect(() => read(`a: [&x y${', *x'.repeat(201)}]`)).toThrow('more references (*name) than the limit of 200');
  });
});

it.each([
  ['more than 50000 lines', `address\n${'\n'.repeat(50_000)}`],
  ['Line 1: it is longer than 8192 characters', `address,${'('.repeat(8 * MIB)}`],
  ['Line 1: it has more than 100 cells', `address${','.repeat(100)}\n10.0.0.1`],
  ['Line 2: a quotation mark is out of place', `address,name\n10.0.0.1,"${`${' x'.repeat(4000)}\n`.repeat(9)}"`],
  ['at most 1024 characters', `address,user,authPassphrase,privPassphrase\n10.0.0.1,u,12345678,${'x'.repeat(1025)}`],
])('refuses a CSV file, with "%s"', (message, text) => {
  expect(() => readRouterSheet(Buffer.from(text))).toThrow(message);
});

it('refuses requests beyond the limits, and says which', async () => {
  const nms = await watch(startLab(meshOf('1-2'), { home: at(1) }));
  const answerTo = async (...args: Parameters<typeof nms.request>) => {
    const reply = await nms.request(...args);
    return `${reply.statusCode} ${reply.json().message}`;
  };
  const routers = Array(10_001).fill('10.0.0.1');
  const window = { name: 'w', timeZone: 'UTC', start: '2027-01-01T00:00', end: '2027-01-01T01:00' };
  const report = '/routers/10.0.0.1/reports';

  expect(await answerTo('POST', '/silences', { note: 'x'.repeat(MIB) })).toMatch(/^413 .* limit of 1 MiB/);
  const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'text/csv' };
  const payload = Buffer.alloc(8 * MIB + 1);
  const sheet = await nms.app.inject({ method: 'POST', url: '/api/v1/routers/import', headers, payload });
  expect(sheet.json().message).toContain('limit of 8 MiB');
  expect(await answerTo('POST', '/silences', { durationMs: 1000, routers })).toMatch(/^400 routers .*10000/);
  expect(await answerTo('POST', '/maintenance-windows', { ...window, routers })).toMatch(/^400 routers /);
  expect(await answerTo('POST', '/changes', { set: { helloInterval: 4000 }, routers })).toMatch(/^400 routers /);
  for (const [route, most] of [
    ['/routers/10.0.0.1/history?points=', 5000],
    ['/routers/10.0.0.1/events?limit=', 100_000],
    [`${report}/stability?measure=periodic-hellos&bins=`, 1000],
    [`${report}/frequency-change?measure=periodic-hellos&bins=`, 200],
    ['/reports/ranking?measure=periodic-hellos&limit=', 100_000],
    ['/alerts?limit=', 100_000],
    ['/changes?limit=', 10_000],
    ['/deliveries?limit=', 10_000],
  ] as const) {
    expect(await answerTo('GET', `${route}${most + 1}`)).toMatch(new RegExp(`^400 .*${most}`));
  }

  const hook = { type: 'webhook', url: 'http://127.0.0.1:9/', enabled: false };
  const makers = {
    tokens: (n: number) => answerTo('POST', '/tokens', { name: `t${n}`, role: 'viewer' }),
    channels: (n: number) => answerTo('PUT', `/channels/c${n}`, hook),
    silences: () => answerTo('POST', '/silences', { durationMs: 60_000 }),
    'maintenance windows': () => answerTo('POST', '/maintenance-windows', window),
    accounts: (n: number) => answerTo('POST', '/accounts', { name: `a${n}`, role: 'viewer', password: '0123456789' }),
  };
  const usual = { ...MOST_KEPT };
  onTestFinished(() => void Object.assign(MOST_KEPT, usual));
  for (const [what, make] of Object.entries(makers)) {
    Reflect.set(MOST_KEPT, what, 1);
    expect([await make(1), await make(2)]).toEqual([
      expect.stringMatching(/^20/),
      expect.stringContaining(`409 There are already 1 ${what}`),
    ]);
  }
});
