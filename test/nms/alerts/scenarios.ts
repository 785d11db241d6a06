/** Seeded faults on tiny meshes, many to one NMS, with the alerts held against the lab's own log. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Address } from '../../../core/address.ts';
import { after } from '../../../core/clock.ts';
import type { DatagramSocket } from '../../../core/datagram.ts';
import { type Random, randomBelow, seededRandom } from '../../../core/random.ts';
import { flap } from '../../../lab/scenario.ts';
import type { Alert } from '../../../nms/http/api.ts';
import { createNms } from '../../../nms/nms.ts';
import { at, type Lab, meshOf, startLab } from '../../support/lab.ts';

export const FAULTS = [
  'flapping',
  'outage',
  'two outages',
  'reboot',
  'reboot loop',
  'maintenance',
  'MPR change',
] as const;
export type Fault = (typeof FAULTS)[number];

export interface Outcome {
  readonly seed: number;
  readonly fault: Fault;
  /** How many alerts the lab's log calls for. */
  readonly due: number;
  readonly missed: string[];
  readonly false: string[];
}

export interface Conditions {
  readonly pollIntervalMs: number;
  /** Of every link. */
  readonly loss?: number;
  /** Meshes of up to five routers, and not only the smallest. */
  readonly isRoomy?: boolean;
}

interface Scenario {
  readonly seed: number;
  readonly fault: Fault;
  readonly random: Random;
  readonly terms: string[];
  /** The NMS is at the first. */
  readonly routers: Address[];
  readonly link: [Address, Address];
  readonly victim: Address;
}

const SMALL = ['1-2', '1-2 2-3', '1-2 2-3 3-1'];
const SQUARE = '1-2 2-3 3-4 4-1';
const ROOMY = [...SMALL, SQUARE, '1-2 2-3 3-1 3-4 4-5', '1-2 2-3 2-4 2-5', '1-2 1-3 2-4 3-4 2-3 4-5'];
const ROUTERS_EACH = 5;
const TOKEN = 'a-token-for-scenarios';
const FAULTS_MS = 62_000;

function scenarioOf(seed: number, position: number, { loss = 0, isRoomy }: Conditions): Scenario {
  const random = seededRandom(seed, 'scenario');
  const pick = <T>(items: readonly T[]): T => items[randomBelow(random, items.length)] as T;
  const fault = FAULTS[seed % FAULTS.length] as Fault;
  const shape = fault === 'MPR change' ? SQUARE : pick(isRoomy ? ROOMY : ['1-2', ...SMALL]);
  const pairs = shape.split(' ').map((pair) => pair.split('-').map((n) => position * ROUTERS_EACH + Number(n)));
  const routers = [...new Set(pairs.flat())].map(at);
  const link = pick(pairs).map(at) as [Address, Address];
  const terms = pairs.map((pair) => `${pair.join('-')}:${loss}`);
  return { seed, fault, random, terms, routers, link, victim: pick(routers.slice(1)) };
}

function play({ mesh, clock }: Lab, { fault, random, routers, link, victim }: Scenario): void {
  const between = (leastS: number, mostS: number): number => 1000 * (leastS + (mostS - leastS) * random());
  const breaks = (times: number): void =>
    flap(mesh, ...link, { firstMs: [0, 3000], downMs: [8000, 11_000], upMs: [6000, 10_000], times }, random);
  const reboots = (times: number, longestS: number): void => {
    for (let n = 0, timeMs = between(0, 3); n < times; n++, timeMs += between(6, 10)) {
      after(clock, timeMs, () => mesh.stop(victim));
      timeMs += between(0, longestS);
      after(clock, timeMs, () => mesh.start(victim));
    }
  };
  const plays: Record<Fault, () => void> = {
    flapping: () => breaks(3),
    outage: () => flap(mesh, ...link, { downMs: [5000, 60_000], upMs: 0, times: 1 }, random),
    'two outages': () => breaks(2),
    reboot: () => reboots(1, 50),
    'reboot loop': () => reboots(3, 12),
    maintenance: () => (random() < 0.5 ? breaks(3) : reboots(3, 12)),
    'MPR change': () => {
      // The square's two relays take turns at being willing.
      for (let turn = 0; turn < 4; turn++) {
        after(clock, turn * 14_000 + between(0, 3), () => {
          for (const side of [0, 1]) {
            const will = side === turn % 2 ? 15 : 0;
            const parameters = { router: { willRouting: will, willFlooding: will } };
            mesh.agent(routers[1 + 2 * side] as Address).configure({ parameters });
          }
        });
      }
    },
  };
  plays[fault]();
}

/** The design's score, worked out apart from the NMS's code. */
function peakScore(timesMs: readonly number[]): number {
  const scoreAt = (nowMs: number): number =>
    timesMs.reduce((sum, timeMs) => sum + (timeMs <= nowMs ? 1000 * 0.5 ** ((nowMs - timeMs) / 900_000) : 0), 0);
  return Math.max(0, ...timesMs.map(scoreAt));
}

function dueAlerts({ mesh }: Lab, { fault, routers, victim }: Scenario): string[] {
  if (fault === 'maintenance') return [];
  if (fault === 'reboot loop') return [`unstable-router ${victim}`];
  const losses = mesh.log.of('neighbor').filter(({ previous }) => previous === 'symmetric');
  const flaps = (router: Address, neighbor: Address): boolean =>
    peakScore(losses.filter((one) => one.router === router && one.neighbor === neighbor).map(({ atMs }) => atMs)) >
    2500;
  return routers.flatMap((a, position) =>
    routers.slice(position + 1).flatMap((b) => (flaps(a, b) || flaps(b, a) ? nameOf('neighbor-flapping', [a, b]) : [])),
  );
}

function nameOf(kind: string, routers: readonly (Address | string)[]): string {
  return `${kind} ${routers.map(String).sort()}`;
}

function judge(lab: Lab, scenario: Scenario, alerts: readonly Alert[]): Outcome {
  const { seed, fault, routers } = scenario;
  const missed = dueAlerts(lab, scenario);
  const outcome: Outcome = { seed, fault, due: missed.length, missed, false: [] };
  let mayBeUnreachable = fault === 'outage' || fault === 'reboot';
  for (const alert of alerts.filter((one) => routers.some((router) => one.routers.includes(`${router}`)))) {
    const name = nameOf(alert.kind, alert.routers);
    if (alert.kind === 'unreachable' && mayBeUnreachable) mayBeUnreachable = false;
    else if (missed.includes(name) && alert.state === 'open') missed.splice(missed.indexOf(name), 1);
    else outcome.false.push(`${name}: ${alert.summary}`);
  }
  return outcome;
}

/** One socket that leads into every mesh. */
function socketTo({ mesh }: Lab, scenarios: readonly Scenario[]): DatagramSocket {
  const sockets = scenarios.map(({ routers }) => mesh.bind(routers[0] as Address, 50_000));
  const byRouter = new Map(scenarios.flatMap(({ routers }, n) => routers.map((router) => [router, sockets[n]])));
  return {
    send: (datagram, to) => byRouter.get(to.address)?.send(datagram, to),
    onDatagram(receiver) {
      for (const socket of sockets) socket.onDatagram(receiver);
    },
    close: async () => {},
  };
}

export async function runScenarios(firstSeed: number, count: number, conditions: Conditions): Promise<Outcome[]> {
  const { pollIntervalMs } = conditions;
  const scenarios = Array.from({ length: count }, (_, position) =>
    scenarioOf(firstSeed + position, position, conditions),
  );
  const lab = startLab(meshOf(scenarios.flatMap(({ terms }) => terms).join(' ')), { seed: firstSeed });
  const { clock, credentials, addresses } = lab;
  clock.runFor(6000);
  const dataDir = mkdtempSync(join(tmpdir(), 'meshwarden-alerts-'));
  const seeds = scenarios.map(({ routers }) => routers[0] as Address);
  const settings = { dataDir, token: TOKEN, seeds, meshPrefixes: addresses, snmp: credentials, pollIntervalMs };
  const nms = await createNms({ settings, clock, sockets: { ipv4: socketTo(lab, scenarios) } });
  const call = async (method: 'GET' | 'POST', route: string, payload?: object): Promise<unknown> => {
    const headers = { authorization: `Bearer ${TOKEN}` };
    const reply = await nms.app.inject({ method, url: `/api/v1${route}`, payload, headers });
    if (reply.statusCode >= 300) throw new Error(reply.body);
    return reply.json();
  };
  try {
    nms.start();
    await clock.runForAsync(conditions.loss ? 15_000 : 4000);
    const [start, end] = [0, FAULTS_MS].map((ms) => new Date(clock.wallTime() + ms).toISOString().slice(0, 19));
    for (const scenario of scenarios) {
      if (scenario.fault === 'maintenance') {
        const routers = [scenario.victim, scenario.link[1]];
        await call('POST', '/maintenance-windows', { name: 'work', routers, timeZone: 'UTC', start, end });
      }
      play(lab, scenario);
    }
    await clock.runForAsync(FAULTS_MS + pollIntervalMs + 5000, 20);
    const alerts = (await call('GET', '/alerts')) as Alert[];
    return scenarios.map((scenario) => judge(lab, scenario, alerts));
  } finally {
    await nms.stop();
    rmSync(dataDir, { recursive: true, force: true });
  }
}
