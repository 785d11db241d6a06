import { describe, expect, it } from 'vitest';
import { MAD } from '../../../agent/extensions/duplicate-addresses/declaration.ts';
import { Security } from '../../../agent/extensions/security/security.ts';
import { TC } from '../../../agent/olsrv2/tlvs.ts';
import { randomBelow, seededRandom } from '../../../core/random.ts';
import { labSecurity } from '../../../lab/scenarios/security.ts';
import { configOf, ip, range } from '../../router/harness.ts';
import { lineOf, startRouters } from './support.ts';

const ONE = ['10.0.0.1'];

describe('a conflict is known to every router', () => {
  it.each([1, 2, 3, 4, 5])('at distance %i, in both families', (distance) => {
    const twin = distance + 1;
    const own = (n: number) => [`10.0.0.${n} fd00::${n}`, `10.0.0.${n} fe80::${n}`];
    const addresses = Object.fromEntries(range(twin).map((n) => [n + 1, own((n % distance) + 1)]));
    const { clock, views } = startRouters(lineOf(twin), { addresses });
    clock.runFor(25_000);
    expect(views()).toEqual([`10.0.0.1 roof-1,roof-${twin}; fd00::1 roof-1,roof-${twin}`]);
  });

  it("where the two between them choose no MPR (the paper's figure 7)", () => {
    const { clock, node, views } = startRouters('1-2 2-3 3-4', { addresses: { 4: ONE } });
    clock.runFor(25_000);
    const isMpr = (of: number, address: string) =>
      node(of).olsrv2.elements.neighbor(node(of).link(address).neighbor).floodingMpr;
    expect([isMpr(2, '10.0.0.3'), isMpr(3, '10.0.0.2')]).toEqual([false, false]);
    expect(
      node(2)
        .messages(TC, 10_000)
        .filter(({ originator }) => originator === ip('10.0.0.3')),
    ).toEqual([]);
    expect(views()).toEqual(['10.0.0.1 roof-1,roof-4']);
  });

  it('where every router has a twin, so that nobody is an MPR (figure 8)', () => {
    const addresses = { 3: ['10.0.0.1'], 4: ['10.0.0.2'] };
    const { clock, views } = startRouters('1-2 2-3 3-4', { addresses });
    clock.runFor(60_000);
    expect(views()).toEqual(['10.0.0.1 roof-1,roof-3; 10.0.0.2 roof-2,roof-4']);
  });

  it('where a second conflict hides the first from the MPRs (lemma 4)', () => {
    // Router 4 needs only one of 3 and 6 to reach "10.0.0.2", and 6 also leads to 8.
    const { clock, node, views } = startRouters('1-2 2-3 3-4 4-5 4-6 6-7 6-8', {
      addresses: { 5: ONE, 7: ['10.0.0.2'] },
    });
    clock.runFor(70_000);
    expect(node(3).olsrv2.elements.link(node(3).link('10.0.0.4')).mprSelector).toBe(false);
    expect(views()).toEqual(['10.0.0.1 roof-1,roof-5; 10.0.0.2 roof-2,roof-7']);
  });

  it.each([1, 2, 3, 4, 5])('on a second interface at distance %i, between different originators', (distance) => {
    const last = distance + 1;
    const own = (n: number) => [`10.0.0.${n}`, `10.1.0.${n}`, n === 1 || n === last ? '10.2.0.99' : `10.2.0.${n}`];
    const links = range(distance).map((n) => `${n + 1}.2-${n + 2}.1`);
    const addresses = Object.fromEntries(range(last).map((n) => [n + 1, own(n + 1)]));
    const { clock, views } = startRouters(links.join(' '), { addresses });
    clock.runFor(25_000);
    expect(views()).toEqual([`10.2.0.99 roof-1,roof-${last}`]);
  });

  it('when two meshes merge, and not before', () => {
    const addresses = { 4: ['10.0.0.2'], 6: ONE };
    const { clock, join, raised, views } = startRouters('1-2 2-3 4-5 5-6', { addresses });
    clock.runFor(40_000);
    expect(raised).toEqual([]);
    join('3-5');
    clock.runFor(60_000);
    expect(views()).toEqual(['10.0.0.1 roof-1,roof-6; 10.0.0.2 roof-2,roof-4']);
  });

  it('among three clones whose hardware gives one identifier', () => {
    const hardware = { 1: 'alike', 3: 'alike', 5: 'alike' };
    const { clock, views } = startRouters(lineOf(5), { addresses: { 3: ONE, 5: ONE }, hardware });
    clock.runFor(60_000);
    expect(views()).toEqual(['10.0.0.1 roof-1,roof-3,roof-5']);
  });

  it('in random meshes with several conflicts', () => {
    for (const seed of range(3)) {
      const random = seededRandom(seed);
      const links = range(12).map((n) =>
        n < 9 ? [n + 2, 1 + n - randomBelow(random, Math.min(n + 1, 3))] : [n - 8, 5 + randomBelow(random, 6)],
      );
      const drawn = range(10).map(() => `10.0.0.${1 + randomBelow(random, 9)}`);
      const addresses = Object.fromEntries(drawn.map((address, n) => [n + 1, [address]]));
      const { clock, views } = startRouters(links.map((ends) => ends.join('-')).join(' '), { addresses, seed });
      clock.runFor(75_000);
      const expected = [...new Set(drawn)].sort().flatMap((address) => {
        const names = drawn.flatMap((other, n) => (other === address ? `roof-${n + 1}` : []));
        return names.length > 1 ? `${address} ${names.sort()}` : [];
      });
      expect(views(), `seed ${seed}`).toEqual([expected.join('; ')]);
    }
  });

  it('under a shared key, unless the twin lacks the key', () => {
    const more = (name: string) => [new Security(labSecurity(name === '5' ? 'none' : 'sharedKey', ip('10.0.0.1')))];
    const { clock, conflictsAt } = startRouters(lineOf(5), { addresses: { 4: ONE, 5: ['10.0.0.2'] }, more });
    clock.runFor(25_000);
    expect([1, 2, 3, 4].map(conflictsAt)).toEqual(range(4).map(() => ['10.0.0.1 roof-1,roof-4']));
  });
});

describe('a conflict ends', () => {
  const conflict = () => {
    const mesh = startRouters(lineOf(4), { addresses: { 4: ONE } });
    mesh.clock.runFor(25_000);
    expect(mesh.views()).toEqual(['10.0.0.1 roof-1,roof-4']);
    return mesh;
  };

  it('within seconds of a new address, with or without a restart', () => {
    for (const restarts of [false, true]) {
      const { clock, node, boot, views } = conflict();
      if (restarts) boot('4', ['10.0.0.4']);
      else node(4).router.configure(configOf('10.0.0.4'));
      clock.runFor(12_000);
      expect(views()).toEqual(['']);
    }
  });

  it('five intervals after one is switched off, and not sooner', () => {
    const { clock, node, conflictsAt, views } = conflict();
    node(4).router.stop();
    clock.runFor(110_000);
    expect(conflictsAt(1)).toHaveLength(1);
    clock.runFor(55_000);
    expect(views()).toEqual(['']);
  });
});

describe('there is never a conflict', () => {
  it("from one address on several of a router's interfaces, even where it hears itself", () => {
    const addresses = { 1: ['10.0.0.1', '10.0.0.1', '10.0.0.1', '10.1.0.1'] };
    const { clock, raised, routers } = startRouters('1.1-1.2 1.1-1.3 1.1-2 1.2-2 1.3-3 2-3', { addresses });
    clock.runFor(60_000);
    expect([raised, routers.get('1').detection.declarationCount]).toEqual([[], 2]);
  });

  it('from link-local addresses that repeat on other links', () => {
    const own = (n: number) => [`10.0.0.${n} fd00::${n}`, '169.254.0.1 fe80::1', '169.254.0.2 fe80::2'];
    const addresses = { 1: own(1), 2: own(2), 3: own(3) };
    const { clock, raised, routers } = startRouters('1.2-2.1 2.2-3.1', { addresses });
    clock.runFor(60_000);
    expect([raised, routers.get('1').detection.declarationCount]).toEqual([[], 4]);
  });

  it('from restarts at any moment, or from other hardware in the same place', () => {
    const hardware = {};
    const { clock, boot, raised } = startRouters(lineOf(4), { hardware });
    for (const [round, pauseMs] of [20_000, 300, 5100, 9000, 16_000, 1000, 31_000].entries()) {
      clock.runFor(pauseMs);
      if (round > 3) hardware[1] = `spare ${round}`;
      boot('1');
    }
    clock.runFor(60_000);
    expect(raised).toEqual([]);
  });

  it('from an address that moves, whether or not its former owner says so', () => {
    const { clock, node, raised } = startRouters(`${lineOf(4)} 2-5`, {
      addresses: { 1: ['10.0.0.1', '10.0.0.1 10.9.9.9'] },
    });
    clock.runFor(20_000);
    node(1).router.configure(configOf('10.0.0.1'));
    node(4).router.configure(configOf('10.0.0.4', '10.0.0.4 10.9.9.9'));
    clock.runFor(20_000);
    node(4).router.stop();
    node(5).router.configure(configOf('10.0.0.5', '10.0.0.5 10.9.9.9'));
    clock.runFor(70_000);
    expect(raised).toEqual([]);
  });
});

describe('in a sound mesh a declaration is relayed', () => {
  const relayers = (mesh: ReturnType<typeof startRouters>) =>
    range(6).map((n) =>
      mesh
        .node(n + 1)
        .messages(MAD, 20_000)
        .filter(({ originator }) => originator === ip('10.0.0.1'))
        .map(({ hopCount }) => hopCount),
    );

  it('once by each neighbor and each MPR, and by nobody else', () => {
    const mesh = startRouters('1-2 1-3 2-3 3-4 4-5 4-6 5-6');
    mesh.clock.runFor(55_000);
    expect(relayers(mesh)).toEqual([[0], [1], [1], [2], [], []]);
  });

  it('by nobody who is unwilling', () => {
    const mesh = startRouters('1-2 1-3 2-3 3-4 4-5 4-6 5-6');
    mesh.node(2).router.configure({ parameters: { router: { willFlooding: 0 } } });
    mesh.clock.runFor(55_000);
    expect(relayers(mesh)[1]).toEqual([]);
  });
});
