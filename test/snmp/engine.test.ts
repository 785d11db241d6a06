import { describe, expect, it } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { instanceOf } from '../../mibs/define.ts';
import { snmpEngineBoots, snmpEngineID, snmpEngineTime } from '../../mibs/snmp-framework.ts';
import { usmStatsWrongDigests } from '../../mibs/snmp-usm.ts';
import { snmpSetSerialNo, sysName } from '../../mibs/snmpv2.ts';
import { encodeCommunityMessage } from '../../snmp/codec/message.ts';
import { NO_OCTETS } from '../../snmp/codec/pdu.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import { varbindOf } from '../../snmp/typed.ts';
import { localiseKeys } from '../../snmp/usm/keys.ts';
import {
  ADMIN,
  AGENT,
  at,
  big,
  blob,
  ENGINE_ID,
  GUEST,
  high,
  itemSize,
  itemStatus,
  low,
  MANAGER,
  newWorld,
} from './fixture.ts';
import { ask, type Forgery, forge, names } from './raw.ts';

const LOW = instanceOf(low);
const setLow = (value: number): Forgery => ({ type: 'set', varbinds: [varbindOf(low, [0], value)] });
const bulk = (nonRepeaters: number, maxRepetitions: number, ...oids: (readonly number[])[]): Forgery => ({
  type: 'getBulk',
  errorStatus: nonRepeaters,
  errorIndex: maxRepetitions,
  varbinds: names(...oids),
});

describe('security', () => {
  it.each<[string, Forgery]>([
    ['usmStatsUnknownEngineIDs', { engineId: newEngineId() }],
    ['usmStatsUnknownEngineIDs', { engineId: NO_OCTETS, userName: NO_OCTETS, level: 'noAuthNoPriv' }],
    ['usmStatsUnknownUserNames', { userName: NO_OCTETS, level: 'noAuthNoPriv' }],
    ['usmStatsUnsupportedSecLevels', { credentials: { ...ADMIN, user: 'signer' } }],
    ['usmStatsWrongDigests', { credentials: { ...ADMIN, authPassphrase: 'not the one' } }],
    ['usmStatsWrongDigests', { credentials: { ...ADMIN, authProtocol: 'sha1' } }],
    ['usmStatsWrongDigests', { credentials: localiseKeys(ADMIN, newEngineId()) }],
    ['usmStatsDecryptionErrors', { credentials: { ...ADMIN, privPassphrase: 'not the one' } }],
    ['usmStatsNotInTimeWindows', { boots: 2 }],
    ['usmStatsNotInTimeWindows', { time: 151 }],
    ['snmpUnknownPDUHandlers', { contextEngineId: newEngineId() }],
    ['snmpUnknownPDUHandlers', { type: 'inform' }],
    ['snmpUnknownContexts', { contextName: Uint8Array.of(65) }],
  ])('reports and counts %s, and applies nothing (%#)', (counter, forgery) => {
    const { network, state, engine, restart } = newWorld();
    const { writeView } = engine.principalOf('admin') ?? {};
    const agent = restart({
      users: [
        { ...ADMIN, writeView },
        { user: 'signer', authPassphrase: ADMIN.authPassphrase },
      ],
    });
    for (const count of [1, 2]) {
      const report = ask(network, { ...setLow(1), ...forgery, id: 77 });
      expect(report).toMatchObject({ type: 'report', status: counter, id: 77, boots: 1, reportable: false });
      expect(report?.varbinds[0]?.value.value).toBe(count);
      expect(report?.isAuthentic).toBe(counter === 'usmStatsNotInTimeWindows');
    }
    expect(agent.state).toEqual(state);
  });

  it.each(['noAuthNoPriv', 'authNoPriv'] as const)('serves an authPriv user nothing at %s', (level) => {
    const { network, state } = newWorld();
    const varbinds = names(LOW);
    expect(ask(network, { level, varbinds })).toMatchObject({ status: 'authorizationError', varbinds });
    expect(ask(network, { ...setLow(1), level })?.status).toBe('authorizationError');
    expect(state.low).toBe(10);
  });

  it.each<[Forgery, number]>([
    [{ boots: 2 }, 0],
    [{ boots: 2, level: 'authNoPriv' }, 77],
    [{ contextName: Uint8Array.of(65) }, 77],
    [{ type: 'inform', reportable: false }, 77],
  ])('gives a report the request-id that it has read, or else 0 (%#)', (forgery, requestId) => {
    expect(ask(newWorld().network, { ...forgery, requestId: 77 })).toMatchObject({ type: 'report', requestId });
  });

  it('never answers what is itself an answer', () => {
    const { network } = newWorld();
    for (const type of ['report', 'response', 'trap'] as const) {
      expect(ask(network, { type, level: 'noAuthNoPriv', engineId: NO_OCTETS })).toBeUndefined();
      for (const reportable of [false, true]) expect(ask(network, { type, reportable })).toBeUndefined();
    }
  });

  it('counts what it cannot read, and stays silent', () => {
    const { network, engine } = newWorld();
    const good = Buffer.from(forge({ id: 1 }));
    const flagsAt = good.indexOf(Buffer.from([4, 1, 7])) + 2;
    const changed = (position: number, octet: number) => Uint8Array.from(good).with(position, octet);
    const version = good.indexOf(Buffer.from([2, 1, 3])) + 2;
    const bad = [good.subarray(0, 50), changed(version, 0), changed(flagsAt, 6), changed(flagsAt + 3, 4)];
    for (const datagram of bad) expect(ask(network, datagram)).toBeUndefined();
    const once = { snmpInASNParseErrs: 1, snmpInBadVersions: 1, snmpInvalidMsgs: 1, snmpUnknownSecurityModels: 1 };
    expect(engine.counters).toMatchObject({ snmpInPkts: 4, ...once });
  });

  it('has a window of 150 s to either side, which closes for good at the last boot', () => {
    const { network, clock, restart } = newWorld();
    clock.runFor(1000_000);
    const types = [849, 850, 1150, 1151].map((time) => ask(network, { time })?.type);
    expect(types).toEqual(['report', 'response', 'response', 'report']);
    restart({ boots: 2 ** 31 - 1 });
    expect(ask(network, { boots: 2 ** 31 - 1 })?.status).toBe('usmStatsNotInTimeWindows');
  });

  it('does not apply a recorded SET at once, 160 s later, or after a restart', () => {
    const { network, clock, state, restart } = newWorld();
    const recorded = forge(setLow(1));
    ask(network, recorded);
    ask(network, setLow(2));
    expect(ask(network, recorded, at(66))?.status).toBe('noError');
    clock.runFor(160_000);
    expect(ask(network, recorded)?.status).toBe('usmStatsNotInTimeWindows');
    expect(state.low).toBe(2);
    const rebooted = restart({ boots: 2 });
    expect(ask(network, recorded)?.status).toBe('usmStatsNotInTimeWindows');
    expect(rebooted.state.low).toBe(10);
  });

  it('gives each user their own views', () => {
    const { network } = newWorld();
    const read = ask(network, { credentials: GUEST, varbinds: names(LOW, instanceOf(blob)) });
    expect(read?.varbinds.map(({ value }) => value.type)).toEqual(['Gauge32', 'noSuchObject']);
    expect(ask(network, { credentials: GUEST, ...setLow(1) })).toMatchObject({ status: 'noAccess', errorIndex: 1 });
  });

  it('speaks SNMPv2c only to a community that is configured', async () => {
    const { network, engine, restart, as } = newWorld();
    const pdu = { type: 'get', requestId: 1, errorStatus: 0, errorIndex: 0, list: NO_OCTETS } as const;
    const flight = { datagram: encodeCommunityMessage(Buffer.from('public'), pdu), from: MANAGER, to: AGENT };
    expect(network.deliver(flight)).toEqual([]);
    expect(engine.counters.snmpInBadVersions).toBe(1);
    const open = restart({ communities: [{ community: 'onlookers' }] });
    expect(network.deliver(flight)).toEqual([]);
    const write = as({ community: 'onlookers' }).set([varbindOf(low, [0], 1)]);
    await expect(network.settle(write)).rejects.toMatchObject({ status: 'noAccess', index: 1 });
    expect(open.engine.counters).toMatchObject({ snmpInBadCommunityNames: 1, snmpInBadCommunityUses: 1 });
  });

  it.each([
    [{ users: [{ user: 'open' }] }, 'SNMP user "open" needs authPassphrase or authKey'],
    [{ users: [ADMIN, ADMIN] }, 'SNMP user "admin" is given twice'],
    [{ communities: [{ community: '' }] }, 'an SNMP community cannot be empty'],
    [{ id: Uint8Array.of(1) }, 'an SNMP engine id has 5 to 32 octets, not 1'],
    [{ boots: 0 }, "an SNMP engine's boots run from 1 to 2147483647, so they cannot be 0"],
  ])('refuses to start with bad settings (%#)', (options, message) => {
    expect(() => newWorld(options)).toThrow(new InputError(message));
  });
});

describe('reads', () => {
  it('serves its own identity, clock and counters', () => {
    const { network, clock } = newWorld({ boots: 4 });
    clock.runFor(12_900);
    ask(network, { credentials: { ...ADMIN, authPassphrase: 'not the one' } });
    const oids = [snmpEngineID, snmpEngineBoots, snmpEngineTime, usmStatsWrongDigests].map(instanceOf);
    const answer = ask(network, { boots: 4, varbinds: names(...oids) });
    expect(answer?.varbinds.map(({ value }) => value.value)).toEqual([ENGINE_ID, 4, 12, 1]);
  });

  it('takes the largest sub-identifiers, and ends with endOfMibView under the name that was asked', () => {
    const oids = [
      [...itemSize.oid, 2 ** 31],
      [1, 3, 2 ** 32 - 1],
    ];
    const answer = ask(newWorld({ rows: 1 }).network, { type: 'getNext', varbinds: names(...oids) });
    expect(answer?.varbinds).toEqual([
      varbindOf(itemStatus, [1], 'active'),
      { oid: oids[1], value: { type: 'endOfMibView' } },
    ]);
  });

  it('repeats each repeater max-repetitions times, row by row', () => {
    const answer = ask(newWorld({ rows: 9 }).network, bulk(1, 3, low.oid, itemSize.oid, itemStatus.oid));
    const rows = [1, 2, 3].flatMap((row) => [varbindOf(itemSize, [row], -row), varbindOf(itemStatus, [row], 'active')]);
    expect(answer?.varbinds).toEqual([varbindOf(low, [0], 10), ...rows]);
  });

  it.each([
    [-1, 2, 4],
    [1, -1, 1],
    [0, 0, 0],
    [2 ** 31 - 1, 2 ** 31 - 1, 2],
  ])(
    'answers %i non-repeaters and %i repetitions of two names with %i varbinds',
    (nonRepeaters, repetitions, count) => {
      expect(ask(newWorld().network, bulk(nonRepeaters, repetitions, low.oid, high.oid))?.varbinds).toHaveLength(count);
    },
  );

  it('stops repeating at the end of the view', () => {
    const answer = ask(newWorld().network, { ...bulk(0, 2 ** 31 - 1, big.oid), credentials: GUEST });
    expect(answer?.varbinds.map(({ oid, value }) => [oid, value.type])).toEqual([
      [instanceOf(big), 'Counter64'],
      [instanceOf(big), 'endOfMibView'],
    ]);
  });

  it.each([
    [484, 484],
    [65_507, 1232],
  ])('with a msgMaxSize of %i, fills a GETBULK answer up to %i octets', (maxSize, limit) => {
    const answer = ask(newWorld({ rows: 500 }).network, { ...bulk(0, 2 ** 31 - 1, itemSize.oid), maxSize });
    expect(answer?.octets).toBeLessThanOrEqual(limit);
    expect(answer?.octets).toBeGreaterThan(limit - 50);
  });

  it('sends one large value whole, or tooBig if the manager cannot take it', () => {
    const { network, state } = newWorld();
    state.blob = new Uint8Array(3000);
    for (const request of [bulk(0, 9, blob.oid), { varbinds: names(instanceOf(blob)) }]) {
      expect(ask(network, request)?.varbinds).toEqual([varbindOf(blob, [0], state.blob)]);
      expect(ask(network, { ...request, maxSize: 1500 })).toMatchObject({
        status: 'tooBig',
        errorIndex: 0,
        varbinds: [],
      });
    }
  });

  it('answers genErr for a broken provider, and goes on', () => {
    const { network, tree, state } = newWorld();
    const faults: unknown[] = [];
    tree.faults.on((fault) => faults.push(fault));
    tree.scalar(sysName, () => JSON.parse('{'));
    state.high = Number.NaN;
    for (const scalar of [sysName, high]) {
      const varbinds = names(LOW, instanceOf(scalar));
      expect(ask(network, { varbinds })).toMatchObject({ status: 'genErr', errorIndex: 2, varbinds });
    }
    expect(faults).toHaveLength(2);
    expect(ask(network, { varbinds: names(LOW) })?.status).toBe('noError');
  });
});

describe('writes', () => {
  it('applies nothing if the answer would not fit', () => {
    const { network, state } = newWorld();
    const varbinds = [varbindOf(blob, [0], new Uint8Array(600))];
    expect(ask(network, { type: 'set', varbinds, maxSize: 484 })?.status).toBe('tooBig');
    expect(state.blob).toHaveLength(0);
  });

  it('gives a retransmitted SET its first answer', async () => {
    const { network, admin, state } = newWorld();
    await network.settle(admin.get([LOW]));
    let answers = 0;
    network.drops = ({ to }) => to.port === MANAGER.port && ++answers < 3;
    const varbinds = [varbindOf(itemSize, [1], 5), varbindOf(itemStatus, [1], 'createAndGo')];
    expect(await network.settle(admin.set(varbinds))).toEqual(varbinds);
    expect([answers, state.items.size]).toEqual([3, 1]);
    await expect(network.settle(admin.set(varbinds))).rejects.toMatchObject({ status: 'inconsistentValue', index: 2 });
  });

  it('does not apply a retransmission that comes late and from elsewhere', () => {
    const { network, state } = newWorld();
    const first = { ...setLow(1), requestId: 123_456_789 };
    ask(network, first);
    ask(network, setLow(2));
    expect([ask(network, first, at(66, 4000))?.status, state.low]).toEqual(['noError', 2]);
  });

  it('obeys each of two managers that count their request-ids from 1', () => {
    const { network, state } = newWorld();
    ask(network, { ...setLow(1), requestId: 1 });
    ask(network, { ...setLow(2), requestId: 2 });
    ask(network, { ...setLow(1), requestId: 1 }, at(66, 4000));
    expect(state.low).toBe(1);
  });

  it.each([1, 123_456_789])('obeys a manager that always uses request-id %i', (requestId) => {
    const { network, state } = newWorld();
    for (const value of [1, 2, 1]) {
      ask(network, { ...setLow(value), requestId });
      expect(state.low).toBe(value);
    }
  });

  it('lets only one of two managers through snmpSetSerialNo', () => {
    const { network, state } = newWorld();
    const lock = ask(network, { varbinds: names(instanceOf(snmpSetSerialNo)) })?.varbinds ?? [];
    const write = (value: number) => ask(network, { type: 'set', varbinds: [...lock, varbindOf(low, [0], value)] });
    expect([write(1)?.status, write(2)?.status, state.low]).toEqual(['noError', 'inconsistentValue', 1]);
  });
});
