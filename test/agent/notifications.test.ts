import { describe, expect, it } from 'vitest';
import type { Notification } from '../../mibs/define.ts';
import * as mw from '../../mibs/meshwarden/index.ts';
import * as nhdp from '../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../mibs/olsrv2/index.ts';
import { coldStart } from '../../mibs/snmpv2.ts';
import { SnmpEngine } from '../../snmp/engine/engine.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import { type ReceivedNotification, receiveNotifications } from '../../snmp/notify/receiver.ts';
import { sameOid, startsWith } from '../../snmp/oid.ts';
import { fromSnmpValue } from '../../snmp/typed.ts';
import { at } from '../support/meshes.ts';
import { CREDENTIALS, ip, is, manet, startAgents, wireAgents } from './support.ts';

/** Router `sender` sends informs to a manager at router 1. */
function listenTo(sender: number, description: string) {
  const notify = [{ endpoint: { address: at(1), port: 162 }, credentials: CREDENTIALS, type: 'inform' as const }];
  const lab = startAgents(description, (n) => ({ snmp: n === sender ? { notify } : {} }));
  const engine = new SnmpEngine({ id: newEngineId(), boots: 1, clock: lab.clock, users: [CREDENTIALS] });
  const received: (ReceivedNotification & { timeMs: number })[] = [];
  engine.listen(lab.mesh.bind(at(1), 162));
  receiveNotifications(engine, (notification) => received.push({ ...notification, timeMs: lab.clock.now() }));
  const all = ({ oid }: Notification) => received.filter(({ trapOid }) => sameOid(trapOid, oid));
  /** The values in each, once its objects are seen to be those of its definition. */
  const valuesOf = (notification: Notification) =>
    all(notification).map(({ varbinds }) => {
      const { objects } = notification;
      expect(varbinds.map(({ oid }, position) => startsWith(oid, objects[position]?.oid ?? [0]))).toEqual(
        objects.map(() => true),
      );
      return objects.map(({ syntax }, position) => fromSnmpValue(syntax, varbinds[position]?.value));
    });
  return { ...lab, received, all, valuesOf };
}

describe('meshwardenNeighborFlapping', () => {
  it('names the neighbor within a second of the third loss, and of each further one', () => {
    const { clock, mesh, breakLink, all, valuesOf } = listenTo(2, '1-2 2-3');
    clock.runFor(20_000);
    breakLink(2, 3);
    breakLink(2, 3);
    expect(all(mw.meshwardenNeighborFlapping)).toEqual([]);
    breakLink(2, 3);
    breakLink(2, 3);
    const named = ['ipv4', at(2), 'ipv4', at(3)];
    expect(valuesOf(mw.meshwardenNeighborFlapping)).toEqual([
      [...named, 3, expect.closeTo(2943, -1), 'wlan0'],
      [...named, 4, expect.closeTo(3887, -1), 'wlan0'],
    ]);
    const losses = mesh.log
      .of('neighbor')
      .filter(({ router, previous }) => router === at(2) && previous === 'symmetric');
    const lostMs = (losses[2]?.wallTime ?? 0) - (clock.wallTime() - clock.now());
    expect((all(mw.meshwardenNeighborFlapping)[0]?.timeMs ?? Infinity) - lostMs).toBeLessThan(1000);
  });

  it('arrives once the link is back, if that link is the only way', () => {
    const { clock, breakLink, valuesOf } = listenTo(2, '1-2');
    clock.runFor(20_000);
    for (let outage = 0; outage < 3; outage++) breakLink(1, 2);
    expect(valuesOf(mw.meshwardenNeighborFlapping)).toHaveLength(1);
  });

  it('follows its settings: the score is capped, halves, and clears', () => {
    const { clock, on, breakLink, all } = listenTo(1, '1-2');
    expect(on(1).trySet(is(mw.meshwardenFlapClearBelow, 3000))).toBe('inconsistentValue 1');
    expect(on(1).trySet(is(mw.meshwardenFlapCeiling, 2500))).toBe('inconsistentValue 1');
    on(1).set(
      is(mw.meshwardenFlapPenalty, 9000),
      is(mw.meshwardenFlapCeiling, 4000),
      is(mw.meshwardenFlapHalfLife, 60),
    );
    clock.runFor(20_000);
    breakLink(1, 2);
    expect(all(mw.meshwardenNeighborFlapping)).toHaveLength(1);
    const lostMs = 10 * (on(1).get(mw.meshwardenNeighborLastLoss, 1) ?? 0);
    const scoreAfter = (halfLives: number) => {
      clock.runUntil(lostMs + 60_000 * halfLives);
      return [on(1).get(mw.meshwardenNeighborFlapScore, 1), on(1).get(mw.meshwardenNeighborIsFlapping, 1)];
    };
    expect([1, 2, 3].map(scoreAfter)).toEqual([
      [2000, true],
      [1000, true],
      [500, false],
    ]);
  });

  it('is bounded when many neighbors flap together', () => {
    const leaves = [2, 3, 4, 5, 6, 7, 8, 9];
    const { clock, mesh, on, all } = listenTo(1, leaves.map((n) => `1-${n}`).join(' '));
    on(1).set(is(mw.meshwardenFlapPenalty, 3000));
    clock.runFor(20_000);
    for (const n of leaves) mesh.stop(at(n));
    clock.runFor(10_000);
    expect([all(mw.meshwardenNeighborFlapping).length, on(1).get(mw.meshwardenNotifyWithheld)]).toEqual([5, 3]);
  });

  it('is sent once for an outage of both families', () => {
    const sent: Uint8Array[] = [];
    const socket = { send: (datagram: Uint8Array) => sent.push(datagram), onDatagram() {}, async close() {} };
    const { clock, cut, on } = wireAgents(
      [1, 2].map((n) => ({
        originators: [at(n), ip(`fd00::${n}`)],
        interfaces: [manet(1, 'a', `${at(n)}`, `fe80::${n}`)],
      })),
      { sockets: { ipv4: socket }, notify: [{ endpoint: { address: at(9), port: 162 }, credentials: CREDENTIALS }] },
    );
    on(1).set(is(mw.meshwardenFlapPenalty, 3000));
    clock.runFor(20_000);
    sent.length = 0;
    cut.add('a');
    clock.runFor(10_000);
    expect(on(1).values(mw.meshwardenNeighborIsFlapping)).toEqual([true, true]);
    expect(sent).toHaveLength(1);
  });
});

describe('the standard notifications', () => {
  const COUNTING = [
    [nhdp.nhdpNbrStateChange, nhdp.nhdpNbrStateChangeThreshold, nhdp.nhdpNbrStateChangeWindow],
    [nhdp.nhdp2HopNbrStateChange, nhdp.nhdp2HopNbrStateChangeThreshold, nhdp.nhdp2HopNbrStateChangeWindow],
    [
      olsrv2.olsrv2RoutingSetRecalculationCountChange,
      olsrv2.olsrv2RoutingSetRecalculationCountThreshold,
      olsrv2.olsrv2RoutingSetRecalculationCountWindow,
    ],
    [
      olsrv2.olsrv2MPRSetRecalculationCountChange,
      olsrv2.olsrv2MPRSetRecalculationCountThreshold,
      olsrv2.olsrv2MPRSetRecalculationCountWindow,
    ],
  ] as const;

  it('say nothing of a calm start but coldStart, however low the thresholds', () => {
    const { clock, on, received, all } = listenTo(1, '1-2 2-3');
    on(1).set(...COUNTING.map(([, threshold]) => is(threshold, 0)), is(mw.meshwardenNotifyQuietHellos, 10));
    clock.runFor(60_000);
    expect(all(coldStart)).toHaveLength(1);
    expect(received).toHaveLength(1);
  });

  it.each(COUNTING.map(([notification, threshold, window]) => ({ notification, threshold, window })))(
    '$notification.name needs more than its threshold within its window, and comes once in a window',
    ({ notification, threshold, window }) => {
      const countWith = (most: number, windowTicks: number) => {
        const { clock, on, breakLink, valuesOf } = listenTo(1, '1-2 2-3');
        on(1).set(is(mw.meshwardenNotifyQuietHellos, 10));
        clock.runFor(20_000);
        on(1).set(is(threshold, most), is(window, windowTicks));
        for (let outage = 0; outage < 3; outage++) breakLink(1, 2);
        return valuesOf(notification).length;
      };
      expect([countWith(4, 60_000), countWith(4, 10), countWith(100, 60_000)]).toEqual([1, 0, 0]);
    },
  );

  it('count up to the threshold exactly, and give the state that was entered', () => {
    const { clock, mesh, on, valuesOf } = listenTo(1, '1-2 1-3 1-4 3-5');
    on(1).set(is(nhdp.nhdpNbrStateChangeThreshold, 2), is(nhdp.nhdpNbrStateChangeWindow, 6000));
    on(1).set(is(nhdp.nhdp2HopNbrStateChangeThreshold, 0));
    clock.runFor(20_000);
    for (const n of [2, 3]) mesh.stop(at(n));
    clock.runFor(20_000);
    expect(valuesOf(nhdp.nhdpNbrStateChange)).toEqual([]);
    mesh.stop(at(4));
    clock.runFor(20_000);
    expect(valuesOf(nhdp.nhdpNbrStateChange)).toEqual([['wlan0', 'down']]);
    expect(valuesOf(nhdp.nhdp2HopNbrStateChange)).toEqual([['wlan0', 'down']]);
  });

  it('tell of a change of status before it cuts the router off', () => {
    const { clock, on, valuesOf } = listenTo(3, '1-2 2-3');
    clock.runFor(30_000);
    on(3).set(is(olsrv2.olsrv2OrigIpAddr, ip('10.8.0.3')));
    clock.runFor(20_000);
    on(3).set(is(nhdp.nhdpIfStatus, false, 1), is(mw.meshwardenTrialTime, 30), is(mw.meshwardenTrialId, 5));
    clock.runFor(1000);
    const sender = ['ipv4', ip('10.8.0.3')];
    expect(valuesOf(olsrv2.olsrv2OrigIpAddrChange)).toEqual([[...sender, 'ipv4', at(3)]]);
    expect(valuesOf(nhdp.nhdpIfStateChange)).toEqual([['wlan0', false]]);
    expect(valuesOf(olsrv2.olsrv2RouterStatusChange)).toEqual([[...sender, 'disabled']]);
    clock.runFor(60_000);
    expect(valuesOf(mw.meshwardenTrialExpired)).toEqual([[...sender, 5]]);
    expect(valuesOf(nhdp.nhdpIfStateChange).at(-1)).toEqual(['wlan0', true]);
    expect(valuesOf(olsrv2.olsrv2RouterStatusChange).at(-1)).toEqual([...sender, 'enabled']);
  });

  it('tell of an interface that the machine loses', () => {
    const { clock, agent, valuesOf } = listenTo(1, '1-2');
    agent(1).configure({ interfaces: [] });
    clock.runFor(1000);
    expect(valuesOf(nhdp.nhdpIfStateChange)).toEqual([['wlan0', false]]);
  });
});
