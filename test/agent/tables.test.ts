import { describe, expect, it } from 'vitest';
import { decodePacket } from '../../agent/wire/decode.ts';
import type { Packet } from '../../agent/wire/message.ts';
import { ifDescr, ifName, ifNumber } from '../../mibs/interfaces.ts';
import * as mw from '../../mibs/meshwarden/index.ts';
import * as nhdp from '../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../mibs/olsrv2/index.ts';
import { sysUpTime } from '../../mibs/snmpv2.ts';
import { at } from '../support/meshes.ts';
import { ip, is, manet, startAgents, wireAgents } from './support.ts';

const indexOf = (n: number) => [1, 4, ...at(n).octets];
const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

describe('the state tables', () => {
  it('follow routes and topology as they change', () => {
    const { clock, mesh, on } = startAgents('1-2 2-3 3-4 4-1 4-5');
    const routes = () =>
      on(1)
        .rows(olsrv2.olsrv2TibRoutingSetDist)
        .map(
          ({ index, value }) =>
            `${index[5]} by ${on(1).get(olsrv2.olsrv2TibRoutingSetNextIfIpAddr, ...index)}: ${value}`,
        );
    const metric = (from: number, to: number) =>
      on(1).get(olsrv2.olsrv2TibRouterTopologySetMetricValue, ...indexOf(from), ...indexOf(to));
    expect([routes(), metric(4, 5)]).toEqual([[], undefined]);
    clock.runFor(20_000);
    expect(routes()).toEqual(expect.arrayContaining(['2 by 10.0.0.2: 1', '4 by 10.0.0.4: 1', '5 by 10.0.0.4: 2']));
    expect(metric(4, 5)).toBe(1024);
    expect(on(1).get(mw.meshwardenTopologyReverseMetric, ...indexOf(4), ...indexOf(5))).toBe(0);

    mesh.setLink(at(1), at(4), 'down');
    clock.runFor(30_000);
    expect(routes()).toEqual(['2 by 10.0.0.2: 1', '3 by 10.0.0.2: 2', '4 by 10.0.0.2: 3', '5 by 10.0.0.2: 4']);
    mesh.stop(at(4));
    clock.runFor(30_000);
    expect(routes()).toEqual(['2 by 10.0.0.2: 1', '3 by 10.0.0.2: 2']);
    expect(metric(4, 5)).toBeUndefined();
    expect(on(1).get(olsrv2.olsrv2TibAdRemoteRouterSetMaxSeqNo, ...indexOf(4))).toBeUndefined();
    expect(on(1).get(olsrv2.olsrv2TibAdRemoteRouterSetMaxSeqNo, ...indexOf(2))).toBe(
      on(2).get(olsrv2.olsrv2NibNeighborSetTableAnsn),
    );
  });

  it('fill the four sets that are usually empty, and empty them again', () => {
    const network = { network: ip('192.168.7.0/24'), distance: 2, metric: 512 };
    const { clock, mesh, agent, on } = startAgents('1-2 2-3', (n) => ({
      config: n === 1 ? { attachedNetworks: [network], interfaces: [manet(1, 'wlan0', '10.0.0.1', '10.9.0.1')] } : {},
    }));
    clock.runFor(20_000);
    const prefix = [1, 4, 192, 168, 7, 0, 24];
    expect(on(1).rows(olsrv2.olsrv2LibLocAttNetSetDistance)).toEqual([{ index: prefix, value: 2 }]);
    expect(on(1).values(olsrv2.olsrv2LibLocAttNetSetMetricValue)).toEqual([512]);
    expect(on(3).get(olsrv2.olsrv2TibAttNetworksSetDist, ...indexOf(1), ...prefix)).toBe(2);

    agent(1).configure({ originators: [ip('10.8.0.1')], interfaces: [manet(1, 'wlan0', '10.0.0.1')] });
    expect(on(1).values(nhdp.nhdpLibRemovedIfAddrSetIpAddr)).toEqual([ip('10.9.0.1')]);
    expect(on(1).values(nhdp.nhdpLibRemovedIfAddrSetIfIndex)).toEqual([1]);
    expect(on(1).values(nhdp.nhdpLibRemovedIfAddrSetIRTime)).toEqual([2600]);
    expect(on(1).rows(olsrv2.olsrv2LibOrigSetExpireTime)).toEqual([{ index: indexOf(1), value: 5000 }]);

    const lost = on(1).indexOf(2);
    mesh.stop(at(2));
    clock.runFor(7000);
    const lostAt = on(1).get(mw.meshwardenNeighborLastLoss, lost) ?? 0;
    expect(on(1).rows(nhdp.nhdpNibLostNeighborSetNLTime)).toEqual([{ index: [lost], value: lostAt + 600 }]);

    clock.runFor(30_000);
    for (const { oid } of [nhdp.nhdpLibRemovedIfAddrSetTable, nhdp.nhdpNibLostNeighborSetTable]) {
      expect(on(1).walk(oid)).toEqual([]);
    }
    expect(on(1).walk(olsrv2.olsrv2LibOrigSetTable.oid)).toEqual([]);
  });

  it('give times as the sysUpTime of this run', () => {
    const { clock, mesh, on } = startAgents('1-2');
    clock.runFor(100_000);
    mesh.reboot(at(1));
    clock.runFor(10_000);
    expect(on(1).get(sysUpTime)).toBe(1000);
    const [heardUntil = 0] = on(1).values(nhdp.nhdpIibLinkSetLHeardTime);
    expect(heardUntil).toBeGreaterThanOrEqual(1400);
    expect(heardUntil).toBeLessThanOrEqual(1600);
    expect(on(1).values(nhdp.nhdpIibLinkSetLTime)).toEqual([heardUntil + 600]);
  });

  it("name the machine's interfaces, and both originator addresses", () => {
    const { on } = wireAgents([
      {
        originators: [ip('fd00::1'), ip('10.0.0.1')],
        interfaces: [manet(3, 'wlan0', '10.0.0.1', 'fe80::1')],
        spareInterfaces: [manet(2, 'eth0')],
      },
    ]);
    expect([on(1).get(ifNumber), on(1).get(ifName, 3), on(1).get(ifDescr, 2)]).toEqual([2, 'wlan0', 'eth0']);
    expect(on(1).values(nhdp.nhdpIfName)).toEqual(['wlan0']);
    expect(on(1).values(mw.meshwardenOriginatorAddr)).toEqual([ip('10.0.0.1'), ip('fd00::1')]);
    expect(on(1).get(olsrv2.olsrv2OrigIpAddr)).toBe(ip('10.0.0.1'));
  });
});

describe('the counters', () => {
  it('agree with the packets on the medium', () => {
    const { clock, mesh, on } = startAgents('1-2 2-3 3-4');
    const packets: { from: number; packet: Packet }[] = [];
    mesh.medium.tap.on((octets, source) =>
      packets.push({ from: source.octets[3] as number, packet: decodePacket(octets) as Packet }),
    );
    clock.runFor(60_000);
    mesh.setLink(at(3), at(4), 'down');
    clock.runFor(30_123);
    const frames = (type: number, ...senders: number[]) =>
      packets.flatMap(({ from, packet }) => packet.frames.filter((one) => one.type === type && senders.includes(from)));
    const octets = (list: Packet['frames']) => BigInt(sum(list.map((frame) => frame.octets.length)));
    const count = (column: typeof nhdp.nhdpIfHelloMessageXmits) => on(2).get(column, 1) ?? 0;

    const [hellos, heard, tcs] = [frames(0, 2), frames(0, 1, 3), frames(1, 2)];
    expect(hellos.length).toBeGreaterThan(45);
    expect(count(nhdp.nhdpIfHelloMessageXmits)).toBe(hellos.length);
    expect(count(nhdp.nhdpIfHelloMessagePeriodicXmits) + count(nhdp.nhdpIfHelloMessageTriggeredXmits)).toBe(
      hellos.length,
    );
    expect(on(2).get(nhdp.nhdpIfHelloMessageXmitAccumulatedSize, 1)).toBe(octets(hellos));
    expect(count(nhdp.nhdpIfHelloMessageRecvd)).toBe(heard.length);
    expect(on(2).get(nhdp.nhdpIfHelloMessageRecvdAccumulatedSize, 1)).toBe(octets(heard));

    const own = tcs.filter(({ originator }) => originator === at(2));
    expect(count(olsrv2.olsrv2IfTcMessageXmits)).toBe(tcs.length);
    expect(on(2).get(olsrv2.olsrv2IfTcMessageXmitAccumulatedSize, 1)).toBe(octets(tcs));
    expect(count(olsrv2.olsrv2IfTcMessageForwardedXmits)).toBe(tcs.length - own.length);
    expect(count(olsrv2.olsrv2IfTcMessagePeriodicXmits) + count(olsrv2.olsrv2IfTcMessageTriggeredXmits)).toBe(
      own.length,
    );
    const received = frames(1, 3).filter(({ originator }) => originator === at(3));
    expect(received.length).toBeGreaterThan(10);
    expect(count(olsrv2.olsrv2IfTcMessageRecvd)).toBe(received.length);
    expect(on(2).get(olsrv2.olsrv2IfTcMessageRecvdAccumulatedSize, 1)).toBe(octets(received));

    const sent = packets.filter(({ from }) => from === 2).length;
    expect(on(1).values(nhdp.nhdpDiscIfRecvdPackets)).toEqual([sent]);
    expect(on(1).values(nhdp.nhdpDiscIfExpectedPackets)).toEqual([sent]);
  });

  it('show the loss on a link, and its quality', () => {
    const { clock, mesh, on } = startAgents('1-2');
    clock.runFor(10_000);
    expect(on(1).values(mw.meshwardenLinkQuality)).toEqual([1000]);
    const sent = mesh.medium.traffic(at(2)).broadcast;
    const before = sent.packets;
    mesh.setLink(at(1), at(2), 'down');
    clock.runFor(3500);
    const missed = sent.packets - before;
    mesh.setLink(at(1), at(2), 'up');
    clock.runFor(4000);
    expect(missed).toBeGreaterThan(0);
    expect(on(1).values(nhdp.nhdpDiscIfExpectedPackets)).toEqual([sent.packets]);
    expect(on(1).values(nhdp.nhdpDiscIfRecvdPackets)).toEqual([sent.packets - missed]);
    expect(on(1).values(mw.meshwardenLinkQuality)[0]).toBeLessThan(1000);
  });

  it('count what is dropped by its reason', () => {
    const { clock, mesh, on } = startAgents('1-2');
    clock.runFor(5000);
    for (const first of [0x10, 0x20]) mesh.router(at(1)).receive(1, at(2), Uint8Array.of(first));
    const counted = on(1)
      .rows(mw.meshwardenDropCount)
      .filter(({ value }) => value > 0);
    expect(counted).toEqual([{ index: [1], value: 2 }]);
    expect(on(1).get(mw.meshwardenDropReason, 1)).toBe('unknown-version');
    expect(on(1).get(mw.meshwardenDropLastTime, 1)).toBe(500);
    expect(on(1).get(mw.meshwardenDropLastDetail, 1)).toMatch(/^from 10\.0\.0\.2 on wlan0: /);
  });

  it('begin anew, and say so, when NHDP starts again on an interface', () => {
    const { clock, on } = startAgents('1-2');
    clock.runFor(20_000);
    expect(on(1).get(nhdp.nhdpIfPerfCounterDiscontinuityTime, 1)).toBe(0);
    on(1).set(is(nhdp.nhdpIfStatus, false, 1));
    clock.runFor(10_000);
    expect(on(1).walk(nhdp.nhdpInterfacePerfTable.oid)).toEqual([]);
    on(1).set(is(nhdp.nhdpIfStatus, true, 1));
    clock.runFor(200);
    expect(on(1).get(nhdp.nhdpIfHelloMessageXmits, 1)).toBe(0);
    for (const column of [nhdp.nhdpIfPerfCounterDiscontinuityTime, nhdp.nhdpIfStateUpTime]) {
      expect(on(1).get(column, 1)).toBe(3020);
    }
    expect(on(1).get(nhdp.nhdpUpTime)).toBe(3020);
  });
});
