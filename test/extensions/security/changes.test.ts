/** Keys change on a running mesh, one router at a time. */
import { expect, it } from 'vitest';
import { serialOf } from '../../../agent/extensions/router-admittance/identity.ts';
import { Keyring } from '../../../agent/extensions/router-admittance/keyring.ts';
import { DEFAULT_TIMESTAMP_LIMITS as timestamps } from '../../../agent/extensions/security/protection.ts';
import type { SecuritySettings } from '../../../agent/extensions/security/security.ts';
import { Address } from '../../../core/address.ts';
import { labKey, labSecurity } from '../../../lab/scenarios/security.ts';
import { at } from '../../support/meshes.ts';
import { SETTLE_MS, type SecuredMesh, sharedKeys, startMesh } from './support.ts';

const LINE = '1-2 2-3 3-4';
/** Longer than any tuple lasts, so that each mixture of settings has to carry the routes by itself. */
const STEP_MS = 17_000;

type Stage = (n: number) => SecuritySettings;

/** Returns every change of a route and every refusal on the way. */
function rollOut(lab: SecuredMesh, ...stages: Stage[]) {
  const harm: string[] = [];
  for (const n of lab.numbers) {
    lab.router(n).olsrv2Events.route.on((destination) => harm.push(`${n}: route to ${destination}`));
    for (const { refused } of Object.values(lab.security(n).state.protections)) {
      refused.on(({ lastDetail }) => harm.push(`${n}: ${lastDetail}`));
    }
  }
  for (const stage of stages) {
    for (const n of lab.numbers) {
      lab.security(n).configure(stage(n));
      lab.clock.runFor(STEP_MS);
    }
  }
  expect(lab.cutOff()).toEqual([]);
  return harm;
}

it('adopts, rotates and gives up a shared key without losing a route', () => {
  const tolerant = (key: string): SecuritySettings => ({ ...sharedKeys(key), acceptUnsigned: ['sharedKey'] });
  const lab = startMesh(LINE, () => ({}));
  const stages = [
    tolerant('old'),
    sharedKeys('old'),
    sharedKeys('old', 'new'),
    sharedKeys('new', 'old'),
    sharedKeys('new'),
    tolerant('new'),
    {},
  ];
  expect(rollOut(lab, ...stages.map((settings) => () => settings))).toEqual([]);
  expect(lab.reasons(1, 'sharedKey', 'tolerated')).toEqual(['unsigned']);
});

it('rotates in two passes if both keys sign', () => {
  const signing =
    (...ids: string[]): Stage =>
    () => ({
      sharedKey: { keys: ids.map((id) => ({ id, secret: `key ${id}`, signs: true })), coversSource: true },
    });
  expect(rollOut(startMesh(LINE, signing('a')), signing('a', 'b'), signing('b'))).toEqual([]);
});

it('loses routes if the tolerant stage is skipped', () => {
  expect(
    rollOut(
      startMesh(LINE, () => ({})),
      () => sharedKeys('key'),
    ),
  ).toContain('1: route to 10.0.0.4');
});

it('moves from a shared key to link admittance, and then to another authority, without losing a route', () => {
  const own = (n: number, ...seeds: number[]): SecuritySettings => ({
    routerAdmittance: new Keyring(seeds.map((seed) => labKey(at(n), seed))),
    linkAdmittance: true,
    timestamps,
  });
  const harm = rollOut(
    startMesh(LINE, () => sharedKeys('key')),
    (n) => ({ ...sharedKeys('key'), ...own(n, 1), acceptUnsigned: ['routerAdmittance', 'linkAdmittance'] }),
    (n) => ({ ...sharedKeys('key'), ...own(n, 1), acceptUnsigned: ['sharedKey'] }),
    (n) => own(n, 1, 2),
    (n) => own(n, 2, 1),
    (n) => own(n, 2),
  );
  expect(harm).toEqual([]);
});

it.each([
  ['address', () => at(4)],
  ['serial', () => serialOf(labKey(at(4)).pvt)],
])('revokes one router by its %s', (_, revoked) => {
  const lab = startMesh('1-2 2-3 3-4 4-1', (n) => labSecurity('linkAdmittance', at(n)));
  for (const n of [1, 2, 3]) {
    lab.security(n).configure({ routerAdmittance: new Keyring([labKey(at(n))], [revoked()]), linkAdmittance: true });
  }
  lab.clock.runFor(SETTLE_MS);
  expect([lab.cutOff([1, 2, 3]), [1, 2, 3].map((n) => lab.nextHop(n, 4))]).toEqual([
    [],
    [undefined, undefined, undefined],
  ]);
  expect(lab.reasons(1, 'routerAdmittance')).toEqual(['revoked']);
});

it('admits routers by name, and revokes one by it', () => {
  const named = (n: number) => ({
    routerAdmittance: new Keyring([labKey(`roof-${n}`)], ['roof-4']),
    linkAdmittance: true,
  });
  const lab = startMesh(LINE, named);
  expect([lab.cutOff([1, 2, 3]), lab.nextHop(3, 4), lab.reasons(3, 'routerAdmittance')]).toEqual([
    [],
    undefined,
    ['revoked'],
  ]);
});

it('works on wrong clocks until timestamps are switched on', () => {
  const errorsMs = [0, -Date.UTC(2026, 0, 1), 86_400_000, 5000];
  const settings = (n: number) => ({ ...sharedKeys('key'), ...labSecurity('linkAdmittance', at(n)) });
  const lab = startMesh('1-2 2-3 1-4', (n) => ({ ...settings(n), clockErrorMs: errorsMs[n - 1] }));
  expect(lab.cutOff()).toEqual([]);
  for (const n of lab.numbers) lab.security(n).configure({ ...settings(n), timestamps });
  lab.clock.runFor(SETTLE_MS);
  expect([lab.cutOff([1, 4]), lab.nextHop(1, 2), lab.reasons(1, 'sharedKey')]).toEqual([
    [],
    undefined,
    ['stale-timestamp'],
  ]);
});

it('refuses no link while links come and go and a router restarts', () => {
  const lab = startMesh('1-2 2-3 3-4 4-5 5-1 2-5:0.1', (n) => labSecurity('linkAdmittance', at(n)));
  lab.mesh.setLink(at(3), at(4), 'down');
  lab.clock.runFor(SETTLE_MS);
  lab.mesh.setLink(at(3), at(4), 'up');
  lab.mesh.reboot(at(2));
  lab.clock.runFor(60_000);
  expect([lab.cutOff(), lab.numbers.flatMap((n) => lab.reasons(n, 'linkAdmittance'))]).toEqual([[], []]);
});

it('warns once of an originator address that it has no key for', () => {
  const lab = startMesh('1', () => labSecurity('routerAdmittance', at(1)));
  for (const _ of [1, 2]) lab.router(1).configure({ originators: [at(1), Address.parse('fd00::1')] });
  expect(lab.warnings).toEqual([expect.stringContaining('no router key is for fd00::1')]);
});
