import { describe, expect, it } from 'vitest';
import { memoryStore } from '../../agent/state.ts';
import { decodePacket } from '../../agent/wire/decode.ts';
import type { Packet } from '../../agent/wire/message.ts';
import type { ParameterName, ParameterSettings } from '../../core/parameters.ts';
import type { MibObject } from '../../mibs/define.ts';
import { meshwardenParameterName, meshwardenParameterSource } from '../../mibs/meshwarden/index.ts';
import * as nhdp from '../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../mibs/olsrv2/index.ts';
import { snmpEngineBoots, snmpEngineID } from '../../mibs/snmp-framework.ts';
import { snmpEnableAuthenTraps, sysName } from '../../mibs/snmpv2.ts';
import { at } from '../support/meshes.ts';
import { is, manet, startAgents } from './support.ts';

const row = (ifIndex: number, name: ParameterName) => [ifIndex, meshwardenParameterName.syntax.encode(name) as number];

describe('a SET of a parameter', () => {
  it('slows the HELLOs, and takes along what follows a formula', () => {
    const { clock, mesh, on } = startAgents('1-2');
    clock.runFor(10_000);
    on(1).set(is(nhdp.nhdpHelloInterval, 4000, 1));
    expect([on(1).get(nhdp.nhdpRefreshInterval, 1), on(1).get(nhdp.nhdpHHoldTime, 1)]).toEqual([4000, 12_000]);
    clock.runFor(5000);
    const timesMs: number[] = [];
    mesh.medium.tap.on((_octets, source) => source === at(1) && timesMs.push(clock.now()));
    clock.runFor(60_000);
    const gapsMs = timesMs.slice(1).map((timeMs, position) => timeMs - (timesMs[position] as number));
    expect(Math.min(...gapsMs)).toBeGreaterThanOrEqual(3000);
    expect(Math.max(...gapsMs)).toBeLessThanOrEqual(4000);
    expect(on(2).values(nhdp.nhdpNibNeighborSetNSymmetric)).toEqual([true]);
  });

  it('cannot make a router that forwards nothing willing to relay', () => {
    const { on } = startAgents('1-2', () => ({ config: { neverRelays: true } }));
    expect(on(1).trySet(is(olsrv2.olsrv2TcHopLimit, 9), is(olsrv2.olsrv2WillRouting, 7))).toBe('inconsistentValue 2');
    on(1).set(is(meshwardenParameterSource, 'formula', ...row(0, 'willFlooding')));
    expect([on(1).get(olsrv2.olsrv2WillRouting), on(1).get(olsrv2.olsrv2WillFlooding)]).toEqual([0, 0]);
  });

  const CASES: [MibObject, ParameterName, number][] = [
    [nhdp.nhdpHelloInterval, 'helloIntervalMs', 3000],
    [nhdp.nhdpHelloMinInterval, 'helloMinIntervalMs', 600],
    [nhdp.nhdpRefreshInterval, 'refreshIntervalMs', 2500],
    [nhdp.nhdpLHoldTime, 'lHoldTimeMs', 7000],
    [nhdp.nhdpHHoldTime, 'hHoldTimeMs', 8000],
    [nhdp.nhdpHystAcceptQuality, 'hystAccept', 0.7],
    [nhdp.nhdpHystRejectQuality, 'hystReject', 0.3],
    [nhdp.nhdpInitialQuality, 'initialQuality', 0.5],
    [nhdp.nhdpHpMaxJitter, 'hpMaxJitterMs', 100],
    [nhdp.nhdpHtMaxJitter, 'htMaxJitterMs', 200],
    [nhdp.nhdpNHoldTime, 'nHoldTimeMs', 9000],
    [nhdp.nhdpIHoldTime, 'iHoldTimeMs', 9100],
    [olsrv2.olsrv2OHoldTime, 'oHoldTimeMs', 9200],
    [olsrv2.olsrv2TcInterval, 'tcIntervalMs', 9300],
    [olsrv2.olsrv2TcMinInterval, 'tcMinIntervalMs', 940],
    [olsrv2.olsrv2THoldTime, 'tHoldTimeMs', 9500],
    [olsrv2.olsrv2AHoldTime, 'aHoldTimeMs', 9600],
    [olsrv2.olsrv2RxHoldTime, 'rxHoldTimeMs', 9700],
    [olsrv2.olsrv2PHoldTime, 'pHoldTimeMs', 9800],
    [olsrv2.olsrv2FHoldTime, 'fHoldTimeMs', 9900],
    [olsrv2.olsrv2TpMaxJitter, 'tpMaxJitterMs', 110],
    [olsrv2.olsrv2TtMaxJitter, 'ttMaxJitterMs', 120],
    [olsrv2.olsrv2FMaxJitter, 'fMaxJitterMs', 130],
    [olsrv2.olsrv2TcHopLimit, 'tcHopLimit', 9],
    [olsrv2.olsrv2WillRouting, 'willRouting', 3],
    [olsrv2.olsrv2WillFlooding, 'willFlooding', 12],
  ];
  it.each(CASES.map(([object, name, value]) => ({ object, name, value })))(
    'reaches the protocol as $name, and outlasts a restart',
    ({ object, name, value }) => {
      const { clock, mesh, on } = startAgents('1');
      const index = object.kind === 'column' ? 1 : 0;
      const running = () => {
        const stack = mesh.router(at(1)).stacks.ipv4;
        return { ...stack.olsrv2.local.parameters, ...stack.nhdp.interfaces.get(1)?.parameters }[name];
      };
      on(1).set(is(object, value, index));
      clock.runFor(0);
      expect(running()).toBe(value);
      mesh.reboot(at(1));
      expect([running(), on(1).get(object, index)]).toEqual([value, value]);
      expect(on(1).get(meshwardenParameterSource, ...row(index, name))).toBe('set');
    },
  );

  it('shows in what the router sends, and in what its neighbors do', () => {
    const { clock, mesh, on } = startAgents('1-2 2-3');
    clock.runFor(10_000);
    on(2).set(is(olsrv2.olsrv2TcHopLimit, 9), is(olsrv2.olsrv2WillFlooding, 3));
    const hopLimits = new Set();
    mesh.medium.tap.on((octets) => {
      for (const { type, hopLimit } of (decodePacket(octets) as Packet).frames) if (type === 1) hopLimits.add(hopLimit);
    });
    clock.runFor(10_000);
    expect([...hopLimits]).toEqual([9]);
    expect(on(1).values(olsrv2.olsrv2NibNeighborSetNWillFlooding)).toEqual([3]);
    on(2).set(is(olsrv2.olsrv2WillRouting, 0));
    clock.runFor(20_000);
    expect(mesh.router(at(1)).routeTo(at(3))).toBeUndefined();
  });

  it('holds a new link back with nhdpInitialPending', () => {
    const { clock, on } = startAgents('1-2');
    expect(on(1).trySet(is(nhdp.nhdpInitialPending, true, 1))).toBe('inconsistentValue 1');
    on(1).set(
      is(nhdp.nhdpInitialPending, true, 1),
      is(nhdp.nhdpInitialQuality, 0.1, 1),
      is(nhdp.nhdpHystAcceptQuality, 0.7, 1),
    );
    clock.runFor(10_000);
    expect(on(1).values(nhdp.nhdpIibLinkSetLPending)).toEqual([true]);
    clock.runFor(40_000);
    expect(on(1).values(nhdp.nhdpIibLinkSetLPending)).toEqual([false]);
  });

  it('changes the kind of metric', () => {
    const { clock, mesh, on } = startAgents('1', () => ({
      config: { parameters: { router: { linkMetricType: 224 } } },
    }));
    on(1).set(is(olsrv2.olsrv2LinkMetricType, 'unknown'));
    clock.runFor(0);
    expect(mesh.router(at(1)).parameters.linkMetricType).toBe(0);
  });

  it('is refused whole, and blames the right varbind', () => {
    const { on } = startAgents('1');
    const name = is(sysName, 'other');
    on(1).set(is(nhdp.nhdpHHoldTime, 6000, 1));
    expect(on(1).trySet(name, is(nhdp.nhdpHelloInterval, 8000, 1))).toBe('inconsistentValue 2');
    expect(on(1).trySet(name, is(nhdp.nhdpHelloInterval, 0, 1))).toBe('wrongValue 2');
    expect(on(1).trySet(name, is(nhdp.nhdpHystAcceptQuality, 1.5, 1))).toBe('wrongValue 2');
    expect(on(1).trySet(name, is(olsrv2.olsrv2TcHopLimit, 1))).toBe('wrongValue 2');
    expect(on(1).trySet(name, is(olsrv2.olsrv2THoldTime, 1000))).toBe('inconsistentValue 2');
    expect(on(1).trySet(name, is(nhdp.nhdpHelloInterval, 4000, 7))).toBe('inconsistentName 2');
    expect([on(1).get(sysName), on(1).get(nhdp.nhdpHelloInterval, 1)]).toEqual(['roof-1', 2000]);
    on(1).set(is(nhdp.nhdpHelloInterval, 8000, 1), is(nhdp.nhdpHHoldTime, 24_000, 1));
  });

  it('never reaches the router if it cannot be saved', () => {
    const store = memoryStore();
    const { clock, mesh, warnings, on } = startAgents('1-2', (n) => (n === 1 ? { store } : {}));
    clock.runFor(10_000);
    store.save = () => {
      throw new Error('the disk is full');
    };
    const { config } = mesh.router(at(1));
    expect(on(1).trySet(is(nhdp.nhdpHelloInterval, 4000, 1), is(nhdp.nhdpIfStatus, false, 1))).toBe('commitFailed 1');
    clock.runFor(1000);
    expect(mesh.router(at(1)).config).toBe(config);
    expect(on(1).get(nhdp.nhdpHelloInterval, 1)).toBe(2000);
    expect(warnings).toEqual(['an SNMP request failed: the disk is full']);
  });
});

describe('the file and a SET', () => {
  function withFile(parameters: ParameterSettings) {
    const file = { parameters };
    return { file, ...startAgents('1', () => ({ config: file })) };
  }

  it('the SET wins, until it is handed back to the file or the formula', () => {
    const { mesh, warnings, on } = withFile({ allInterfaces: { helloIntervalMs: 3000 } });
    const hello = row(1, 'helloIntervalMs');
    const state = () => [on(1).get(meshwardenParameterSource, ...hello), on(1).get(nhdp.nhdpHelloInterval, 1)];
    expect(state()).toEqual(['file', 3000]);
    on(1).set(is(nhdp.nhdpHelloInterval, 4000, 1));
    mesh.reboot(at(1));
    expect(state()).toEqual(['set', 4000]);
    expect(warnings).toEqual(["helloIntervalMs of wlan0 (4000) was set over SNMP, and wins over the file's 3000"]);
    on(1).set(is(meshwardenParameterSource, 'formula', ...hello));
    mesh.reboot(at(1));
    expect(state()).toEqual(['formula', 2000]);
    on(1).set(is(meshwardenParameterSource, 'file', ...hello));
    expect(state()).toEqual(['file', 3000]);
    expect(on(1).values(meshwardenParameterSource)).toHaveLength(28);
  });

  it('a value can be held where its formula has it, and released only if the formula fits', () => {
    const { on } = withFile({});
    on(1).set(is(meshwardenParameterSource, 'set', ...row(1, 'hHoldTimeMs')));
    on(1).set(is(nhdp.nhdpHelloInterval, 500, 1));
    expect(on(1).get(nhdp.nhdpHHoldTime, 1)).toBe(6000);
    on(1).set(is(nhdp.nhdpHHoldTime, 1500, 1));
    const release = is(meshwardenParameterSource, 'formula', ...row(1, 'helloIntervalMs'));
    expect(on(1).trySet(release)).toBe('inconsistentValue 1');
  });

  it('a SET that no longer fits the file is dropped, with a warning, and the others stay', () => {
    const { file, mesh, warnings, on } = withFile({});
    on(1).set(is(nhdp.nhdpHelloInterval, 8000, 1), is(olsrv2.olsrv2WillRouting, 3));
    file.parameters = { allInterfaces: { hHoldTimeMs: 7000 } };
    mesh.reboot(at(1));
    expect([on(1).get(nhdp.nhdpHelloInterval, 1), on(1).get(olsrv2.olsrv2WillRouting)]).toEqual([2000, 3]);
    expect(warnings).toEqual([expect.stringMatching(/^dropped .* helloIntervalMs of wlan0 \(8000\).*H_HOLD_TIME/)]);
    file.parameters = {};
    mesh.reboot(at(1));
    expect(on(1).get(nhdp.nhdpHelloInterval, 1)).toBe(2000);
  });

  it("a SET stays with its interface's name while the interface goes and comes back with another index", () => {
    const { mesh, agent, on } = withFile({});
    on(1).set(is(nhdp.nhdpHelloInterval, 4000, 1));
    agent(1).configure({ interfaces: [] });
    expect(on(1).rows(nhdp.nhdpHelloInterval)).toEqual([]);
    agent(1).configure({ interfaces: [manet(1, 'eth0', '10.1.0.1'), manet(9, 'wlan0', '10.0.0.1')] });
    expect(on(1).values(nhdp.nhdpHelloInterval)).toEqual([2000, 4000]);
    expect(mesh.router(at(1)).stacks.ipv4.nhdp.interfaces.get(9)?.parameters.helloIntervalMs).toBe(4000);
  });

  it('a file that is unsound by itself changes nothing', () => {
    const { agent, on } = withFile({});
    expect(() => agent(1).configure({ name: 'x', parameters: { router: { tcHopLimit: 1 } } })).toThrow(/TC_HOP_LIMIT/);
    expect(on(1).get(sysName)).toBe('roof-1');
  });
});

describe('a restart', () => {
  it('keeps the engine id and the other settings, and counts a boot', () => {
    const { mesh, on } = startAgents('1');
    const id = [...(on(1).get(snmpEngineID) ?? [])];
    on(1).set(is(sysName, 'tower'), is(snmpEnableAuthenTraps, 'enabled'), is(nhdp.nhdpNbrStateChangeThreshold, 3));
    mesh.reboot(at(1));
    expect([...(on(1).get(snmpEngineID) ?? [])]).toEqual(id);
    const objects = [snmpEngineBoots, sysName, snmpEnableAuthenTraps, nhdp.nhdpNbrStateChangeThreshold];
    expect(objects.map((object) => on(1).get<unknown>(object))).toEqual([2, 'tower', 'enabled', 3]);
  });

  it('carries on with newer sequence numbers', () => {
    const { clock, mesh, on } = startAgents('1-2 2-3');
    for (let boot = 0; boot < 6; boot++) {
      clock.runFor(8000);
      const before = on(2).get(olsrv2.olsrv2NibNeighborSetTableAnsn) ?? 0;
      mesh.reboot(at(2));
      clock.runFor(8000);
      const step = ((on(2).get(olsrv2.olsrv2NibNeighborSetTableAnsn) ?? 0) - before) & 0xffff;
      expect(step).toBeGreaterThan(0);
      expect(step).toBeLessThan(2048);
    }
  });

  it('leaves no timer behind', () => {
    const { clock, mesh, on } = startAgents('1-2 2-3');
    clock.runFor(10_000);
    on(1).set(is(nhdp.nhdpIfStatus, false, 1));
    mesh.close();
    // A cancelled timer stays in the clock's queue until its time.
    clock.runFor(3_600_000);
    expect(clock.nextDueMs).toBe(Infinity);
  });
});
