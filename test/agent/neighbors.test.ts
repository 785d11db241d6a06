import { describe, expect, it } from 'vitest';
import { MOST_REMEMBERED, REMEMBERED_FOR_MS } from '../../agent/management/neighbors/register.ts';
import { randomBelow, seededRandom } from '../../core/random.ts';
import * as mw from '../../mibs/meshwarden/index.ts';
import * as nhdp from '../../mibs/nhdp/index.ts';
import { at } from '../support/meshes.ts';
import { ip, is, manet, startAgents, wireAgents } from './support.ts';

type Manager = ReturnType<ReturnType<typeof startAgents>['on']>;

function discovered({ rows, get }: Manager) {
  return rows(nhdp.nhdpDiscIfSetIpAddr).map(({ index, value }) => ({
    address: `${value}`,
    router: get(nhdp.nhdpDiscRouterIndex, ...index),
    iface: get(nhdp.nhdpDiscIfIndex, ...index),
  }));
}

function find(manager: Manager, address: string) {
  return discovered(manager).find((row) => row.address === address);
}

describe("a neighbor's indexes and counters", () => {
  it('outlive its tuples', () => {
    const { clock, mesh, on, breakLink } = startAgents('1-2 1-3 2-4');
    clock.runFor(20_000);
    const [index, before, all] = [on(1).indexOf(2), discovered(on(1)), on(1).get(nhdp.nhdpNibNeighborSetChanges)];
    const received = on(1).get(nhdp.nhdpDiscIfRecvdPackets, find(on(1), '10.0.0.2')?.iface ?? 0) ?? 0;
    expect(on(1).get(nhdp.nhdpDiscNeighborNibNeighborSetChanges, index)).toBe(2);
    breakLink(1, 2, 30_000);
    breakLink(1, 2, 30_000);
    expect(discovered(on(1))).toEqual(before);
    expect(on(1).get(nhdp.nhdpDiscNeighborNibNeighborSetUpTime, index)).toBeGreaterThanOrEqual(9000);

    mesh.stop(at(2));
    clock.runFor(60_000);
    expect(on(1).get(nhdp.nhdpNibNeighborSetNSymmetric, index)).toBeUndefined();
    expect(on(1).get(nhdp.nhdpDiscNeighborNibNeighborSetChanges, index)).toBe(2 + 4 + 4 + 2);
    expect(on(1).get(nhdp.nhdpNibNeighborSetChanges)).toBe((all ?? 0) + 10);
    expect(on(1).get(nhdp.nhdpDiscNeighborNibNeighborSetReachableLinkChanges, index)).toBe(6);
    expect(on(1).get(nhdp.nhdpIib2HopSetPerfChanges, find(on(1), '10.0.0.4')?.router ?? 0)).toBe(6);
    expect(on(1).get(nhdp.nhdpDiscIfRecvdPackets, find(on(1), '10.0.0.2')?.iface ?? 0)).toBeGreaterThan(received);
    expect(on(1).get(mw.meshwardenNeighborLosses, index)).toBe(3);
    expect(on(1).get(mw.meshwardenNeighborAddr, index)).toBe(at(2));
    expect(on(1).get(mw.meshwardenNeighborState, index)).toBe('down');
  });

  it('go after a day, and are not given to another', () => {
    const { clock, mesh, on } = startAgents('1-2');
    clock.runFor(10_000);
    mesh.stop(at(2));
    on(1).set(is(nhdp.nhdpHelloInterval, 3_600_000, 1), is(nhdp.nhdpLHoldTime, 6000, 1));
    clock.runFor(REMEMBERED_FOR_MS);
    expect(on(1).values(mw.meshwardenNeighborLosses)).toEqual([1]);
    clock.runFor(20_000);
    expect([discovered(on(1)), on(1).values(mw.meshwardenNeighborLosses)]).toEqual([[], []]);
    mesh.start(at(2));
    clock.runFor(5000);
    expect(discovered(on(1))).toEqual([{ address: '10.0.0.2', router: 2, iface: 2 }]);
  });

  it('are bounded in number, and 2-hop neighbors do not push them out', () => {
    const { clock, mesh, agent, on } = startAgents('1-2 1-3 2-4');
    clock.runFor(10_000);
    const gone = on(1).indexOf(3);
    mesh.stop(at(3));
    for (let round = 0; round < 14; round++) {
      const addresses = Array.from({ length: 100 }, (_, host) => `10.1.${round}.${host}`);
      agent(4).configure({ interfaces: [manet(1, 'wlan0', '10.0.0.4', ...addresses)] });
      clock.runFor(4000);
    }
    mesh.stop(at(4));
    clock.runFor(20_000);
    expect(on(1).values(nhdp.nhdpIib2HopSetPerfChanges)).toHaveLength(MOST_REMEMBERED);
    expect(on(1).values(nhdp.nhdpDiscIfSetIpAddr)).toHaveLength(MOST_REMEMBERED + 2);
    expect(on(1).get(mw.meshwardenNeighborLosses, gone)).toBe(1);
  });

  it('join the addresses of a 2-hop neighbor once it is heard', () => {
    const { clock, cut, on } = wireAgents([
      { originators: [ip('10.0.0.1')], interfaces: [manet(1, 'a', '10.1.0.1'), manet(2, 'c', '10.3.0.1')] },
      { originators: [ip('10.0.0.2')], interfaces: [manet(1, 'a', '10.1.0.2'), manet(2, 'b', '10.2.0.2')] },
      { originators: [ip('10.0.0.3')], interfaces: [manet(1, 'b', '10.2.0.3'), manet(2, 'c', '10.3.0.3', '10.3.1.3')] },
    ]);
    const third = () => discovered(on(1)).filter(({ address }) => address.endsWith('.3'));
    cut.add('c');
    clock.runFor(10_000);
    const apart = third().map(({ router }) => router);
    expect(new Set(apart).size).toBe(4);
    cut.clear();
    clock.runFor(10_000);
    const index = on(1).indexOf(3);
    expect(apart).toContain(index);
    expect(third().map(({ router }) => router)).toEqual([index, index, index, index]);
    expect(find(on(1), '10.3.0.3')?.iface).toBe(find(on(1), '10.3.1.3')?.iface);
    expect(find(on(1), '10.3.0.3')?.iface).not.toBe(find(on(1), '10.2.0.3')?.iface);
    expect(on(1).values(nhdp.nhdpIib2HopSetPerfChanges)).toHaveLength(2);
  });

  it('tell apart neighbors with one link-local address, and name a dual-stack neighbor by IPv4', () => {
    const { clock, on } = wireAgents([
      {
        originators: [ip('10.0.0.1'), ip('fd00::1')],
        interfaces: [manet(1, 'a', '10.0.0.1', 'fe80::1'), manet(2, 'b', 'fe80::1')],
      },
      { originators: [ip('10.0.0.2'), ip('fd00::2')], interfaces: [manet(1, 'a', '10.0.0.2', 'fe80::9')] },
      { originators: [ip('fd00::3')], interfaces: [manet(1, 'b', 'fe80::9')] },
    ]);
    clock.runFor(10_000);
    expect(on(1).values(mw.meshwardenNeighborAddr).map(String).sort()).toEqual(['10.0.0.2', '10.0.0.2', 'fd00::3']);
    expect(new Set(on(1).values(mw.meshwardenLinkRouterIndex)).size).toBe(3);
  });

  it.each([1, 2, 3])("agree with the router's tuples while addresses move at random (seed %i)", (seed) => {
    const random = seededRandom(seed);
    const pool = Array.from({ length: 14 }, (_, host) => `10.5.0.${host}`);
    const configsOf = () => {
      const free = [...pool];
      return [['a', 'b'], ['a', 'b'], ['a', 'c'], ['b', 'c'], ['c']].map((names, n) => ({
        originators: [ip(`10.0.${randomBelow(random, 2)}.${n}`)],
        interfaces: names.map((name, position) => {
          const taken = free.splice(randomBelow(random, free.length), randomBelow(random, 3));
          return manet(position + 1, name, ...(taken.length > 0 ? taken : [`169.254.${n}.${position}`]));
        }),
      }));
    };
    const { clock, cut, agent, on } = wireAgents(configsOf());
    const { nhdp: protocol } = agent(1).router.stacks.ipv4;
    for (let step = 0; step < 80; step++) {
      const n = 1 + randomBelow(random, 5);
      if (random() < 0.5) agent(n).configure(configsOf()[n - 1] ?? {});
      else if (!cut.delete('abc'.charAt(n % 3))) cut.add('abc'.charAt(n % 3));
      clock.runFor(randomBelow(random, 6000));

      const links = protocol.links();
      const rows = discovered(on(1));
      const present = on(1).rows(nhdp.nhdpNibNeighborSetNSymmetric);
      expect(present).toHaveLength(protocol.neighborhood.neighbors.size);
      expect(on(1).rows(mw.meshwardenLinkStatus)).toHaveLength(links.length);
      expect(on(1).rows(nhdp.nhdpIib2HopSetN2Time)).toHaveLength(links.flatMap((link) => [...link.twoHops]).length);
      for (const neighbor of protocol.neighborhood.neighbors) {
        const own = rows.filter(({ address }) => neighbor.addresses.includes(ip(address)));
        expect(own).toHaveLength(neighbor.addresses.length);
        for (const { router = 0 } of own)
          expect(on(1).get(mw.meshwardenNeighborAddr, router)).toBe(neighbor.originator);
      }
      for (const link of links.filter(({ status }) => status !== 'lost')) {
        for (const { iface = 0 } of rows.filter(({ address }) => link.addresses.includes(ip(address)))) {
          expect(on(1).get(mw.meshwardenLinkStatus, link.iface.index, iface)).toBeDefined();
        }
        for (const address of link.twoHops.keys()) {
          const router = rows.find((row) => row.address === `${address}`)?.router ?? 0;
          expect(on(1).get(nhdp.nhdpIib2HopSetPerfChanges, router)).toBeDefined();
        }
      }
    }
  });
});
