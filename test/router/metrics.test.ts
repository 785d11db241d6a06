import { describe, expect, it } from 'vitest';
import { createMetric, type MetricName } from '../../agent/metrics/index.ts';
import { seededRandom } from '../../core/random.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { configOf, hello, ME, Node, range, wire } from './harness.ts';

const PEER = '10.0.0.2';

function measuring(name: MetricName, address: string, clock: VirtualClock, speed: () => number | undefined) {
  const metric = createMetric(name, { clock, linkSpeedOf: speed });
  const node = new Node(clock, configOf(address), { linkMetric: metric.linkMetric });
  metric.attach(node.router);
  return node;
}

const inMetric = (node: Node, from: string) => node.olsrv2.elements.link(node.link(from)).inMetric;

/** A peer that sends a packet every second, of which those arrive that `arrives` picks. */
function scripted(name: MetricName, speed: () => number | undefined) {
  const me = measuring(name, ME, new VirtualClock(), speed);
  let sequenceNumber = 65_500;
  const listen = (seconds: number, arrives: (n: number) => boolean = () => true) =>
    range(seconds).map((n) => {
      sequenceNumber = (sequenceNumber + 1) & 0xffff;
      if (arrives(n)) me.hear(PEER, hello(PEER, { validityMs: 120_000 }), { sequenceNumber });
      me.clock.runFor(1000);
      return inMetric(me, PEER);
    });
  return listen;
}

describe('DAT', () => {
  // The first two are what olsrd2 gives; the others are from Appendix E of RFC 7779, to the nearest code.
  it.each([
    [undefined, 2_105_088],
    [54e6, 39],
    [1e6, 2104],
    [10e9, 1],
  ])('gives a loss-free link of %s bit/s the metric %i from the first packet on', (speed, expected) => {
    expect(new Set(scripted('dat', () => speed)(100))).toEqual(new Set([expected]));
  });

  it('grows with the loss, up to eight times, and returns to the exact value when the link heals', () => {
    const listen = scripted('dat', () => 1e6);
    listen(10);
    const factor = (step: number) => (listen(200, (n) => n % step === 0).at(-1) ?? 0) / 2104;
    expect([2, 4, 20].map(factor).map((value, n) => Math.abs(Math.log(value / 2 ** (n + 1))) < Math.log(1.31))).toEqual(
      [true, true, true],
    );
    expect(listen(200).at(-1)).toBe(2104);
  });

  it('follows the link speed', () => {
    let speed = 1e6;
    const listen = scripted('dat', () => speed);
    listen(10);
    speed = 54e6;
    expect(listen(2).at(-1)).toBe(39);
  });

  it('changes rarely in an hour of steady random loss', () => {
    const listen = scripted('dat', () => 1e6);
    const random = seededRandom(1);
    listen(1);
    const values = listen(3700, () => random() > 0.2).slice(100);
    expect(values.filter((value, n) => n > 0 && value !== values[n - 1]).length).toBeLessThan(10);
  });
});

describe('ETX', () => {
  it('gives both ends the product of the loss in both directions', () => {
    const clock = new VirtualClock();
    const [me, peer] = [ME, PEER].map((address) => measuring('etx', address, clock, () => undefined));
    wire(me, peer);
    clock.runFor(40_000);
    expect([inMetric(me, PEER), inMetric(peer, ME)]).toEqual([1024, 1024]);

    const receive = me.router.receive.bind(me.router);
    let count = 0;
    me.router.receive = (...packet) => count++ % 2 === 0 && receive(...packet);
    clock.runFor(120_000);
    for (const metric of [inMetric(me, PEER), inMetric(peer, ME)]) {
      expect(Math.abs(Math.log(metric / 2048))).toBeLessThan(Math.log(1.4));
    }
  });

  it('gives ten times the perfect metric to a neighbor that reports nothing', () => {
    expect(scripted('etx', () => undefined)(10).at(-1)).toBe(10_240);
  });
});

it('counts hops whatever is lost', () => {
  expect(new Set(scripted('hops', () => 1e6)(50, (n) => n % 3 === 0))).toEqual(new Set([1024]));
});
