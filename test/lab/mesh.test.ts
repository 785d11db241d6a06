import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import type { Address } from '../../core/address.ts';
import { formatEndpoint } from '../../core/datagram.ts';
import type { Mesh } from '../../lab/mesh.ts';
import { routerMesh } from '../../lab/routers.ts';
import { flap } from '../../lab/scenario.ts';
import { generateTopology } from '../../lab/topology/generate.ts';
import type { Topology } from '../../lab/topology/topology.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { at, meshOf } from '../support/meshes.ts';
import { describeWith } from '../support/needs.ts';
import { type CapturedPacket, complaintsOfTshark } from '../support/pcap.ts';

const SETTLE_MS = 30_000;

function start(topology: Topology, { seed = 1, calm = false } = {}) {
  const clock = new VirtualClock();
  const mesh = routerMesh({ topology, clock, seed, calm });
  const packets: CapturedPacket[] = [];
  mesh.medium.tap.on((payload, source) => packets.push({ timeMs: clock.now(), source, payload }));
  clock.runFor(SETTLE_MS);
  return { clock, mesh, packets };
}

/** Sends one datagram to an echo service, and returns who answered. */
function ping({ clock, mesh }: { clock: VirtualClock; mesh: Mesh }, from: Address, to: Address): string[] {
  const [client, server] = [mesh.bind(from, 1000), mesh.bind(to, 7)];
  const answers: string[] = [];
  server.onDatagram((octets, source) => server.send(octets, source));
  client.onDatagram((_octets, source) => answers.push(formatEndpoint(source)));
  client.send(Uint8Array.of(1), { address: to, port: 7 });
  clock.runFor(500);
  void client.close();
  void server.close();
  return answers;
}

describe('a lab mesh', () => {
  it('sends the same octets at the same times for the same seed', () => {
    const topology = generateTopology({ routers: 12, seed: 1 });
    const digest = (seed: number) => {
      const hash = createHash('sha256');
      for (const { timeMs, payload } of start(topology, { seed }).packets) hash.update(`${timeMs}`).update(payload);
      return hash.digest('hex');
    };
    expect(digest(1)).toBe(digest(1));
    expect(digest(2)).not.toBe(digest(1));
  });

  it('gives each direction a metric that follows its loss, and none when calm', () => {
    const metrics = (calm: boolean) => {
      const { mesh } = start(meshOf('1-2:0.2:0'), { calm });
      return [mesh.router(at(1)).routeTo(at(2))?.metric, mesh.router(at(2)).routeTo(at(1))?.metric];
    };
    expect(metrics(false)).toEqual([1024 / 0.8 ** 2, 1024].map(Math.round));
    expect(metrics(true)).toEqual([1024, 1024]);
  });

  it('logs what was done to it, and what the routers made of that', () => {
    const { clock, mesh } = start(meshOf('1-2 2-3'));
    flap(mesh, at(1), at(2), { downMs: 10_000, upMs: 15_000, times: 2 });
    clock.runFor(60_000);
    mesh.setLink(at(1), at(2), 'up');
    mesh.reboot(at(3));
    expect(mesh.log.of('link').map(({ atMs, state }) => `${atMs - SETTLE_MS} ${state}`)).toEqual([
      '0 down',
      '10000 up',
      '25000 down',
      '35000 up',
    ]);
    const losses = mesh.log.of('neighbor').filter(({ previous }) => previous === 'symmetric');
    expect(losses.map(({ router, neighbor }) => `${router} ${neighbor}`).sort()).toEqual([
      ...Array(2).fill('10.0.0.1 10.0.0.2'),
      ...Array(2).fill('10.0.0.2 10.0.0.1'),
    ]);
    expect(mesh.log.of('router').slice(3)).toMatchObject([{ state: 'stopped' }, { router: at(3), state: 'started' }]);
  });

  it('falls silent when closed', () => {
    const { clock, mesh, packets } = start(meshOf('1-2 2-3'));
    const sent = packets.length;
    mesh.close();
    clock.runFor(3_600_000);
    expect([packets.length, clock.nextDueMs]).toEqual([sent, Infinity]);
  });
});

describe('a datagram', () => {
  it("takes the routers' path, is lost until they notice a break, and then goes around", () => {
    const lab = start(meshOf('1-2 2-5 1-3 3-4 4-5'));
    const relayed = () => [2, 3, 4].map((n) => lab.mesh.medium.traffic(at(n)).unicast.packets);
    expect(ping(lab, at(1), at(5))).toEqual(['10.0.0.5:7']);
    expect(relayed()).toEqual([2, 0, 0]);
    lab.mesh.setLink(at(2), at(5), 'down');
    expect(ping(lab, at(1), at(5))).toEqual([]);
    lab.clock.runFor(SETTLE_MS);
    expect(ping(lab, at(1), at(5))).toEqual(['10.0.0.5:7']);
    expect(relayed().slice(1)).toEqual([2, 2]);
  });

  it('crosses no stopped router, and none reaches another component', () => {
    const lab = start(meshOf('1-2 2-3 4-5'));
    expect(ping(lab, at(1), at(4))).toEqual([]);
    lab.mesh.stop(at(2));
    expect([1, 2].flatMap((n) => ping(lab, at(n), at(n + 1)))).toEqual([]);
    lab.mesh.start(at(2));
    lab.clock.runFor(SETTLE_MS);
    expect(ping(lab, at(1), at(3))).toEqual(['10.0.0.3:7']);
    expect(ping(lab, at(1), at(1))).toEqual(['10.0.0.1:7']);
  });
});

describeWith({ programs: ['tshark'] }, 'the packets of lab routers', () => {
  it('are sound to tshark', () => {
    const { clock, mesh, packets } = start(generateTopology({ routers: 15, seed: 3 }));
    mesh.stop(mesh.home);
    clock.runFor(15_000);
    expect(packets.length).toBeGreaterThan(500);
    expect(complaintsOfTshark(packets)).toEqual([]);
  });
});
