/** Chapter 11 of Herberg's thesis, on the line 1-2-3-4-5. Router 9 misbehaves beside 1, and its victim is 5. */
import { describe, expect, it } from 'vitest';
import { VOUCHER_SHOWN } from '../../../agent/extensions/link-admittance/voucher.ts';
import { DEFAULT_TIMESTAMP_LIMITS as timestamps } from '../../../agent/extensions/security/protection.ts';
import type { Tlv } from '../../../agent/wire/message.ts';
import { identitySpoofer, linkSpoofer, replay } from '../../../lab/scenarios/misbehavior.ts';
import { type Level, labSecurity } from '../../../lab/scenarios/security.ts';
import { at } from '../../support/meshes.ts';
import { type SecuredMesh, type Setup, startMesh } from './support.ts';

const MESH = '1-2 2-3 3-4 4-5 1-9';
const HONEST = [1, 2, 3, 4, 5];

/** A stranger has keys, but not the mesh's. */
function attack(level: Level, by: 'stranger' | 'member', misbehavior: Setup) {
  const lab = startMesh(MESH, (n) =>
    n === 9
      ? {
          ...labSecurity(level, at(9), by === 'member' ? 1 : 2),
          acceptUnsigned: ['sharedKey', 'routerAdmittance', 'linkAdmittance'],
          ...misbehavior,
        }
      : labSecurity(level, at(n)),
  );
  lab.clock.runFor(10_000);
  return lab;
}

const twoHopsOf = (lab: SecuredMesh, n: number) =>
  lab
    .router(n)
    .stacks.ipv4.nhdp.links()
    .flatMap((link) => [...link.twoHops.keys()]);

describe('identity spoofing', () => {
  const impostor = { config: { originators: [at(5)] } };

  it.each([
    ['none', 'stranger'],
    ['sharedKey', 'member'],
  ] as const)('draws the routes to the impostor under %s, by a %s', (level, by) => {
    expect(attack(level, by, impostor).cutOff(HONEST)).toContain('1>5');
  });

  it.each([
    ['sharedKey', 'stranger', 'bad-signature'],
    ['routerAdmittance', 'stranger', 'unsigned'],
    ['routerAdmittance', 'member', 'unsigned'],
  ] as const)('fails under %s, by a %s', (level, by, reason) => {
    const lab = attack(level, by, impostor);
    expect([lab.cutOff(HONEST), lab.reasons(1, level)]).toEqual([[], [reason]]);
  });

  it("fails when a member signs for the victim's address with its own key", () => {
    const own = labSecurity('routerAdmittance', at(9)).routerAdmittance;
    Object.assign(own.keys[0], { identity: at(5) });
    const lab = attack('routerAdmittance', 'member', { ...impostor, routerAdmittance: own });
    expect([lab.cutOff(HONEST), lab.reasons(1, 'routerAdmittance')]).toEqual([[], ['bad-signature']]);
  });

  it("fails when a member lists another router's address as its own", () => {
    const misbehavior = () => ({ extension: identitySpoofer(at(2)) });
    const open = attack('none', 'member', misbehavior());
    expect(open.router(1).stacks.ipv4.nhdp.neighborhood.neighbors.size).toBe(1);
    const lab = attack('routerAdmittance', 'member', misbehavior());
    expect([lab.cutOff(HONEST), lab.reasons(1, 'routerAdmittance')]).toEqual([[], ['foreign-address']]);
  });
});

describe('link spoofing', () => {
  it.each([
    ['none', 'stranger'],
    ['sharedKey', 'member'],
    ['routerAdmittance', 'member'],
  ] as const)('draws the routes under %s, by a %s', (level, by) => {
    const lab = attack(level, by, { extension: linkSpoofer(at(5)) });
    expect([lab.nextHop(1, 5), lab.cutOff(HONEST).includes('1>5'), twoHopsOf(lab, 1).includes(at(5))]).toEqual([
      9,
      true,
      true,
    ]);
  });

  it('fails under a shared key, by a stranger', () => {
    expect(attack('sharedKey', 'stranger', { extension: linkSpoofer(at(5)) }).cutOff(HONEST)).toEqual([]);
  });

  it("fails under link admittance, and the member's true link stays", () => {
    const lab = attack('linkAdmittance', 'member', { extension: linkSpoofer(at(5)) });
    expect([lab.cutOff(), twoHopsOf(lab, 1), lab.reasons(1, 'linkAdmittance')]).toEqual([
      [],
      [at(3)],
      ['unsigned-link'],
    ]);
    expect(lab.router(3).stacks.ipv4.olsrv2.topology.routers.get(at(9)).router.has(at(5))).toBe(false);
  });

  /** Router 9 shows the voucher that `holder` got from 5. */
  function withVoucherOf(holder: number, mesh: string, extra: Setup = {}) {
    let proof: Tlv[] = [];
    const lab = startMesh(mesh, (n) => ({
      ...labSecurity('linkAdmittance', at(n)),
      ...extra,
      extension: n === 9 ? linkSpoofer(at(5), () => proof) : undefined,
    }));
    const { nhdp, olsrv2 } = lab.router(holder).stacks.ipv4;
    const victim = nhdp.neighborhood.byOriginator.get(at(5));
    const shown = olsrv2.extensions.flatMap((extension) => extension.annotate?.(victim) ?? []);
    expect(shown.map(({ type }) => type)).toEqual([VOUCHER_SHOWN]);
    const begin = () => {
      proof = shown;
      lab.router(9).stacks.ipv4.olsrv2.readvertise();
    };
    return { lab, begin };
  }

  it('fails with a voucher that the victim gave to another router', () => {
    const { lab, begin } = withVoucherOf(4, MESH);
    begin();
    lab.clock.runFor(15_000);
    expect([lab.cutOff(), lab.reasons(1, 'linkAdmittance').includes('bad-signature')]).toEqual([[], true]);
  });

  it('ends when the voucher of a link that has gone grows old, if timestamps are checked', () => {
    const { lab, begin } = withVoucherOf(9, '1-2 2-5 1-9 9-5', { timestamps });
    lab.mesh.setLink(at(9), at(5), 'down');
    begin();
    lab.clock.runFor(30_000);
    expect(lab.nextHop(1, 5)).toBe(9);
    lab.clock.runFor(190_000);
    expect([lab.nextHop(1, 5), lab.reasons(1, 'linkAdmittance').includes('stale-timestamp')]).toEqual([2, true]);
  });
});

describe('replay', () => {
  /** The link 1-2 breaks, but 1 goes on hearing what 2 said 40 s before. */
  function afterReplay(settingsOf: (n: number) => Setup) {
    const lab = startMesh('1-2 1-3 3-2', settingsOf);
    replay(lab.mesh, at(2), at(1), 40_000);
    lab.clock.runFor(39_000);
    lab.mesh.setLink(at(1), at(2), 'down');
    lab.clock.runFor(30_000);
    return lab;
  }

  it.each(['none', 'sharedKey'] as const)('keeps a dead link in use under %s without timestamps', (level) => {
    expect(afterReplay((n) => labSecurity(level, at(n))).cutOff()).toEqual(['1>2']);
  });

  it.each(['sharedKey', 'routerAdmittance'] as const)('fails under %s with timestamps', (level) => {
    const lab = afterReplay((n) => ({ ...labSecurity(level, at(n)), timestamps }));
    expect([lab.cutOff(), lab.reasons(1, level)]).toEqual([[], ['stale-timestamp']]);
  });
});
