import { describe, expect, it } from 'vitest';
import { HELLO, LOCAL_IF, octetTlv, timeTlvs, wordTlv } from '../../agent/nhdp/tlvs.ts';
import { CONT_SEQ_NUM, GATEWAY, TC } from '../../agent/olsrv2/tlvs.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { configOf, entry, hello, ip, lone, ME, Node, range, tc, tlvValue, wire } from './harness.ts';

const PEER = '10.0.0.2';
const FAR = '10.0.0.9';
const WEEKS_MS = 3_000_000_000;

/** The peer's HELLOs every two seconds, each followed by `also`. */
function chat({ clock, me }: ReturnType<typeof lone>, seconds: number, also = () => {}) {
  for (const _ of range(seconds / 2)) {
    me.hear(PEER, hello(PEER));
    also();
    clock.runFor(2000);
  }
}

describe('an address that this router gave up', () => {
  it("gets a route once it is another router's, though the TC that says so never changes", () => {
    const mesh = lone(configOf(ME, `${ME} ${FAR}`));
    mesh.me.router.configure(configOf(ME));
    chat(mesh, 10, () => mesh.me.hear(PEER, tc(PEER, 1, [FAR])));
    expect(mesh.me.route(FAR)).toBe(`${PEER}/2048`);
  });

  it('may be announced as an attached network', () => {
    const { clock, me } = lone(configOf(FAR, ME));
    me.router.configure({ ...configOf(ME), attachedNetworks: [{ network: ip(FAR), distance: 1, metric: 1 }] });
    clock.runFor(40_000);
    expect(tlvValue(me.messages(TC).at(-1), FAR, GATEWAY)).toBe(1);
  });
});

describe('what a message said wrongly', () => {
  const lasting = (ansn: number) => ({ tlvs: [...timeTlvs(WEEKS_MS, 5000), wordTlv(CONT_SEQ_NUM, 0, ansn)] });

  it('gives way to an older ANSN once the newer has not been repeated for 30 s', () => {
    const mesh = lone();
    chat(mesh, 2, () => mesh.me.hear(PEER, tc(PEER, 0, ['10.6.6.6'], lasting(9000))));
    const repeat = () => mesh.me.hear(PEER, tc(PEER, 1, [FAR], { part: true }));
    chat(mesh, 28, repeat);
    expect(mesh.me.route(FAR)).toBeUndefined();
    chat(mesh, 4, repeat);
    expect([mesh.me.route(FAR), mesh.me.route('10.6.6.6')]).toEqual([`${PEER}/2048`, undefined]);
  });

  it('is forgotten within an hour, whatever its validity time', () => {
    const { clock, me } = lone({ parameters: { allInterfaces: { helloIntervalMs: 60_000, lHoldTimeMs: 0 } } });
    me.hear(PEER, hello(PEER, { validityMs: WEEKS_MS }));
    me.hear(PEER, tc(FAR, 0, [PEER], lasting(1)));
    clock.runFor(3_599_000);
    expect([me.nhdp.links().length, me.olsrv2.topology.routers.size]).toEqual([1, 1]);
    clock.runFor(2000);
    expect([me.nhdp.links().length, me.olsrv2.topology.routers.size]).toEqual([0, 0]);
  });

  it('is not kept alive by a complete TC that came in the same instant', () => {
    const mesh = lone();
    chat(mesh, 2, () => {
      mesh.me.hear(PEER, tc(PEER, 1, [FAR], { part: true }));
      mesh.me.hear(PEER, tc(PEER, 1, ['10.0.0.3']));
    });
    chat(mesh, 20, () => mesh.me.hear(PEER, tc(PEER, 1, ['10.0.0.3'])));
    expect(mesh.me.route(FAR)).toBeUndefined();
  });
});

it('believes long validity times in a mesh that is set to them', () => {
  const clock = new VirtualClock();
  const parameters = { allInterfaces: { helloIntervalMs: 7_200_000 } };
  const me = new Node(clock, { ...configOf(ME), parameters });
  me.hear(PEER, hello(PEER, { validityMs: 21_600_000 }));
  clock.runFor(20_000_000);
  expect(me.link(PEER)?.status).toBe('symmetric');
});

it.each([
  ['stops numbering its packets', PEER, (n: number) => (n < 3 ? n : undefined)],
  ['gives every packet one number', PEER, () => 7],
  ['sends from an address that it does not list', '169.254.0.2', (n: number) => n],
])('keeps the quality of a neighbor that %s', (_, source, numberOf) => {
  const { clock, me } = lone();
  for (const n of range(100)) {
    me.hear(source, hello(PEER), { sequenceNumber: numberOf(n) });
    clock.runFor(2000);
  }
  expect(me.link(PEER)?.quality).toBe(1);
});

describe('link-local addresses', () => {
  it('tells two routers apart when one takes over a link, and its address, from the other', () => {
    const clock = new VirtualClock();
    const me = new Node(clock, configOf('fd00::1', 'fe80::1', 'fe80::1'));
    const first = new Node(clock, configOf('fd00::2', 'fe80::2', 'fe80::2'));
    const second = new Node(clock, configOf('fd00::3', 'fe80::2'));
    wire(me, first, true, [1, 1]);
    wire(me, first, true, [2, 2]);
    clock.runFor(10_000);
    wire(me, first, false, [1, 1]);
    wire(me, second, true, [1, 1]);
    clock.runFor(20_000);
    expect(['fd00::2', 'fd00::3'].map((one) => me.router.routeTo(ip(one))?.iface.index)).toEqual([2, 1]);
  });

  it('does not report its own HELLOs as faults where two of its interfaces share a medium', () => {
    const clock = new VirtualClock();
    const me = new Node(clock, configOf('fd00::1', 'fe80::1', 'fe80::2'));
    wire(me, me, true, [1, 2]);
    clock.runFor(5000);
    expect([me.drops, me.router.stacks.ipv6.nhdp.links()]).toEqual([{}, []]);
  });
});

describe('its own HELLOs', () => {
  it('leave out a loopback address, for which neighbors would refuse them', () => {
    const { clock, me } = lone(configOf(ME, `${ME} 127.0.0.1`));
    clock.runFor(1000);
    expect(me.messages(HELLO)[0]?.addresses.map(({ address }) => `${address}`)).toEqual([ME]);
  });

  it('give the same addresses where NHDP runs alone', () => {
    const { interfaces = [] } = configOf(FAR, ME, '10.0.1.1');
    const { clock, me } = lone({
      originators: [ip(FAR)],
      interfaces: interfaces.map((one) => ({ ...one, olsrv2: one.index === 1 })),
    });
    clock.runFor(1000);
    expect(me.messages(HELLO).map((message) => tlvValue(message, FAR, LOCAL_IF))).toEqual([1, 1]);
  });
});

it("clears the host bits of a neighbor's range, which a kernel would refuse", () => {
  const { clock, me } = lone();
  me.hear(PEER, hello(PEER, { lists: [ME, '10.7.7.7/16'], entries: [entry('10.8.8.8/16', octetTlv(LOCAL_IF, 1))] }));
  clock.runFor(100);
  expect([...me.olsrv2.routingSet.routes.keys()].map(String).sort()).toEqual([PEER, '10.7.0.0/16', '10.8.0.0/16']);
});
