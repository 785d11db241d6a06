/** Real agents and the real NMS in virtual time, with the script's faults done to them. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { HELLO } from '../../agent/nhdp/tlvs.ts';
import { decodePacket } from '../../agent/wire/decode.ts';
import type { Packet } from '../../agent/wire/message.ts';
import { Address } from '../../core/address.ts';
import type { Clock, Timer } from '../../core/clock.ts';
import type { DatagramSocket } from '../../core/datagram.ts';
import { seededRandom } from '../../core/random.ts';
import { AgentMesh } from '../../lab/agents.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import type { Retention } from '../../nms/history/settings.ts';
import { createNms, type Nms } from '../../nms/nms.ts';
import { at, meshOf } from '../support/meshes.ts';
import * as script from './script.ts';
import { type Fault, HOUR, MINUTE, ROUND_MS, ROUNDS_PER_DAY } from './script.ts';

export interface Plan {
  readonly seed: number;
  readonly days: number;
  readonly pace: number;
  readonly pollIntervalMs: number;
  readonly logOctets: number;
  readonly retention: Retention;
  /** The NMS restarts in so many rounds, and then no more, since that would hide what it has leaked. */
  readonly restarts: number;
  /** Each day has the same faults, so that it should leave the same behind. */
  readonly repeats?: boolean;
}

const TOKEN = 'a-token-for-endurance';
const CREDENTIALS = { user: 'nms', authPassphrase: 'lab-auth-1', privPassphrase: 'lab-priv-1' };
const UPKEEP_MINUTE = 17;

/** Counts the timers that are set, and have neither run nor been cancelled. */
export class CountingClock implements Clock {
  pending = 0;
  readonly #clock: Clock;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  now(): number {
    return this.#clock.now();
  }

  wallTime(): number {
    return this.#clock.wallTime();
  }

  at(timeMs: number, action: () => void): Timer {
    let isPending = true;
    const end = (): void => {
      if (isPending) this.pending--;
      isPending = false;
      timer.cancel();
    };
    const timer = this.#clock.at(timeMs, () => {
      end();
      action();
    });
    this.pending++;
    return { cancel: end };
  }
}

/** A class, so that a heap snapshot has a name for all that the NMS holds. */
export class RunningNms {
  readonly nms: Nms;

  constructor(nms: Nms) {
    this.nms = nms;
  }
}

export class World {
  readonly plan: Plan;
  readonly clock = new VirtualClock();
  readonly meshClock = new CountingClock(this.clock);
  readonly nmsClock = new CountingClock(this.clock);
  readonly mesh: AgentMesh;
  readonly dataDir = mkdtempSync(join(tmpdir(), 'meshwarden-endurance-'));
  readonly faults: Fault[] = [];
  /** When each router's HELLOs went on the air. */
  readonly helloTimesMs = new Map<Address, number[]>();
  /** The NMS's log, from level `error` up. */
  readonly errors: string[] = [];
  readonly #sockets: { readonly polls: DatagramSocket; readonly notifications: DatagramSocket };
  /** How many faults hold each thing down, since they may overlap. */
  readonly #holds = new Map<string, number>();
  #running: RunningNms | undefined;
  #rounds = 0;

  constructor(plan: Plan) {
    const { seed, days, logOctets } = plan;
    const visitors = Array.from({ length: days * ROUNDS_PER_DAY }, (_, round) => script.visitorsOf(round)).flat();
    const visits = visitors.flatMap((visitor) => script.HOSTS.map((host) => `${host}-${visitor}:0.02`));
    const notify = [{ endpoint: { address: at(1), port: 162 }, credentials: CREDENTIALS, type: 'inform' as const }];
    const topology = meshOf([script.LINKS, ...visits].join(' '));
    this.plan = plan;
    this.mesh = new AgentMesh({
      ...{ topology, seed, notify, logOctets },
      clock: this.meshClock,
      home: at(1),
      credentials: CREDENTIALS,
    });
    this.#sockets = { polls: this.mesh.bind(at(1), 50_161), notifications: this.mesh.bind(at(1), 162) };
    for (const visitor of visitors) this.#setVisitor(visitor, false);
    for (const resident of script.RESIDENTS) this.#startRouter(resident);
    for (const address of this.mesh.addresses) this.helloTimesMs.set(address, []);
    this.mesh.medium.tap.on((octets, source) => {
      const { frames } = decodePacket(octets) as Packet;
      for (const { type } of frames) if (type === HELLO) this.helloTimesMs.get(source)?.push(this.clock.now());
    });
  }

  async playRound(): Promise<void> {
    const { seed, pace, restarts, repeats } = this.plan;
    const number = this.#rounds++;
    const startMs = number * ROUND_MS;
    const likeRound = repeats ? number % ROUNDS_PER_DAY : number;
    const restartsNms = number < restarts;
    const faults = script.planRound({ number, likeRound, pace, restartsNms }, seededRandom(seed, `round ${likeRound}`));
    this.faults.push(...faults);
    const steps: [atMs: number, act: () => unknown][] = faults.flatMap((fault) => [
      [fault.fromMs, () => this.#hold(fault, +1)],
      [fault.toMs, () => this.#hold(fault, -1)],
    ]);
    // The NMS's own schedule follows the real clock. As there, polls go on meanwhile.
    for (let atMs = startMs + UPKEEP_MINUTE * MINUTE; atMs < startMs + ROUND_MS; atMs += HOUR) {
      steps.push([atMs, () => void this.#running?.nms.upkeep()]);
    }
    steps.push([startMs + ROUND_MS, () => {}]);
    if (number === 0) await this.#startNms();
    for (const [atMs, act] of steps.sort(([a], [b]) => a - b)) {
      await this.clock.runForAsync(atMs - this.clock.now(), 10);
      await act();
    }
  }

  /** Undefined for what the NMS does not know. */
  async get<T>(route: string): Promise<T | undefined> {
    const { app } = (this.#running as RunningNms).nms;
    const reply = await app.inject({ url: `/api/v1${route}`, headers: { authorization: `Bearer ${TOKEN}` } });
    if (reply.statusCode !== 200 && reply.statusCode !== 404) throw new Error(`${route}: ${reply.body}`);
    return reply.statusCode === 200 ? reply.json<T>() : undefined;
  }

  async close(): Promise<void> {
    await this.#stopNms();
    this.mesh.close();
    rmSync(this.dataDir, { recursive: true, force: true });
  }

  async #hold(fault: Fault, step: number): Promise<void> {
    const key = `${fault.kind} ${'link' in fault ? fault.link : 'router' in fault ? fault.router : ''}`;
    const holds = (this.#holds.get(key) ?? 0) + step;
    if (holds > 0) this.#holds.set(key, holds);
    else this.#holds.delete(key);
    switch (fault.kind) {
      case 'cut':
        return this.mesh.setLink(at(fault.link[0]), at(fault.link[1]), holds > 0 ? 'down' : 'up');
      case 'loss':
        return this.#setLoss(fault.link, holds > 0 ? fault.loss : undefined);
      case 'off':
        return holds > 0 ? this.mesh.stop(at(fault.router)) : this.#startRouter(fault.router);
      case 'visit':
        return this.#setVisitor(fault.router, holds > 0);
      case 'nms-off':
        return holds > 0 ? this.#stopNms() : this.#startNms();
    }
  }

  #setLoss([a, b]: readonly [number, number], loss: number | undefined): void {
    const usual = this.mesh.topology.links.find((link) => link.a === `${a}` && link.b === `${b}`)?.lossAToB ?? 0;
    this.mesh.medium.channel(at(a), at(b)).loss = loss ?? usual;
    this.mesh.medium.channel(at(b), at(a)).loss = loss ?? usual;
  }

  #setVisitor(visitor: number, isHere: boolean): void {
    for (const host of script.HOSTS) this.mesh.medium.setLink(at(host), at(visitor), isHere ? 'up' : 'down');
    if (isHere) this.#startRouter(visitor);
    else this.mesh.stop(at(visitor));
  }

  #startRouter(router: number): void {
    const { pace } = this.plan;
    const parameters = { allInterfaces: { helloIntervalMs: 2000 * pace }, router: { tcIntervalMs: 5000 * pace } };
    this.mesh.start(at(router));
    this.mesh.agent(at(router)).configure({ parameters });
  }

  async #startNms(): Promise<void> {
    const { pollIntervalMs, retention } = this.plan;
    const where = { dataDir: this.dataDir, seeds: [at(1)], meshPrefixes: [Address.parse('10.0.0.0/16')] };
    const nms = await createNms({
      clock: this.nmsClock,
      sockets: { ipv4: this.#sockets.polls },
      notificationSockets: [this.#sockets.notifications],
      logger: pino({ level: 'error' }, { write: (line) => this.errors.push(line) }),
      settings: {
        ...where,
        token: TOKEN,
        snmp: CREDENTIALS,
        pollIntervalMs,
        calmPollIntervalMs: 3 * pollIntervalMs,
        retention,
      },
    });
    this.#running = new RunningNms(nms);
    nms.start();
  }

  async #stopNms(): Promise<void> {
    await this.#running?.nms.stop();
    this.#running = undefined;
  }
}
