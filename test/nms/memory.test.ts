/** What the NMS keeps in memory for speed must always be what the database says. */
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Address } from '../../core/address.ts';
import { randomBelow, seededRandom } from '../../core/random.ts';
import type { Topology } from '../../nms/http/api.ts';
import { Fragments, jsonOf } from '../../nms/inventory/fragments.ts';
import { Database } from '../../nms/store/database.ts';
import { Mirror } from '../../nms/store/mirror.ts';
import { openStore } from '../../nms/store/store.ts';
import { scratchDir } from './scratch.ts';
import { scriptedPair } from './scripted.ts';
import { SECOND, TOKEN, watch } from './support.ts';

const parse = (pieces: readonly Buffer[]) => JSON.parse(`${Buffer.concat(pieces)}`);

function undone(store: Pick<Database, 'transaction'>, work: () => void) {
  const failure = new Error('undo');
  try {
    store.transaction(() => {
      work();
      throw failure;
    });
  } catch (error) {
    if (error !== failure) throw error;
  }
}

function storeOfThree() {
  const store = openStore(scratchDir());
  onTestFinished(() => store.database.close());
  for (const n of [1, 2, 3]) store.routers.add(Address.parse(`10.0.0.${n}`), 0);
  return store;
}

describe('a mirror', () => {
  it('equals its table through any writes, cascades and nested rollbacks', () => {
    const db = new Database(scratchDir(), [
      `CREATE TABLE owners (id INTEGER PRIMARY KEY);
       CREATE TABLE t (id INTEGER PRIMARY KEY, owner INTEGER REFERENCES owners ON DELETE CASCADE, n INTEGER)`,
    ]);
    onTestFinished(() => db.close());
    const all = () => db.all<{ id: number }>('SELECT * FROM t ORDER BY id');
    const mirror = new Mirror(db, { table: 't', all, one: (id) => db.get('SELECT * FROM t WHERE id = ?', id) });
    const random = seededRandom(1);
    const any = (bound = 20) => randomBelow(random, bound);
    const some = (depth: number) => {
      for (let count = 0; count < 5; count++) step(depth + 1);
    };
    const step = (depth: number) => {
      const [owner, choice] = [any(4), any(depth < 3 ? 9 : 7)];
      db.run('INSERT OR IGNORE INTO owners VALUES (?)', owner);
      if (choice < 2) db.run('REPLACE INTO t VALUES (?, ?, ?)', any(), owner, any());
      else if (choice === 2) db.run('UPDATE t SET n = n + 1 WHERE owner = ?', owner);
      else if (choice === 3) db.run('UPDATE OR IGNORE t SET id = ? WHERE id = ?', any(), any());
      else if (choice === 4) db.run('DELETE FROM owners WHERE id = ?', any(12));
      else if (choice < 7) expect(mirror.all()).toEqual(all());
      else if (choice === 7) db.transaction(() => some(depth));
      else undone(db, () => some(depth));
    };
    for (let count = 0; count < 500; count++) step(0);
  });

  it('gives the same object until its row is written', () => {
    const { routers } = storeOfThree();
    const [first, second] = routers.all();
    routers.setNotified(2, 5);
    expect([routers.byId(1) === first, routers.byId(2) === second]).toEqual([true, false]);
  });
});

it('forgets where an address leads when that is undone, or the router merges', () => {
  const store = storeOfThree();
  const [known, fresh] = [Address.parse('10.0.0.2'), Address.parse('10.0.0.9')];
  undone(store, () => expect(store.routers.add(fresh, 0)).toBe(store.routers.idOf(fresh)));
  expect([store.routers.idOf(fresh), store.routers.idOf(known)]).toEqual([undefined, 2]);
  store.routers.merge(2, 3);
  expect(store.routers.idOf(known)).toBe(3);
});

it('compares a survey with what is stored, also after one that was undone', () => {
  const store = storeOfThree();
  const [there, back] = [2, 3].map((fromId) => ({ fromId, toId: 5 - fromId, metric: 1, reverseMetric: null }));
  const replace = (...live: (typeof there)[]) => store.sightings.replaceAdvertisements(1, live);
  expect(replace(there)).toEqual({ withdrawn: [], changed: [there] });
  undone(store, () => replace(back));
  expect(replace(back)).toEqual({ withdrawn: [there], changed: [back] });
  expect(replace(back)).toEqual({ withdrawn: [], changed: [] });
  store.routers.remove(3);
  expect(replace()).toEqual({ withdrawn: [], changed: [] });
});

it("gives each router's totals as they are now, however often they were read before", () => {
  const store = storeOfThree();
  for (let n = 4; n <= 12; n++) store.routers.add(Address.parse(`10.0.0.${n}`), 0);
  const span = { fromMs: 0, toMs: 600_000 };
  const record = (id: number) => {
    const runs = [{ measure: 'neighbor-changes' as const, label: '', timesMs: [1000], intervalsMs: [] }];
    store.totals.add(id, { known: [], runs, spreads: [] });
  };
  const counts = () => [...store.totals.ofAll('neighbor-changes', span)].map(([id, { count }]) => `${id}:${count}`);
  for (const id of [2, 12]) record(id);
  expect(counts()).toEqual(['2:1', '12:1']);
  for (const id of [1, 2]) record(id);
  undone(store, () => {
    record(12);
    expect(counts()).toEqual(['1:1', '2:2', '12:2']);
  });
  store.routers.remove(1);
  expect(counts()).toEqual(['2:2', '12:1']);
});

it.each([0, 1, 256, 257, 600])('joins %i fragments into JSON', (length) => {
  const rows = Array.from({ length }, (_, n) => ({ id: n, name: `"屋根" ${n}` }));
  const list = new Fragments().of(rows, (row) => row);
  expect(parse(jsonOf({ type: 'x' }, { a: list }))).toEqual({ type: 'x', a: rows });
});

it('keeps the pieces of a list that have not changed, and only those', () => {
  const random = seededRandom(1);
  const fragments = new Fragments();
  const rows = new Map(Array.from({ length: 1000 }, (_, id) => [id, { id, value: 0 }]));
  const draw = () => {
    const listed = [...rows.values()].sort((a, b) => a.id - b.id);
    const pieces = fragments.of(listed, (row) => row);
    expect(`${Buffer.concat(pieces)}`).toBe(JSON.stringify(listed));
    return pieces;
  };
  for (let turn = 0, before = draw(); turn < 300; turn++) {
    const id = [0, 1, 255, 256, 511, 999, 1024, 5000][randomBelow(random, 8)];
    if (random() < 0.5) rows.delete(id);
    else rows.set(id, { id, value: randomBelow(random, 2) });
    const pieces = draw();
    expect(pieces.filter((piece) => !before.includes(piece)).length).toBeLessThanOrEqual(1);
    before = pieces;
  }
});

it('draws each change anew, compressed or not', async () => {
  const { near, far, ...world } = scriptedPair();
  near.advertised = Array.from({ length: 30 }, (_, n) => ['10.0.0.2', `10.1.0.${n + 1}`]);
  const nms = await watch(world);
  const look = async () => {
    const headers = { authorization: `Bearer ${TOKEN}`, 'accept-encoding': 'gzip' };
    const { rawPayload } = await nms.app.inject({ url: '/api/v1/topology', headers });
    const { nodes, links } = JSON.parse(`${gunzipSync(rawPayload)}`) as Topology;
    expect({ nodes, links }).toEqual(
      await nms.get<Topology>('/topology').then(({ nodes, links }) => ({ nodes, links })),
    );
    const cutOff = nodes.filter(({ properties }) => properties.cutOff).length;
    return [nodes[1]?.label, (await nms.routers())[1]?.name, links.at(-1)?.source, cutOff];
  };
  await nms.run(20 * SECOND);
  expect(await look()).toEqual(['far', 'far', '10.0.0.2', 0]);
  await nms.request('PATCH', '/routers/10.0.0.2', { name: 'mill' });
  near.advertised.shift();
  await nms.run(10 * SECOND);
  expect(await look()).toEqual(['mill', 'mill', '10.0.0.2', 1]);
  far.originator = Address.parse('10.0.0.7');
  await nms.run(10 * SECOND);
  const { nodes, links } = await nms.get<Topology>('/topology?links=all');
  expect([nodes[1]?.id, links[0]?.target]).toEqual(['10.0.0.7', '10.0.0.7']);
});
