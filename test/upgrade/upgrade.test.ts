import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { reportControlInterval, reportControlOwner, reportControlStatus } from '../../mibs/report/index.ts';
import { sysContact } from '../../mibs/snmpv2.ts';
import { Database } from '../../nms/store/database.ts';
import { getValues } from '../../snmp/client/read.ts';
import { scratchDir } from '../nms/scratch.ts';
import { at, settle } from '../support/lab.ts';
import { ROOT } from '../support/needs.ts';
import { bearer, FIXTURES, open, PASSWORD, type World } from './support.ts';

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

it('has a fixture of this version', () => {
  expect(readdirSync(FIXTURES), 'run npm run upgrade-fixtures').toContain(readJson(join(ROOT, 'package.json')).version);
});

describe.each(readdirSync(FIXTURES))('what version %s left on disk', (version) => {
  const fixture = join(FIXTURES, version);
  const answers = JSON.parse(gunzipSync(readFileSync(join(fixture, 'answers.json.gz'))).toString());

  // The tests share one copy, and those that change it come last.
  let folder: string;
  let world: World;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'meshwarden-upgrade-'));
    cpSync(fixture, folder, { recursive: true });
    world = await open(folder, answers.endsMs);
  });
  afterAll(async () => {
    await world?.close();
    rmSync(folder, { recursive: true });
  });

  it('migrates to the schema of a new database', () => {
    const copy = scratchDir();
    cpSync(fixture, copy, { recursive: true });
    const [upgraded, fresh] = [copy, scratchDir()].map((dataDir) => {
      const database = new Database(dataDir);
      const schema = database.all("SELECT name, sql FROM sqlite_schema WHERE name NOT LIKE 'sqlite_%' ORDER BY name");
      const faults = [database.all('PRAGMA integrity_check'), database.all('PRAGMA foreign_key_check')];
      database.close();
      return { schema, faults };
    });
    expect(upgraded, 'add a migration; or, before a release, run npm run upgrade-fixtures').toEqual(fresh);
  });

  // A later version may add fields.
  it('gives every answer that it gave then', async () => {
    const { api } = world;
    expect(Object.keys(answers.replies).length).toBeGreaterThan(80);
    for (const [route, reply] of Object.entries(answers.replies)) expect(await api(route), route).toMatchObject(reply);
  });

  it('tells the story that was played', async () => {
    const { api } = world;
    expect((await api('/routers')).map(({ name }) => name).sort()).toEqual(
      ['No agent', 'roof-1', 'roof-2', 'roof-4', 'Église'].sort(),
    );
    const alerts = await api('/alerts');
    expect(alerts.map(({ state, kind, routers }) => `${state} ${kind} ${routers.toSorted()}`)).toEqual([
      'open neighbor-flapping 10.0.0.2,10.0.0.3',
      'cleared unreachable 10.0.0.4',
      'cleared neighbor-flapping 10.0.0.1,10.0.0.2',
    ]);
    expect(JSON.stringify(alerts[0])).toContain('Ladder booked');
    const losses = (await api('/routers/10.0.0.2/events')).filter(({ cause }) => cause === 'timedOut');
    expect(losses.map(({ at, neighbor }) => `${at.slice(0, 10)} ${neighbor}`)).toEqual([
      ...Array(3).fill('2026-01-01 10.0.0.1'),
      ...Array(3).fill('2026-01-21 10.0.0.3'),
    ]);
    expect((await api('/changes')).map(({ results }) => results[0].state)).toEqual(Array(3).fill('confirmed'));
    expect(await api('/channels')).toMatchObject([{ hasToken: true }, { hasPassword: true }]);
    expect(await api('/deliveries')).toContainEqual(expect.objectContaining({ channel: 'hook', state: 'sent' }));
    expect(await api('/silences')).toMatchObject([{ note: 'Moving' }]);
    expect(await api('/maintenance-windows')).toMatchObject([{ next: { from: '2026-01-25T01:00:00.000Z' } }]);
  });

  it('lets in its passwords, tokens and sessions', async () => {
    const { send } = world;
    const roleOf = async (headers) => (await send('GET', '/session', undefined, headers)).json().role;
    // The cookie's name depends on the data folder.
    const [{ name, value }] = (await send('POST', '/session', { name: 'guests', password: PASSWORD }, {})).cookies;
    expect(await roleOf({ cookie: `${name}=${value}` })).toBe('viewer');
    expect(await roleOf({ cookie: `${name}=${answers.session}` })).toBe('operator');
    expect(await roleOf(bearer(answers.token))).toBe('viewer');
  });

  it('starts the agents with their identities and all that was set', async () => {
    const { agent, clock, mesh, parametersOf, run } = world;
    await run(15);
    for (const [position, parameters] of answers.parameters.entries()) {
      expect(await parametersOf(position + 1)).toEqual(expect.arrayContaining(parameters));
    }
    expect(await parametersOf(2)).toContainEqual(
      expect.objectContaining({ name: 'helloIntervalMs', value: 3000, source: 'set' }),
    );
    const row = { reportControlOwner, reportControlInterval, reportControlStatus };
    expect(await settle(clock, getValues(agent(2), { sysContact }, row, [[100]]))).toMatchObject({
      sysContact: 'roofs@example.org',
      rows: [{ reportControlOwner: 'roof-crew', reportControlInterval: 60_000, reportControlStatus: 'active' }],
    });
    expect([2, 4].map((n) => mesh.agent(at(n)).engine.boots)).toEqual([3, 4]);
  });

  it('goes on collecting into the same history, and can revert an old change', async () => {
    const { api, mesh, nms, parametersOf, post, run } = world;
    const before = await api('/routers/10.0.0.2/events');
    nms.start();
    await run(30);
    mesh.setLink(at(1), at(2), 'down');
    await run(45);
    await nms.upkeep();
    const after = await api('/routers/10.0.0.2/events');
    expect(after.slice(0, before.length)).toEqual(before);
    expect(after.at(-1)).toMatchObject({ neighbor: '10.0.0.1', state: 'down' });

    await post(`/changes/${(await api('/changes')).find(({ note }) => note === 'Calmer').id}/revert`);
    expect((await parametersOf(2)).filter(({ source }) => source === 'set')).toEqual([]);
  });
});
