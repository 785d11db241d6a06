import { inspect as show } from 'node:util';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../core/random.ts';
import { instanceOf } from '../../mibs/define.ts';
import { NO_OCTETS } from '../../snmp/codec/pdu.ts';
import { encodeVarbinds } from '../../snmp/codec/varbinds.ts';
import { COUNTER_OIDS } from '../../snmp/engine/counters.ts';
import { SnmpEngine } from '../../snmp/engine/engine.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import type { Incoming } from '../../snmp/engine/incoming.ts';
import { varbindOf } from '../../snmp/typed.ts';
import {
  ADMIN,
  AGENT,
  at,
  ENGINE_ID,
  type Flight,
  GUEST,
  itemNote,
  itemSize,
  itemStatus,
  low,
  MANAGER,
  newWorld,
} from './fixture.ts';
import { type Forgery, forge, inspect, names } from './raw.ts';

const LOW = instanceOf(low);
const TEN = [varbindOf(low, [0], 10)];

describe('requests', () => {
  it('discovers the engine once, and follows its time by the given clock', async () => {
    const { network, clock, admin } = newWorld();
    expect(admin.engine).toBeUndefined();
    await network.settle(admin.get([LOW]));
    clock.runFor(86_400_000);
    expect(await network.settle(admin.get([LOW]))).toEqual(TEN);
    expect(admin.engine).toEqual({ id: ENGINE_ID, boots: 1 });
    expect(admin.traffic).toMatchObject({ datagramsSent: 3, datagramsReceived: 3 });
    const octets = network.log.reduce((sum, { datagram }) => sum + datagram.length, 0);
    expect(admin.traffic.octetsSent + admin.traffic.octetsReceived).toBe(octets);
  });

  it.each([
    ['has restarted', { id: ENGINE_ID, boots: 6 }],
    ['has lost its count of boots', { id: ENGINE_ID, boots: 1 }],
  ])('carries on, with overlapping requests, when the device %s', async (_name, identity) => {
    const { network, admin, restart } = newWorld({ boots: 5 });
    await network.settle(admin.get([LOW]));
    restart(identity);
    expect(await network.settle(Promise.all([admin.get([LOW]), admin.set(TEN)]))).toEqual([TEN, TEN]);
    expect(admin.engine).toEqual(identity);
  });

  it('follows a replaced device with a read, and never with a SET', async () => {
    const { network, admin, restart } = newWorld();
    await network.settle(admin.get([LOW]));
    const identity = { id: newEngineId(), boots: 1 };
    restart(identity);
    const eleven = [varbindOf(low, [0], 11)];
    await expect(network.settle(admin.set(eleven))).rejects.toMatchObject({ kind: 'timeout' });
    expect([await network.settle(admin.get([LOW])), admin.engine]).toEqual([TEN, identity]);
    await expect(network.settle(admin.set(eleven, { engineId: ENGINE_ID }))).rejects.toMatchObject({ kind: 'timeout' });
    expect(await network.settle(admin.get([LOW]))).toEqual(TEN);
    expect(await network.settle(admin.set(eleven))).toEqual(eleven);
  });

  it('sets at the engine that is named, with nothing known of it', async () => {
    const { network, admin } = newWorld();
    expect(await network.settle(admin.set(TEN, { engineId: ENGINE_ID }))).toEqual(TEN);
  });

  it('times out after its retries, and takes a late answer to an earlier try', async () => {
    const { network, clock, admin, client } = newWorld();
    const silent = client.target({ endpoint: at(2), credentials: ADMIN, timeoutMs: 500 }).get([LOW], { retries: 3 });
    const message = '10.0.0.2:161 did not answer get (4 tries of 500 ms)';
    await expect(network.settle(silent)).rejects.toMatchObject({ kind: 'timeout', message });
    expect([clock.now(), network.log.length]).toEqual([2000, 4]);
    expect(await network.settle(admin.get([LOW], { timeoutMs: 8 }))).toEqual(TEN);
  });

  it.each([
    ['wrong-key', { ...ADMIN, authPassphrase: 'secret mistake' }],
    ['wrong-key', { ...ADMIN, privPassphrase: 'secret mistake' }],
    ['unknown-user', { ...ADMIN, user: 'nobody' }],
  ])('fails with %s, and shows no secret', async (kind, credentials) => {
    const { network, as } = newWorld();
    const target = as(credentials);
    const error = await network.settle(target.get([LOW])).catch((error) => error);
    expect(error.kind).toBe(kind);
    expect(target.engine).toBeUndefined();
    expect(show([error, target], { depth: 9, showHidden: true })).not.toMatch(/secret|signs|hides/);
  });

  it('fails what is pending and what follows once it is closed', async () => {
    const { network, clock, admin, client } = newWorld();
    network.drops = () => true;
    const pending = admin.get([LOW]);
    client.close();
    for (const request of [pending, admin.get([LOW])]) await expect(request).rejects.toMatchObject({ kind: 'closed' });
    clock.runFor(60_000);
    expect(network.log).toHaveLength(1);
  });

  it('reads 10,000 engines at once over one socket', async () => {
    const { network, clock, client } = newWorld();
    const reads = Array.from({ length: 10_000 }, (_, count) => {
      const endpoint = at(2 + count);
      const engine = new SnmpEngine({ id: newEngineId(endpoint.address.octets), boots: 1, clock, users: [ADMIN] });
      engine.handle('get', ({ answer }) => answer('noError', 0, encodeVarbinds([varbindOf(low, [0], count)])));
      engine.listen(network.socket(endpoint));
      return client.target({ endpoint, credentials: ADMIN }).get([LOW]);
    });
    const answers = await network.settle(Promise.all(reads));
    expect(answers.filter(([varbind], count) => varbind?.value.value === count)).toHaveLength(10_000);
  });
});

describe('a reply with the right message id', () => {
  const report = (counter: keyof typeof COUNTER_OIDS): Forgery => ({
    type: 'report',
    level: 'noAuthNoPriv',
    varbinds: names(COUNTER_OIDS[counter]),
  });

  async function answerFirstWith(forgery: Forgery, from = AGENT) {
    const { network, admin } = newWorld();
    await network.settle(admin.get([LOW]));
    const read = admin.get([LOW]);
    const { id, requestId } = inspect((network.log.at(-1) as Flight).datagram);
    const reply = { type: 'response', reportable: false, id, requestId, varbinds: [varbindOf(low, [0], 666)] } as const;
    network.deliver({ datagram: Uint8Array.of(0x30, 0x84, 1), from, to: MANAGER });
    network.deliver({ datagram: forge({ ...reply, ...forgery }), from, to: MANAGER });
    const [varbind] = await network.settle(read);
    expect(admin.engine).toEqual({ id: ENGINE_ID, boots: 1 });
    return varbind?.value.value;
  }

  it('is taken if all is right', async () => expect(await answerFirstWith({})).toBe(666));

  it.each<[string, Forgery, typeof AGENT?]>([
    ['comes from another port', {}, at(1, 1161)],
    ['comes from another address', {}, at(2)],
    ['is not signed', { level: 'noAuthNoPriv' }],
    ['is not encrypted', { level: 'authNoPriv' }],
    ['has the wrong key', { credentials: { ...ADMIN, authPassphrase: 'not the one' } }],
    ["is another user's", { credentials: GUEST }],
    ["is another engine's", { engineId: newEngineId() }],
    ["is about another engine's context", { contextEngineId: newEngineId() }],
    ['is about a named context', { contextName: Buffer.from('other') }],
    ['answers another request', { requestId: 5 }],
    ['is a request', { type: 'set' }],
    ['sets the clock without a signature', { ...report('usmStatsNotInTimeWindows'), boots: 99 }],
    ['claims a new engine', { ...report('usmStatsUnknownEngineIDs'), engineId: newEngineId() }],
  ])('does no harm if it %s', async (_name, forgery, from) => expect(await answerFirstWith(forgery, from)).toBe(10));

  it('cannot keep a request going round', async () => {
    const { network, client } = newWorld();
    const socket = network.socket(at(2));
    socket.onDatagram((datagram, from) => {
      socket.send(forge({ ...report('usmStatsUnknownEngineIDs'), id: inspect(datagram).id }), from);
    });
    const read = client.target({ endpoint: at(2), credentials: ADMIN }).get([LOW]);
    await expect(network.settle(read)).rejects.toMatchObject({ kind: 'broken-agent' });
  });
});

describe('walks', () => {
  it('joins sparse columns into rows, over a lossy path and through answers that are cut short', async () => {
    const { network, admin, state } = newWorld({ rows: 120 });
    for (const index of [7, 8, 200]) state.items.set(index, { itemNote: new Uint8Array(700), status: 'notReady' });
    const random = seededRandom(1);
    network.drops = () => random() < 0.2;
    const rows = await network.settle(admin.walk([itemSize.oid, itemNote.oid, itemStatus.oid], { retries: 20 }));
    expect(rows.map(({ index, values }) => [index, values[0]?.value, values[1]?.value])).toEqual(
      [...state.items].map(([index, item]) => [[index], item.itemSize, item.itemNote]),
    );
  });

  it('starts after an index, ends with the view, and stops at its bound', async () => {
    const { network, as } = newWorld({ rows: 30 });
    const walk = (options: object) => network.settle(as(GUEST).walk([itemStatus.oid], options));
    expect((await walk({ after: [28] })).map(({ index }) => index)).toEqual([[29], [30]]);
    expect(await walk({ maxRows: 30 })).toHaveLength(30);
    await expect(walk({ maxRows: 29 })).rejects.toMatchObject({ kind: 'too-many-rows' });
  });

  it('hands rows over while the walk goes on', async () => {
    const { network, admin } = newWorld({ rows: 30 });
    const requests: number[] = [];
    const onRow = () => requests.push(admin.traffic.datagramsSent);
    expect(await network.settle(admin.walk([itemSize.oid, itemStatus.oid], { maxRepetitions: 10, onRow }))).toEqual([]);
    expect([requests.length, new Set(requests).size]).toEqual([30, 3]);
  });

  const rowsOf = (...indexes: number[]) => encodeVarbinds(indexes.map((index) => varbindOf(itemSize, [index], 1)));

  it.each<[string, Uint8Array]>([
    ['repeats an OID', rowsOf(1)],
    ['goes backwards', rowsOf(2, 1)],
    ['goes back out of the column', encodeVarbinds(TEN)],
    ['sends nothing', NO_OCTETS],
    ['sends too much', rowsOf(...Array.from({ length: 26 }, (_, index) => index + 1))],
    ['sends nonsense', Uint8Array.of(1, 2, 3)],
  ])('gives up on an agent that %s', async (_name, list) => {
    const { network, engine, admin } = newWorld();
    for (const type of ['get', 'getBulk'] as const) engine.handle(type, ({ answer }) => answer('noError', 0, list));
    await expect(network.settle(admin.walk([itemSize.oid]))).rejects.toMatchObject({ kind: 'broken-agent' });
    await expect(network.settle(admin.get([[1, 3, 9]]))).rejects.toMatchObject({ kind: 'broken-agent' });
  });

  it('asks for less when an agent says tooBig', async () => {
    const { network, engine, admin } = newWorld();
    const list = encodeVarbinds([varbindOf(itemSize, [1], 1), varbindOf(itemStatus, [1], 'active')]);
    engine.handle('getBulk', ({ pdu, answer }: Incoming) => answer(pdu.errorIndex > 4 ? 'tooBig' : 'noError', 0, list));
    expect(await network.settle(admin.walk([itemSize.oid]))).toHaveLength(1);
  });
});
