import { describe, expect, it } from 'vitest';
import type { RowStatus } from '../../mibs/conventions.ts';
import * as mw from '../../mibs/meshwarden/index.ts';
import * as nhdp from '../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../mibs/olsrv2/index.ts';
import { SnmpClient } from '../../snmp/client/client.ts';
import { settle } from '../support/lab.ts';
import { at } from '../support/meshes.ts';
import { CREDENTIALS, ip, is, manet, startAgents, wireAgents } from './support.ts';

function addressRow(index: number, address: string, status: RowStatus = 'createAndGo') {
  return [
    is(nhdp.nhdpLibLocalIfSetIpAddrType, address.includes(':') ? 'ipv6' : 'ipv4', index),
    is(nhdp.nhdpLibLocalIfSetIpAddr, ip(address), index),
    is(nhdp.nhdpLibLocalIfSetIpAddrPrefixLen, ip(address).prefixLength, index),
    is(nhdp.nhdpLibLocalIfSetRowStatus, status, index),
  ];
}

function withSpare() {
  return wireAgents([
    { originators: [at(1)], interfaces: [manet(1, 'a', '10.0.0.1')], spareInterfaces: [manet(2, 'b', '10.2.0.1')] },
    { originators: [at(2)], interfaces: [manet(1, 'b', '10.0.0.2')] },
  ]);
}

describe('nhdpIfRowStatus', () => {
  it("adds an interface of the machine, with the MIBs' defaults", () => {
    const { clock, agent, on } = withSpare();
    expect(on(1).trySet(is(nhdp.nhdpIfRowStatus, 'createAndGo', 3))).toBe('inconsistentName 1');
    on(1).set(is(nhdp.nhdpIfRowStatus, 'createAndGo', 2));
    expect([on(1).get(nhdp.nhdpIfStatus, 2), on(1).get(olsrv2.olsrv2InterfaceAdminStatus, 2)]).toEqual([
      false,
      'disabled',
    ]);
    expect(on(1).trySet(is(olsrv2.olsrv2InterfaceAdminStatus, 'enabled', 2))).toBe('inconsistentValue 1');
    on(1).set(is(nhdp.nhdpIfStatus, true, 2));
    clock.runFor(10_000);
    expect(on(1).values(nhdp.nhdpNibNeighborSetNSymmetric)).toEqual([true]);
    expect(agent(1).router.routeTo(at(2))).toBeUndefined();
    on(1).set(is(olsrv2.olsrv2InterfaceAdminStatus, 'enabled', 2));
    clock.runFor(10_000);
    expect(agent(1).router.routeTo(at(2))?.iface.name).toBe('b');
  });

  it('suspends an interface and its rows, and keeps its parameters', () => {
    const { clock, mesh, on } = startAgents('1-2');
    clock.runFor(10_000);
    on(1).set(is(nhdp.nhdpIfRowStatus, 'notInService', 1), is(nhdp.nhdpHelloInterval, 1000, 1));
    clock.runFor(10_000);
    const { nhdpLibLocalIfSetTable, nhdpInterfaceStateTable, nhdpIibLinkSetTable, nhdpInterfacePerfTable } = nhdp;
    for (const { oid } of [
      nhdpLibLocalIfSetTable,
      nhdpInterfaceStateTable,
      nhdpIibLinkSetTable,
      nhdpInterfacePerfTable,
    ]) {
      expect(on(1).walk(oid)).toEqual([]);
    }
    expect(on(2).values(nhdp.nhdpNibNeighborSetNSymmetric)).toEqual([]);
    expect(on(1).get(olsrv2.olsrv2AdminStatus)).toBe('disabled');
    expect(on(1).trySet(is(olsrv2.olsrv2AdminStatus, 'enabled'))).toBe('inconsistentValue 1');
    expect(on(1).values(mw.meshwardenNeighborLosses)).toEqual([0]);
    mesh.reboot(at(1));
    expect(on(1).get(nhdp.nhdpIfRowStatus, 1)).toBe('notInService');
    on(1).set(is(nhdp.nhdpIfRowStatus, 'active', 1));
    clock.runFor(10_000);
    expect(on(2).values(nhdp.nhdpNibNeighborSetNSymmetric)).toEqual([true]);
    expect(on(1).get(nhdp.nhdpHelloInterval, 1)).toBe(1000);
  });

  it('removes an interface of the file for good, with what was set for it', () => {
    const { mesh, on } = startAgents('1');
    on(1).set(is(nhdp.nhdpHelloInterval, 1000, 1), ...addressRow(50, '10.9.0.1'));
    on(1).set(is(nhdp.nhdpIfRowStatus, 'destroy', 1));
    mesh.reboot(at(1));
    expect([on(1).values(nhdp.nhdpIfName), mesh.router(at(1)).config.interfaces]).toEqual([[], []]);
    on(1).set(is(nhdp.nhdpIfRowStatus, 'createAndGo', 1), is(nhdp.nhdpIfStatus, true, 1));
    expect(on(1).get(nhdp.nhdpHelloInterval, 1)).toBe(2000);
    expect(on(1).values(nhdp.nhdpLibLocalIfSetIpAddr)).toEqual([at(1)]);
  });
});

describe('nhdpLibLocalIfSetRowStatus', () => {
  it('adds an address that others then route to, and removes it', () => {
    const { clock, mesh, on } = startAgents('1-2 2-3');
    on(1).set(...addressRow(50, '10.9.0.1'));
    mesh.reboot(at(1));
    clock.runFor(15_000);
    expect(on(1).rows(nhdp.nhdpLibLocalIfSetIfIndex)).toEqual([
      { index: [1], value: 1 },
      { index: [50], value: 1 },
    ]);
    expect(mesh.router(at(3)).routeTo(ip('10.9.0.1'))?.hops).toBe(2);
    on(1).set(is(nhdp.nhdpLibLocalIfSetRowStatus, 'destroy', 50));
    clock.runFor(1000);
    expect(on(1).values(nhdp.nhdpLibRemovedIfAddrSetIpAddr)).toEqual([ip('10.9.0.1')]);
    clock.runFor(15_000);
    expect(mesh.router(at(3)).routeTo(ip('10.9.0.1'))).toBeUndefined();
  });

  it('builds a row step by step, on the interface that is asked for', () => {
    const { clock, agent, on } = withSpare();
    const addresses = () => agent(1).router.config.interfaces.map((iface) => iface.addresses.join(' '));
    on(1).set(is(nhdp.nhdpIfRowStatus, 'createAndGo', 2), is(nhdp.nhdpLibLocalIfSetRowStatus, 'createAndWait', 7));
    expect(on(1).get(nhdp.nhdpLibLocalIfSetRowStatus, 7)).toBe('notReady');
    expect(on(1).trySet(is(nhdp.nhdpLibLocalIfSetRowStatus, 'active', 7))).toBe('inconsistentValue 1');
    expect(on(1).trySet(is(mw.meshwardenLocalAddressIfIndex, 3, 7))).toBe('inconsistentValue 1');
    on(1).set(is(mw.meshwardenLocalAddressIfIndex, 2, 7), ...addressRow(7, '10.9.0.1', 'active'));
    clock.runFor(1000);
    expect(addresses()).toEqual(['10.0.0.1', '10.2.0.1 10.9.0.1']);
    on(1).set(...addressRow(7, '10.9.0.2', 'active'), is(mw.meshwardenLocalAddressIfIndex, 1, 7));
    clock.runFor(1000);
    expect(addresses()).toEqual(['10.0.0.1 10.9.0.2', '10.2.0.1']);
  });

  it("suspends and restores one of the machine's addresses under its index", () => {
    const { clock, agent, on } = wireAgents([
      { originators: [ip('10.1.0.1')], interfaces: [manet(1, 'a', '10.0.0.1', '10.1.0.1')] },
    ]);
    const used = () => {
      clock.runFor(1000);
      return agent(1).router.stacks.ipv4.nhdp.local.addresses.join(' ');
    };
    on(1).set(is(nhdp.nhdpLibLocalIfSetRowStatus, 'notInService', 1));
    expect([used(), on(1).values(nhdp.nhdpLibLocalIfSetRowStatus)]).toEqual(['10.1.0.1', ['notInService', 'active']]);
    on(1).set(is(nhdp.nhdpLibLocalIfSetRowStatus, 'active', 1));
    expect(used()).toBe('10.0.0.1 10.1.0.1');
    agent(1).configure({ interfaces: [manet(1, 'a', '10.1.0.1')] });
    expect(on(1).rows(nhdp.nhdpLibLocalIfSetIpAddr)).toEqual([{ index: [2], value: ip('10.1.0.1') }]);
  });

  it('lists an originator address that is on no interface, and leaves changing it to OLSRv2-MIB', () => {
    const { on } = startAgents('1', () => ({ config: { originators: [at(1), ip('fd00::1')] } }));
    expect(on(1).values(nhdp.nhdpLibLocalIfSetIpAddr)).toEqual([at(1), ip('fd00::1')]);
    expect(on(1).trySet(is(nhdp.nhdpLibLocalIfSetRowStatus, 'destroy', 2))).toBe('inconsistentValue 1');
    expect(on(1).trySet(is(mw.meshwardenLocalAddressIfIndex, 1, 2))).toBe('inconsistentValue 1');
  });

  it('refuses what cannot be an address of the router', () => {
    const { on } = startAgents('1');
    const withColumn = (position: number, varbind: ReturnType<typeof is>) =>
      addressRow(5, '10.9.0.1').with(position, varbind);
    expect(on(1).trySet(...addressRow(5, '224.0.0.1'))).toBe('wrongValue 2');
    expect(on(1).trySet(...addressRow(5, '10.0.0.1'))).toBe('inconsistentValue 2');
    expect(on(1).trySet(...withColumn(0, is(nhdp.nhdpLibLocalIfSetIpAddrType, 'dns', 5)))).toBe('wrongValue 1');
    expect(on(1).trySet(...withColumn(0, is(nhdp.nhdpLibLocalIfSetIpAddrType, 'ipv6', 5)))).toBe('inconsistentValue 1');
    expect(on(1).trySet(...withColumn(2, is(nhdp.nhdpLibLocalIfSetIpAddrPrefixLen, 33, 5)))).toBe(
      'inconsistentValue 3',
    );
    const many = Array.from({ length: 65 }, (_, host) => addressRow(100 + host, `10.9.0.${host}`));
    expect(on(1).trySet(...many.flat())).toBe('resourceUnavailable 260');
    expect(on(1).values(nhdp.nhdpLibLocalIfSetIpAddr)).toEqual([at(1)]);
  });
});

describe('OLSRv2', () => {
  it('stops and starts with its admin status, and the reply still gets out', async () => {
    const { clock, mesh, on } = startAgents('1-2 2-3 3-4');
    clock.runFor(20_000);
    const client = new SnmpClient({ clock, sockets: { ipv4: mesh.bind(at(1), 5000) } });
    const target = client.target({ endpoint: { address: at(3), port: 161 }, credentials: CREDENTIALS, retries: 0 });
    await settle(clock, target.set([is(olsrv2.olsrv2AdminStatus, 'disabled')]));
    clock.runFor(20_000);
    expect(on(3).values(olsrv2.olsrv2InterfaceAdminStatus)).toEqual(['disabled']);
    expect(on(3).trySet(is(olsrv2.olsrv2InterfaceAdminStatus, 'enabled', 1))).toBe('inconsistentValue 1');
    expect(on(3).walk(olsrv2.olsrv2InterfacePerfTable.oid)).toEqual([]);
    expect(on(3).values(olsrv2.olsrv2TibRoutingSetDist)).toEqual([]);
    expect(on(3).values(nhdp.nhdpNibNeighborSetNSymmetric)).toEqual([true, true]);
    expect(mesh.router(at(1)).routeTo(at(4))).toBeUndefined();
    on(3).set(is(olsrv2.olsrv2AdminStatus, 'enabled'));
    clock.runFor(20_000);
    expect(mesh.router(at(1)).routeTo(at(4))?.hops).toBe(3);
  });

  it('takes a new originator address, under the same index at its neighbors', () => {
    const { clock, mesh, on } = startAgents('1-2 2-3');
    clock.runFor(10_000);
    const index = on(2).indexOf(1);
    expect(on(1).trySet(is(olsrv2.olsrv2OrigIpAddr, at(3)))).toBe('inconsistentValue 1');
    expect(on(1).trySet(is(olsrv2.olsrv2OrigIpAddr, ip('127.0.0.1')))).toBe('wrongValue 1');
    expect(on(1).trySet(is(olsrv2.olsrv2OrigIpAddr, ip('fd00::1')))).toBe('inconsistentValue 1');
    expect(on(1).trySet(is(olsrv2.olsrv2OrigIpAddrType, 'ipv6'))).toBe('inconsistentValue 1');
    on(1).set(is(olsrv2.olsrv2OrigIpAddr, ip('10.8.0.1')));
    clock.runFor(10_000);
    expect(on(2).get(olsrv2.olsrv2NibNeighborSetNOrigIpAddr, index)).toBe(ip('10.8.0.1'));
    mesh.reboot(at(1));
    expect([on(1).get(olsrv2.olsrv2OrigIpAddr), on(1).get(olsrv2.olsrv2PreviousOrigIpAddr)]).toEqual([
      ip('10.8.0.1'),
      at(1),
    ]);
  });

  it('takes an originator address of the other family beside the first', () => {
    const { on } = startAgents('1');
    on(1).set(is(olsrv2.olsrv2OrigIpAddr, ip('fd00::1')), is(olsrv2.olsrv2OrigIpAddrType, 'ipv6'));
    expect(on(1).get(olsrv2.olsrv2OrigIpAddr)).toBe(ip('fd00::1'));
    expect(on(1).values(mw.meshwardenOriginatorAddr)).toEqual([at(1), ip('fd00::1')]);
  });

  it('costs routes by an outgoing metric that is written, until 0 is', () => {
    const { clock, mesh, on } = startAgents('1-2 2-3 3-1');
    clock.runFor(15_000);
    const link =
      on(1)
        .rows(mw.meshwardenLinkRouterIndex)
        .find(({ value }) => value === on(1).indexOf(2))?.index ?? [];
    const costWith = (metric: number) => {
      on(1).set(is(olsrv2.olsrv2IibLinkSetOutMetricValue, metric, ...link));
      clock.runFor(15_000);
      return [mesh.router(at(1)).routeTo(at(2))?.metric, on(1).get(mw.meshwardenLinkOutMetricPinned, ...link)];
    };
    expect(costWith(4096)).toEqual([4096, true]);
    expect(costWith(0)).toEqual([1024, false]);
  });
});
