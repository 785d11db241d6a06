import { expect, it } from 'vitest';
import { type Random, randomBelow, seededRandom } from '../../core/random.ts';
import { instanceOf } from '../../mibs/define.ts';
import { decodeMessage, encodeCommunityMessage } from '../../snmp/codec/message.ts';
import { NO_OCTETS } from '../../snmp/codec/pdu.ts';
import { encodeVarbinds } from '../../snmp/codec/varbinds.ts';
import { receiveNotifications } from '../../snmp/notify/receiver.ts';
import { varbindOf } from '../../snmp/typed.ts';
import { AGENT, blob, type Flight, itemSize, itemStatus, low, MANAGER, newTree, newWorld } from './fixture.ts';
import { ask, forge } from './raw.ts';

const EDGES = [0, 1, 2, 4, 6, 0x30, 0x7f, 0x80, 0x81, 0x84, 0xa3, 0xa5, 0xff];
const LIST = encodeVarbinds([
  varbindOf(low, [0], 3),
  varbindOf(blob, [0], Uint8Array.of(1, 2, 3)),
  varbindOf(itemSize, [300], 4),
  varbindOf(itemStatus, [300], 'createAndGo'),
]);

const pick = <T>(random: Random, items: readonly T[]) => items[randomBelow(random, items.length)] as T;

/** Never returns what it was given. */
function mutate(random: Random, original: Uint8Array): Uint8Array {
  const octets = [...original];
  do {
    const position = randomBelow(random, octets.length);
    const octet = random() < 0.5 ? pick(random, EDGES) : randomBelow(random, 256);
    const choice = random();
    if (choice < 0.85) octets[position] = octet;
    else if (choice < 0.9) octets.splice(position, 0, octet);
    else octets.splice(position, choice < 0.97 ? 1 : Infinity);
  } while (random() < 0.4);
  const mutant = Uint8Array.from(octets);
  return Buffer.compare(mutant, original) === 0 ? mutate(random, original) : mutant;
}

it('lets no mutant of a message change state, raise a fault or get a signed answer', () => {
  const random = seededRandom(3414);
  const { network, engine, state, faults } = newWorld({ rows: 5, communities: [{ community: 'onlookers' }] });
  receiveNotifications(engine, (notification) => faults.push(notification));
  const originals = (['set', 'getBulk', 'trap', 'inform'] as const).flatMap((type) => {
    const pdu = { type, requestId: 1, errorStatus: 1, errorIndex: 2 ** 31 - 1, list: LIST };
    const levels = ['noAuthNoPriv', 'authNoPriv', 'authPriv'] as const;
    const v3 = levels.map((level) => forge({ ...pdu, level, reportable: type !== 'trap' }));
    return [...v3, encodeCommunityMessage(Buffer.from('onlookers'), pdu)];
  });
  for (let count = 0; count < 30_000; count++) {
    network.deliver({ datagram: mutate(random, pick(random, originals)), from: MANAGER, to: AGENT });
  }
  expect([faults, state]).toEqual([[], newTree(5).state]);
  const answers = network.log.map(({ datagram }) => decodeMessage(datagram));
  const kinds = answers.map((answer) =>
    typeof answer === 'string' ? answer : 'level' in answer ? answer.level : 'v2c',
  );
  expect(new Set(kinds)).toEqual(new Set(['noAuthNoPriv', 'v2c']));
  expect(engine.counters.usmStatsWrongDigests).toBeGreaterThan(1000);
});

it('answers or counts every mutant PDU that has the key, and a refused SET changes nothing', () => {
  const random = seededRandom(3416);
  const { network, engine, tree, state, faults } = newWorld({ rows: 5 });
  tree.faults.on((fault) => faults.push(fault));
  const statuses = new Set<string | undefined>();
  for (let count = 0; count < 6000; count++) {
    const type = pick(random, ['get', 'getNext', 'getBulk', 'set', 'set', 'set'] as const);
    const [errorStatus, errorIndex] = [0, 0].map(() => pick(random, [-(2 ** 31), -1, 0, 1, 3, 2 ** 31 - 1]));
    const maxSize = pick(random, [484, 65_507]);
    state.items.delete(300);
    const before = { ...state, unread: engine.counters.snmpInASNParseErrs };
    const answer = ask(network, { type, errorStatus, errorIndex, maxSize, list: mutate(random, LIST) });
    statuses.add(answer?.status);
    if (answer) expect(answer.octets).toBeLessThanOrEqual(maxSize);
    else before.unread++;
    if (answer?.status !== 'noError') expect({ ...state, unread: engine.counters.snmpInASNParseErrs }).toEqual(before);
  }
  expect(faults).toEqual([]);
  expect([...statuses]).toEqual(
    expect.arrayContaining(['noError', 'notWritable', 'wrongType', 'wrongValue', 'noCreation']),
  );
});

it('lets no mutant of a reply give the client a wrong value', async () => {
  const random = seededRandom(3412);
  const { network, admin } = newWorld();
  const outcomes = new Set<unknown>();
  network.drops = (flight: Flight) => {
    if (flight.to.port !== MANAGER.port) return false;
    for (let count = 0; count < 30; count++) network.deliver({ ...flight, datagram: mutate(random, flight.datagram) });
    return false;
  };
  network.deliver({ datagram: NO_OCTETS, from: AGENT, to: MANAGER });
  for (let count = 0; count < 200; count++) {
    const read = admin.get([instanceOf(low)]).then(
      ([varbind]) => varbind?.value.value,
      (error) => error.name,
    );
    outcomes.add(await network.settle(read));
  }
  outcomes.delete('SnmpError');
  expect([...outcomes]).toEqual([10]);
});
