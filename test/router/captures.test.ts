/** olsrd2's captures, replayed into a router that stands where olsrd2's B stood, against what B itself reported. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { TC } from '../../agent/olsrv2/tlvs.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { describeWith, shared } from '../support/needs.ts';
import { readPcap } from '../support/pcap.ts';
import { configOf, ip, Node } from './harness.ts';

const INTERFACES = ['b-a', 'b-c'];

function replay(name: string, stateName = name) {
  const state = JSON.parse(readFileSync(shared('olsrd2', `${stateName}.state.json`), 'utf8'));
  const captures = INTERFACES.map((iface) => readPcap(shared('olsrd2', `${name}.${iface}.pcap`)));
  const startMs = Math.min(...captures.map(([first]) => first.timeMs));
  const clock = new VirtualClock();
  const addresses = [1, 2].map((link) => `10.1.${link}.2 fd00:${link}::2 fe80::ff:fe00:${link}02`);
  const b = new Node(clock, configOf('10.255.0.2 fd00:ff::2', ...addresses));
  captures.forEach((packets, position) => {
    for (const { timeMs, source, payload } of packets) {
      clock.at(timeMs - startMs, () => b.router.receive(position + 1, source, payload));
    }
  });
  clock.runUntil(1000 * state.takenAtUnix - startMs);
  const stacks = Object.values(b.router.stacks);
  const tuples = (kind: 'router' | 'attached') =>
    stacks.flatMap(({ olsrv2 }) =>
      [...olsrv2.topology.routers.values()].flatMap((remote) => [...remote[kind].values()]),
    );
  const reported = (command: string) => state.telnet[command][command.split(' ').at(-1)];
  return { b, stacks, tuples, reported };
}

const lines = (rows: unknown[][]) => [...new Set(rows.map((row) => row.join(' ')))].sort();
const isOwn = (address: string) => ['10.255.0.2', 'fd00:ff::2'].includes(address);
const isSourceSpecific = (prefix: string) => !prefix.endsWith('/0');

describeWith({ shared: ['olsrd2'] }, "olsrd2's captures", () => {
  it.each([
    ['a-steady'],
    ['b-flap'],
    ['b-flap', 'b-flap.while-down'],
    ['c-attached'],
    ['d-icv-message'],
    ['d-icv-packet'],
    ['d-icv-srcaddr'],
  ])('%s %s gives the state that olsrd2 had', (...names) => {
    const { b, stacks, tuples, reported } = replay(names[0], names[1]);
    expect(b.drops).toEqual({});

    const neighbors = stacks.flatMap(({ nhdp }) => [...nhdp.neighborhood.neighbors]);
    expect(
      lines(
        neighbors.filter(({ state }) => state === 'symmetric').map((one) => [one.originator, b.router.nameOf(one)]),
      ),
    ).toEqual(
      lines(
        reported('nhdpinfo json neighbor')
          .filter((row) => row.neighbor_symmetric === 'true')
          .map(({ neighbor_originator: own, neighbor_dualstack: other }) => [own, own.includes(':') ? other : own]),
      ),
    );

    // olsrd2 also keeps link-local addresses of other links, which mean nothing here.
    const twoHops = stacks.flatMap(({ nhdp }) => nhdp.links().flatMap((link) => [...link.twoHops.values()]));
    expect(lines(twoHops.map(({ link, address }) => [link.neighbor.originator, address]))).toEqual(
      lines(
        reported('nhdpinfo json link_twohop')
          .filter((row) => !ip(row.twohop_address).isLinkLocal)
          .map((row) => [row.neighbor_originator, row.twohop_address]),
      ),
    );

    // It also keeps the edges that end at itself, which RFC 7181 leaves out.
    expect(lines(tuples('router').map(({ from, to, ansn, metric }) => [from, to, ansn, metric]))).toEqual(
      lines(
        reported('olsrv2info json edge')
          .filter((row) => !isOwn(row.edge))
          .map((row) => [row.node, row.edge, row.edge_ansn, row.domain_metric_out_raw]),
      ),
    );

    expect(lines(tuples('attached').map(({ from, to, metric, distance }) => [from, to, metric, distance]))).toEqual(
      lines(
        reported('olsrv2info json attached_network')
          .filter((row) => !isSourceSpecific(row.attached_net_src))
          .map((row) => [row.node, row.attached_net, row.domain_metric_out_raw, row.domain_distance]),
      ),
    );

    const routes = reported('olsrv2info json route').filter((row) => !isSourceSpecific(row.route_src_prefix));
    expect(routes.length).toBeGreaterThan(1);
    const ours = routes.map((row) => b.router.routeTo(ip(row.route_dst)));
    expect(
      ours.map(
        (route) => `${route?.destination} ${route?.nextHop} ${INTERFACES[route?.iface.index - 1]} ${route?.hops}`,
      ),
    ).toEqual(routes.map((row) => `${row.route_dst} ${row.route_gw} ${row.route_if} ${row.domain_path_hops}`));
  });

  it('gives a route to all 300 prefixes of the fragmented TCs', () => {
    const { b, tuples } = replay('e-fragmented');
    expect(tuples('attached').filter(({ to }) => b.router.routeTo(to)?.destination === to).length).toBe(300);
  });

  it('forwards the IPv4 TCs that came in IPv6 packets', () => {
    const { b } = replay('c-attached');
    const forwarded = b.messages(TC).filter(({ hopCount }) => hopCount > 0);
    expect(lines(forwarded.map(({ originator }) => [originator]))).toContain('10.255.0.4');
  });
});
