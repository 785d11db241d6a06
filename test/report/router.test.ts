/** Real routers on wires that the test cuts: the records must tell what was done to them. */
import { describe, expect, it } from 'vitest';
import { recordRouter } from '../../agent/management/report/router-events.ts';
import { Router } from '../../agent/router.ts';
import { decodePacket } from '../../agent/wire/decode.ts';
import type { Packet } from '../../agent/wire/message.ts';
import { Address, type Family } from '../../core/address.ts';
import { seededRandom } from '../../core/random.ts';
import type { EventKind } from '../../mibs/report/events.ts';
import * as mib from '../../mibs/report/index.ts';
import { bareRecorder } from './support.ts';

/**
 * Router 1 records. Wire n joins two routers, as interface n of both; router r is 10.0.0.r, and 10.0.n.r on that wire.
 * With IPv6 it is also fd00::r and fe80::r.
 */
function wired(wires: [number, number][], families: Family[] = ['ipv4']) {
  const rig = bareRecorder();
  const { clock, recorder } = rig;
  const routers = new Map<number, Router>();
  const metrics = new Map<number, number>();
  const sent: { upTimeMs: number; ifIndex: number; packet: Packet }[] = [];
  const faults = { isLost: (_wire: number, _from: number, _family: Family) => false };
  const ofFamilies = (...texts: string[]) =>
    texts.map(Address.parse).filter(({ family }) => families.includes(family as Family));

  for (const id of new Set(wires.flat())) {
    const router = new Router({
      clock,
      random: seededRandom(id),
      linkMetric: ({ iface }) => metrics.get(iface.index) ?? 1000 + 100 * iface.index,
      transmit({ index, family, addresses }, octets) {
        if (id === 1)
          sent.push({ upTimeMs: recorder.upTimeMs, ifIndex: index, packet: decodePacket(octets) as Packet });
        const peer = routers.get(wires[index - 1]?.find((end) => end !== id) ?? 0);
        if (faults.isLost(index, id, family)) return;
        clock.at(clock.now() + 1, () => peer?.receive(index, addresses[0] as Address, octets));
      },
    });
    routers.set(id, router);
    if (id === 1) recordRouter(router, recorder);
    const interfaces = wires
      .map((_, n) => ({
        index: n + 1,
        name: `w${n + 1}`,
        manet: true,
        addresses: ofFamilies(`10.0.${n + 1}.${id}`, `fe80::${id}`),
      }))
      .filter(({ index }) => wires[index - 1]?.includes(id));
    router.configure({ originators: ofFamilies(`10.0.0.${id}`, `fd00::${id}`), interfaces });
  }
  clock.runFor(30_000);

  /** Runs for half a minute, and gives the new records of one kind as lines. */
  let { cursor } = rig.collect();
  function next(kind: EventKind) {
    clock.runFor(30_000);
    const news = rig.collect(cursor);
    cursor = news.cursor;
    return news.records
      .filter(({ event }) => event.kind === kind)
      .map(({ event }) => Object.values(event).slice(1).join(' '));
  }
  const cut = (...lost: number[]) => {
    faults.isLost = (wire) => lost.includes(wire);
  };
  return { ...rig, router: (id: number) => routers.get(id) as Router, metrics, sent, faults, cut, next };
}

describe('messages and recalculations', () => {
  it('are recorded at the millisecond at which they went on the air, a TC once for all interfaces', () => {
    const { collect, sent, cut, next } = wired([
      [1, 2],
      [1, 3],
      [3, 4],
    ]);
    cut(1);
    next('hello');
    const { records } = collect();
    const onAir = (type: number, index: number) =>
      sent
        .filter(
          ({ ifIndex, packet }) => ifIndex === index && packet.frames.some((one) => one.type === type && !one.hopCount),
        )
        .map(({ upTimeMs }) => upTimeMs);
    const hellos = records.filter(({ event }) => event.kind === 'hello' && event.ifIndex === 2);
    const tcs = records.filter(({ event }) => event.kind === 'tc');
    expect(hellos.map(({ upTimeMs }) => upTimeMs)).toEqual(onAir(0, 2));
    expect(tcs.map(({ upTimeMs }) => upTimeMs)).toEqual(onAir(1, 2));
    for (const some of [hellos, tcs]) {
      expect(new Set(some.map(({ event }) => 'triggered' in event && event.triggered))).toEqual(new Set([true, false]));
    }
  });

  it('show MPRs and routes worked out after a change, and not in a calm', () => {
    const { cut, next } = wired([
      [1, 2],
      [2, 3],
    ]);
    expect([...next('mprs'), ...next('routes')]).toEqual([]);
    cut(2);
    expect(next('mprs')).toContain('ipv4');
    cut();
    expect(next('routes')).toContain('ipv4');
  });
});

describe('a neighbor', () => {
  type Rig = ReturnType<typeof wired>;
  const causes: [string, (rig: Rig) => void, string[]][] = [
    ['falls silent', ({ cut }) => cut(1), ['symmetric down timedOut']],
    [
      'stops hearing us',
      ({ faults }) => Object.assign(faults, { isLost: (_wire: number, from: number) => from === 1 }),
      ['symmetric asymmetric reportedLost'],
    ],
    [
      'says goodbye',
      ({ router }) => {
        router(2).sayGoodbye();
        router(2).stop();
      },
      ['symmetric asymmetric goodbye', 'asymmetric down goodbye'],
    ],
    ['was on an interface that went', ({ router }) => router(1).stop(), ['symmetric down interfaceGone']],
    [
      'is heard too poorly',
      ({ router, faults }) => {
        router(1).configure({ parameters: { allInterfaces: { hystReject: 0.8, hystAccept: 0.95 } } });
        let count = 0;
        faults.isLost = (_wire, from) => from === 2 && count++ % 2 === 0;
      },
      ['symmetric asymmetric linkQuality'],
    ],
  ];

  it.each(causes)('that %s is recorded by its originator, with the cause', (_name, act, changes) => {
    const rig = wired([[1, 2]]);
    act(rig);
    expect(rig.next('neighbor')).toEqual(changes.map((change) => `10.0.0.2 ${change}`));
  });

  it('that runs both families is lost once, when both are', () => {
    const { faults, cut, next } = wired([[1, 2]], ['ipv4', 'ipv6']);
    faults.isLost = (_wire, _from, family) => family === 'ipv4';
    expect(next('neighbor')).toEqual([]);
    cut();
    expect(next('neighbor')).toEqual([]);
    cut(1);
    expect(next('neighbor')).toEqual(['10.0.0.2 symmetric down timedOut']);
  });

  it('that takes another originator goes under the old one and comes under the new', () => {
    const { router, next } = wired([[1, 2]]);
    router(2).configure({ originators: [Address.parse('10.0.0.22')] });
    expect(next('neighbor')).toEqual(['10.0.0.2 symmetric down unknown', '10.0.0.22 down symmetric unknown']);
  });

  it('that moves between links, by a loss or by their metrics, is recorded with both', () => {
    const { cut, metrics, next, column } = wired([
      [1, 2],
      [1, 2],
    ]);
    const [away, back] = ['10.0.0.2 1 10.0.1.2 2 10.0.2.2', '10.0.0.2 2 10.0.2.2 1 10.0.1.2'];
    cut(1);
    expect(next('neighborLink')).toEqual([away]);
    cut();
    expect(next('neighborLink')).toEqual([back]);
    metrics.set(1, 5000);
    expect(next('neighborLink')).toEqual([away]);
    expect(column(mib.reportEventTo, [4]).at(-1)).toBe('10.0.2.2%2');
    expect(column(mib.reportEventState, [3])).not.toContain('down');
  });
});

describe('a 2-hop neighbor', () => {
  const square: [number, number][] = [
    [1, 2],
    [1, 3],
    [2, 4],
    [3, 4],
  ];
  const about = (lines: string[]) => lines.filter((line) => line.startsWith('10.0.4.4'));

  it('goes with the last neighbor that reports it, and comes with the first', () => {
    const { cut, next } = wired(square);
    cut(3);
    expect(about(next('twoHop'))).toEqual([]);
    cut(3, 2);
    expect(about(next('twoHop'))).toEqual(['10.0.4.4 false 10.0.0.3']);
    cut(2);
    expect(about(next('twoHop'))).toEqual(['10.0.4.4 true 10.0.0.2']);
  });

  it('that moves between neighbors is recorded with both', () => {
    const { cut, next } = wired(square);
    cut(1);
    expect(about(next('twoHopVia'))).toEqual(['10.0.4.4 10.0.0.2 10.0.0.3']);
    cut();
    expect(about(next('twoHopVia'))).toEqual(['10.0.4.4 10.0.0.3 10.0.0.2']);
  });
});

describe('a parameter', () => {
  it('is recorded when it is set, with those that follow it by formula, but not at start-up', () => {
    const { router, next, column } = wired([[1, 2]]);
    expect(column(mib.reportEventParameter, [9])).toEqual([]);
    router(1).configure({ parameters: { interfaces: { w1: { refreshIntervalMs: 3000, hystAccept: 0.9 } } } });
    expect(next('parameter')).toEqual([
      'refreshInterval 1 2000 3000',
      'lHoldTime 1 6000 9000',
      'hHoldTime 1 6000 9000',
      'hystAccept 1 1 0.9',
      'nHoldTime 0 6000 9000',
      'iHoldTime 0 6000 9000',
    ]);
  });
});
