import { describe, expect, it } from 'vitest';
import { RouteExchange } from '../../../agent/extensions/route-exchange/route-exchange.ts';
import { applyRules, MOST_IMPORTS } from '../../../agent/extensions/route-exchange/rules.ts';
import { SourceSpecific } from '../../../agent/extensions/source-specific/source-specific.ts';
import { parseRoute } from '../../../agent/linux/kernel/route-text.ts';
import { TC } from '../../../agent/olsrv2/tlvs.ts';
import { routerMesh } from '../../../lab/routers.ts';
import { FROM_OSPF, OspfDomain, ospfNetworks } from '../../../lab/scenarios/route-exchange.ts';
import { VirtualClock } from '../../../lab/virtual-clock.ts';
import { configOf, ip, Node, wire } from '../../router/harness.ts';
import { at, meshOf } from '../../support/meshes.ts';

const LAN = ip('192.168.3.0/24');
const learned = (destination, protocol = 12, table = 254) => ({ destination, protocol, table });

/** Routers 1 and 5 of a line are gateways, and router 3, which can be stopped, hangs off its middle. */
function twoGateways(networks = ospfNetworks(3)) {
  const topology = meshOf('1-2 2-4 4-5 2-3');
  topology.nodes.find(({ id }) => id === '3').attachedNetworks = [LAN];
  const clock = new VirtualClock();
  const domain = new OspfDomain([at(1), at(5)], networks);
  const mesh = routerMesh({ topology, clock, seed: 1, extensionsFor: domain.extensionsFor });
  domain.join(mesh);
  clock.runFor(20_000);
  const route = (n: number, destination) => mesh.router(at(n)).stacks.ipv4.olsrv2.routingSet.routes.get(destination);
  const known = (n: number, destinations = networks) => destinations.filter((one) => route(n, one)).length;
  const counts = (n: number) => RouteExchange.of(mesh.router(at(n))).counts;
  return { clock, domain, mesh, networks, route, known, counts };
}

describe('two gateways to one OSPF domain', () => {
  it("announce its networks, and not the mesh's own that come back from it", () => {
    const { mesh, networks, route, known, counts } = twoGateways();
    expect([2, 4].map((n) => route(n, networks[0]).nextHop)).toEqual([at(1), at(5)]);
    expect(route(2, networks[0]).hops).toBe(3);
    expect([known(1), known(5)]).toEqual([0, 0]);
    expect([counts(1), counts(5)]).toEqual(Array(2).fill({ announced: 3, withheld: 5, overLimit: 0, foreign: 0 }));
    expect(route(4, LAN).nextHop).toBe(at(2));
    expect(mesh.addresses.flatMap((one) => [...mesh.router(one).dropCounts.keys()])).toEqual([]);
  });

  it('stand in for each other', () => {
    const { clock, domain, networks, route, counts } = twoGateways();
    domain.detached.add(at(1));
    clock.runFor(7000);
    expect([1, 2].map((n) => route(n, networks[0]).nextHop)).toEqual([at(2), at(4)]);
    expect(counts(1)).toEqual({ announced: 0, withheld: 0, overLimit: 0, foreign: 3 });
    domain.detached.clear();
    clock.runFor(7000);
    expect([route(1, networks[0]), route(2, networks[0]).nextHop]).toEqual([undefined, at(1)]);
  });

  /** Router 1 has a route to it through the mesh, which its daemon could hand to the domain. */
  function loseOriginBehindOneGateway(exportsForeign: boolean) {
    const { clock, domain, mesh, known } = twoGateways();
    const [lone] = ospfNetworks(9).slice(-1);
    domain.exportsForeign = exportsForeign;
    const exchange = RouteExchange.of(mesh.router(at(5)));
    const set = exchange.setTableRoutes.bind(exchange);
    let origin = [learned(lone)];
    exchange.setTableRoutes = (routes) => set([...routes, ...origin]);
    clock.runFor(10_000);
    expect(known(1, [lone])).toBe(1);
    origin = [];
    clock.runFor(60_000);
    return [1, 2, 3, 4].map((n) => known(n, [lone]));
  }

  it('let a network of the domain go with its origin, which without the mark they would keep alive', () => {
    expect(loseOriginBehindOneGateway(false)).toEqual([0, 0, 0, 0]);
    expect(loseOriginBehindOneGateway(true)).toEqual([1, 1, 1, 1]);
  });

  it('let a router of the mesh go with its network, and take both back', () => {
    const { clock, mesh, known, route, counts } = twoGateways();
    mesh.stop(at(3));
    clock.runFor(30_000);
    expect([1, 2, 4, 5].map((n) => known(n, [LAN, at(3)]))).toEqual([0, 0, 0, 0]);
    mesh.start(at(3));
    clock.runFor(20_000);
    expect([route(2, LAN).nextHop, counts(1).announced, counts(5).announced]).toEqual([at(3), 3, 3]);
  });

  it('both announce a default route, even if the mesh has one', () => {
    const everywhere = ip('0.0.0.0/0');
    const { clock, mesh, route } = twoGateways([everywhere]);
    mesh.router(at(3)).configure({ attachedNetworks: [{ network: everywhere, distance: 1, metric: 9 }] });
    clock.runFor(10_000);
    expect([1, 2, 4, 5].map((n) => route(n, everywhere)?.nextHop)).toEqual([undefined, at(1), at(5), undefined]);
  });

  it('bring 1,300 networks to every router, and withdraw them long before split TCs would expire', () => {
    const { clock, domain, networks, known } = twoGateways(ospfNetworks(1300));
    expect([2, 3, 4].map((n) => known(n))).toEqual([1300, 1300, 1300]);
    for (const network of networks.slice(700)) domain.networks.delete(network);
    clock.runFor(4000);
    expect([1, 2, 3, 4, 5].map((n) => known(n))).toEqual([0, 700, 700, 700, 0]);
  });
});

describe('one gateway', () => {
  function pair(addresses: string[], before = []) {
    const clock = new VirtualClock();
    const exchange = new RouteExchange([{ ...FROM_OSPF, metric: 50 }]);
    const gateway = new Node(clock, configOf(addresses[0]), { extensions: [...before, exchange] });
    const other = new Node(clock, configOf(addresses[1]), { extensions: [new SourceSpecific()] });
    wire(gateway, other);
    return { clock, exchange, gateway, other };
  }

  it('keeps what it has at the cap, and takes the widest of the rest when there is room', () => {
    const { exchange } = pair(['10.0.0.1', '10.0.0.2']);
    const networks = ospfNetworks(MOST_IMPORTS + 1);
    const wide = ip('172.16.0.0/12');
    const offer = (destinations) => exchange.setTableRoutes(destinations.map((one) => learned(one)));
    offer(networks.slice(0, -1));
    offer([...networks, wide]);
    expect([exchange.counts, exchange.hasImported(wide)]).toMatchObject([{ announced: 4096, overLimit: 2 }, false]);
    offer([...networks.slice(1), wide]);
    expect([exchange.counts.overLimit, exchange.hasImported(wide)]).toEqual([1, true]);
  });

  it('repeats a withdrawal for T_HOLD_TIME, and then falls silent', () => {
    const { clock, exchange, gateway } = pair(['10.0.0.1', '10.0.0.2']);
    exchange.setTableRoutes([learned(LAN)]);
    clock.runFor(10_000);
    exchange.setTableRoutes([]);
    clock.runFor(60_000);
    const mentions = gateway.messages(TC, 10_001).filter(({ addresses }) => addresses.length > 0);
    expect(mentions.length).toBeGreaterThan(2);
    expect(mentions.at(-1).timeMs).toBeLessThan(25_100);
  });

  it('keeps its TCs valid when an imported prefix is also the source of an offer', () => {
    const source = ip('fd00:a::/48');
    const bySource = new SourceSpecific([{ network: ip('::/0'), source, distance: 1, metric: 7 }]);
    const { clock, exchange, other } = pair(['fd00::1', 'fd00::2'], [bySource]);
    const state = () => [other.route('fd00:a::1'), SourceSpecific.of(other.router).choices.length, other.drops];
    exchange.setTableRoutes([source, ip('fd00::1'), ip('fd00::2')].map((one) => learned(one)));
    clock.runFor(10_000);
    expect(state()).toEqual(['fd00::1/1031', 1, {}]);
    exchange.setTableRoutes([]);
    clock.runFor(3000);
    expect(state()).toEqual([undefined, 1, {}]);
  });
});

it('chooses routes by protocol, table and prefix, with the first rule that takes each', () => {
  const narrow = { ...FROM_OSPF, prefixes: [ip('10.20.0.0/16')], except: [ip('10.20.9.0/24')], defaultRoute: false };
  const rules = [narrow, { ...FROM_OSPF, protocol: 4, table: 7 }];
  const fromBird = ['10.20.0.0/16', '10.20.1.0/24', '10.20.9.128/25', '10.0.0.0/8', '0.0.0.0/0'];
  const statics = ['10.20.1.0/24', '::/0', 'fe80::/64', '224.0.0.0/4'];
  const taken = applyRules(rules, [
    ...statics.map((one) => learned(ip(one), 4, 7)),
    ...fromBird.map((one) => learned(ip(one))),
    learned(ip('10.20.2.0/24'), 12, 7),
    learned(ip('10.20.3.0/24'), 4, 254),
  ]);
  expect([...taken].map(([one, rule]) => `${one} ${rules.indexOf(rule)}`)).toEqual([
    '10.20.0.0/16 0',
    '10.20.1.0/24 0',
    '::/0 1',
  ]);
});

it.each([
  ['10.9.0.0/16 via 10.1.1.1 dev eth0 proto 12 metric 32 ', true],
  ['10.9.0.0/16 via 10.1.1.1 dev eth0 proto 12 metric 32 linkdown ', false],
  ['6 10.9.0.0/16 proto 12 ', false],
  ['10.9.0.0/16 proto 12 \\\tnexthop via 10.1.1.1 dev a weight 1 dead linkdown \\\tnexthop dev b weight 1 ', true],
  ['10.9.0.0/16 proto 12 \\\tnexthop dev a weight 1 linkdown \\\tnexthop dev b weight 1 linkdown ', false],
])('knows whether %j delivers', (line, delivers) => {
  expect(parseRoute(line)).toMatchObject({ destination: ip('10.9.0.0/16'), protocol: 12, delivers });
});

it('takes a route that names no protocol for one that was added by hand', () => {
  expect(parseRoute('10.9.0.0/16 via 10.1.1.1 dev eth0 ')?.protocol).toBe(3);
});
