import { describe, expect, it } from 'vitest';
import {
  meshwardenTrialId as id,
  meshwardenTrialState as state,
  meshwardenTrialTime as time,
} from '../../mibs/meshwarden/index.ts';
import { nhdpHelloInterval, nhdpIfRowStatus } from '../../mibs/nhdp/index.ts';
import { olsrv2IibLinkSetOutMetricValue, olsrv2WillRouting } from '../../mibs/olsrv2/index.ts';
import { at } from '../support/meshes.ts';
import { is, startAgents } from './support.ts';

/** HELLO_INTERVAL was set to 3000, and is on trial at 4000 for a minute. */
function onTrial() {
  const lab = startAgents('1-2');
  const manager = lab.on(1);
  lab.clock.runFor(10_000);
  manager.set(is(nhdpHelloInterval, 3000, 1));
  manager.set(is(nhdpHelloInterval, 4000, 1), is(time, 60), is(id, 7));
  const standing = () => {
    lab.clock.runFor(0);
    const iface = lab.mesh.router(at(1)).stacks.ipv4.nhdp.interfaces.get(1);
    return [manager.get(state), iface?.parameters.helloIntervalMs];
  };
  return { ...lab, ...manager, standing };
}

describe('a trial', () => {
  it('is taken back at its deadline, and can then not be confirmed', () => {
    const { clock, warnings, get, trySet, standing } = onTrial();
    clock.runFor(59_500);
    expect([...standing(), get(time), get(id)]).toEqual(['running', 4000, 1, 7]);
    clock.runFor(500);
    expect([...standing(), get(time)]).toEqual(['reverted', 3000, 0]);
    expect(trySet(is(state, 'confirmed'), is(id, 7))).toBe('inconsistentValue 1');
    expect(warnings).toEqual(['trial 7 was not confirmed, so the earlier settings are back']);
  });

  it('stays once confirmed, which may be said twice', () => {
    const { clock, mesh, set, trySet, standing } = onTrial();
    set(is(state, 'confirmed'), is(id, 7));
    clock.runFor(120_000);
    mesh.reboot(at(1));
    set(is(state, 'confirmed'), is(id, 7));
    expect(trySet(is(state, 'reverted'))).toBe('inconsistentValue 1');
    expect(standing()).toEqual(['confirmed', 4000]);
  });

  it('is taken back by a restart', () => {
    const { mesh, get, trySet, standing } = onTrial();
    mesh.reboot(at(1));
    expect([...standing(), get(id)]).toEqual(['reverted', 3000, 7]);
    expect(trySet(is(state, 'confirmed'))).toBe('inconsistentValue 1');
  });

  it('is taken back on request, with all that joined it', () => {
    const { clock, get, set, rows, values, standing } = onTrial();
    const link = rows(olsrv2IibLinkSetOutMetricValue)[0]?.index ?? [];
    clock.runFor(50_000);
    set(is(olsrv2WillRouting, 3), is(olsrv2IibLinkSetOutMetricValue, 4096, ...link), is(time, 30), is(id, 7));
    clock.runFor(20_000);
    expect([...standing(), ...values(olsrv2IibLinkSetOutMetricValue)]).toEqual(['running', 4000, 4096]);
    set(is(state, 'reverted'));
    clock.runFor(5000);
    expect([...standing(), get(olsrv2WillRouting)]).toEqual(['reverted', 3000, 7]);
    expect(values(olsrv2IibLinkSetOutMetricValue)).toEqual([1024]);
  });

  it("refuses other managers' changes while it runs, and requests that make no sense", () => {
    const { trySet, standing } = onTrial();
    const change = is(olsrv2WillRouting, 3);
    expect(trySet(change)).toBe('inconsistentValue 1');
    expect(trySet(change, is(time, 60))).toBe('inconsistentValue 2');
    expect(trySet(change, is(time, 60), is(id, 8))).toBe('inconsistentValue 3');
    expect(trySet(is(state, 'confirmed'), is(id, 8))).toBe('inconsistentValue 2');
    expect(trySet(change, is(state, 'confirmed'))).toBe('inconsistentValue 2');
    expect(trySet(is(state, 'running'))).toBe('wrongValue 1');
    expect(trySet(is(time, 0))).toBe('wrongValue 1');
    expect(standing()).toEqual(['running', 4000]);
  });

  it('brings back a router that it cut off', () => {
    const { clock, mesh, on } = startAgents('1-2');
    on(2).set(is(time, 30), is(nhdpIfRowStatus, 'destroy', 1));
    clock.runFor(29_000);
    expect(mesh.router(at(1)).routeTo(at(2))).toBeUndefined();
    clock.runFor(10_000);
    expect(mesh.router(at(1)).routeTo(at(2))?.hops).toBe(1);
  });
});
