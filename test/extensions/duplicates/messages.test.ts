import { expect, it } from 'vitest';
import { CAPS } from '../../../agent/extensions/duplicate-addresses/claims.ts';
import { MAD, writeDeclaration } from '../../../agent/extensions/duplicate-addresses/declaration.ts';
import { MOST_RELAYS_PER_SECOND } from '../../../agent/extensions/duplicate-addresses/detector.ts';
import { DuplicateAddresses } from '../../../agent/extensions/duplicate-addresses/duplicate-addresses.ts';
import { Address } from '../../../core/address.ts';
import { entry, hello, ip, lone, ME, range } from '../../router/harness.ts';

const PEER = '10.0.0.2';
const nth = (n: number) => Address.of(Uint8Array.of(10, 100, n >> 8, n));

function listener(name = 'me') {
  const detection = new DuplicateAddresses({ hardware: 'mine', name });
  return { detection, ...lone({}, { extensions: [detection] }) };
}

function declaration(n: number, originator: Address, sequenceNumber = 1, addresses: Address[] = []) {
  const identity = { identifier: n.toString(16).padStart(16, '0'), run: '00000000', name: '', neighbor: undefined };
  return writeDeclaration({ ...identity, originator, addresses, validityMs: 150_000 }, sequenceNumber, 30_000);
}

it('refuses a broken declaration by its reason, and keeps nothing of it', () => {
  const { me, detection } = listener();
  const good = declaration(1, nth(1));
  const [validity, interval, identifier] = good.tlvs;
  for (const change of [
    { sequenceNumber: undefined },
    { originator: undefined },
    { tlvs: [interval, identifier] },
    { tlvs: [validity] },
    { tlvs: [validity, { ...identifier, value: Uint8Array.of(1) }] },
    { tlvs: [validity, identifier, identifier] },
    { addresses: range(65).map((n) => entry(`10.5.0.${n + 1}`)) },
  ]) {
    me.hear(PEER, { ...good, ...change });
  }
  expect(me.drops).toEqual({ 'bad-header': 2, 'missing-tlv': 3, 'repeated-tlv': 1, 'set-full': 1 });
  expect(detection.declarationCount).toBe(0);
});

it('takes neither a copy nor an older declaration for a sign of life', () => {
  const { clock, me, detection } = listener();
  me.hear(PEER, declaration(1, ip(ME), 0xffff));
  clock.runFor(20_000);
  for (const sequenceNumber of [0xffff, 0xfffe]) me.hear(PEER, declaration(1, ip(ME), sequenceNumber));
  expect(detection.conflicts).toEqual([]);
  me.hear(PEER, declaration(1, ip(ME), 0));
  expect(detection.conflicts).toHaveLength(1);
});

it('corrects the hop count for a neighbor, and respects the hop limit', () => {
  const { clock, me } = listener();
  me.hear(PEER, hello(PEER, { lists: [] }));
  me.hear('10.0.0.3', { ...declaration(1, ip(PEER), 1), hopCount: 3, hopLimit: 9 });
  me.hear('10.0.0.3', { ...declaration(1, ip(PEER), 2), hopLimit: 1 });
  clock.runFor(1000);
  const relayed = me.messages(MAD).filter(({ originator }) => originator === ip(PEER));
  expect(relayed).toMatchObject([{ sequenceNumber: 1, hopCount: 1, hopLimit: 8 }]);
});

it('cuts a long name between characters', () => {
  const { clock, me } = listener(`a${'ü'.repeat(40)}`);
  clock.runFor(1000);
  const name = me.messages(MAD)[0].tlvs.find(({ type }) => type === 129);
  expect(Buffer.from(name.value).toString()).toBe(`a${'ü'.repeat(15)}`);
});

it('caps what it keeps and relays, still finds its own twin then, and forgets it all in time', () => {
  const { clock, me, detection } = listener();
  me.hear(PEER, hello(PEER, { selects: 1 }));
  for (const n of range(CAPS.routers + 10)) me.hear(PEER, declaration(n, nth(n >> 1)));
  clock.runFor(9000);
  expect(detection.declarationCount).toBe(CAPS.routers);
  const relayed = me.messages(MAD).filter(({ originator }) => originator !== ip(ME));
  expect(relayed).toHaveLength(MOST_RELAYS_PER_SECOND);

  for (const n of range(2 * CAPS.conflicts + 20)) me.hear(PEER, declaration(n, nth(n >> 1), 2));
  expect(detection.conflicts).toHaveLength(CAPS.conflicts);
  for (const sequenceNumber of [1, 2]) {
    me.hear(PEER, declaration(0xfffff, ip(ME), sequenceNumber));
    clock.runFor(9000);
  }
  expect(detection.conflicts.at(-1).address).toBe(ip(ME));
  clock.runFor(170_000);
  expect([detection.declarationCount, detection.conflicts]).toEqual([0, []]);
});
