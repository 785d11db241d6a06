/** One NMS and one fleet, taken through the phases of nms-scale.ts. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { randomBelow, seededRandom } from '../../core/random.ts';
import type { Ranking, Status } from '../../nms/http/api.ts';
import type { Child } from './calls.ts';
import { DashboardLoad, type Timing } from './dashboard-load.ts';
import { type FleetCalls, startFleet } from './fleet.ts';
import { addressOf } from './fleet-mesh.ts';
import { type NmsProcess, startNms } from './nms-process.ts';

export interface RunPlan {
  readonly routers: number;
  readonly block: number;
  readonly intervalMs: number;
  readonly backlogMs: number;
  readonly steadyMs: number;
  /** Where each phase's CPU profile goes. */
  readonly profileDir: string | undefined;
}

export interface Phase {
  readonly wallMs: number;
  readonly cpuMs: number;
  readonly writtenBytes: number;
  readonly peakBytes: number;
  readonly longestMs: number;
  readonly polls: number;
  readonly latePolls: number;
  readonly timings: readonly Timing[];
}

export interface Outcome {
  readonly phases: Readonly<Record<'discovery' | 'failure' | 'steady' | 'upkeep', Phase>>;
  readonly status: Status;
  readonly hellos: number;
  /** The reports on the whole mesh that are not in the mix, each asked once. */
  readonly reportsMs: Readonly<Record<string, number>>;
}

const DAY_MS = 86_400_000;
const PATIENCE_MS = 600_000;
const REPORTS = ['availability/links?limit=50', 'availability/routers?limit=50', 'regions', 'single-points?limit=50'];

export async function runScale(plan: RunPlan, onDiscovered: () => void): Promise<Outcome> {
  const { routers, block, intervalMs, backlogMs } = plan;
  const fleet = await startFleet({ routers, block, upTimeMs: backlogMs, outageEveryMs: DAY_MS, users: ['nms'] });
  try {
    const nms = await startNms(await fleet.call('port'), {
      seeds: [addressOf(block, 0)],
      meshPrefixes: [`127.${block}.0.0/16`],
      pollInterval: `${intervalMs}ms`,
    });
    return await new Run(plan, fleet, nms).run(onDiscovered).finally(() => nms.stop());
  } finally {
    await fleet.stop();
  }
}

class Run {
  readonly #plan: RunPlan;
  readonly #fleet: Child<FleetCalls>;
  readonly #nms: NmsProcess;
  #load: DashboardLoad | undefined;

  constructor(plan: RunPlan, fleet: Child<FleetCalls>, nms: NmsProcess) {
    this.#plan = plan;
    this.#fleet = fleet;
    this.#nms = nms;
  }

  async run(onDiscovered: () => void): Promise<Outcome> {
    const { routers, block, steadyMs } = this.#plan;
    const dead = Math.floor(routers / 10);
    const discovery = await this.#phase('discovery', () => this.#until('up', routers));
    onDiscovered();
    const random = seededRandom(2);
    const load = new DashboardLoad(this.#nms.url, () => `${addressOf(block, randomBelow(random, routers))}`);
    this.#load = load;
    try {
      await this.#fleet.call('kill', dead);
      const failure = await this.#phase('failure', () => this.#until('unreachable', dead));
      const steady = await this.#phase('steady', () => sleep(steadyMs));
      const upkeep = await this.#phase('upkeep', () => this.#nms.call('upkeep'));
      const reportsMs: Record<string, number> = {};
      for (const report of REPORTS) reportsMs[report] = await load.time(`/reports/${report}`);
      const status = await this.#json<Status>('/status');
      if (status.routers.up !== routers - dead) throw new Error(`${status.routers.up} routers are up at the end`);
      const [error] = this.#nms.errors();
      if (error) throw new Error(`the NMS logged ${error}`);
      return { phases: { discovery, failure, steady, upkeep }, status, hellos: await this.#hellos(), reportsMs };
    } finally {
      load.stop();
    }
  }

  async #phase(name: string, work: () => Promise<unknown>): Promise<Phase> {
    const { profileDir, routers } = this.#plan;
    if (profileDir) await this.#nms.call('startProfile');
    const [before, pollsBefore] = [await this.#nms.call('read'), await this.#polls()];
    this.#load?.take();
    await work();
    const [after, polls] = [await this.#nms.call('read'), await this.#polls()];
    const timings = this.#load?.take() ?? [];
    if (profileDir) await this.#nms.call('saveProfile', join(profileDir, `${routers}-${name}.cpuprofile`));
    process.stderr.write(`${routers} routers: ${name} is over\n`);
    return {
      ...after,
      wallMs: after.atMs - before.atMs,
      cpuMs: after.cpuMs - before.cpuMs,
      writtenBytes: after.writtenBytes - before.writtenBytes,
      polls: polls.all - pollsBefore.all,
      latePolls: polls.late - pollsBefore.late,
      timings,
    };
  }

  async #until(state: keyof Status['routers'], count: number): Promise<void> {
    for (const endMs = performance.now() + PATIENCE_MS; performance.now() < endMs; await sleep(200)) {
      if ((await this.#json<Status>('/status')).routers[state] >= count) return;
    }
    throw new Error(`the NMS never had ${count} routers ${state}`);
  }

  /** The answered ones. A late one began over a second after its turn. */
  async #polls(): Promise<{ all: number; late: number }> {
    const text = await (await this.#nms.get('/metrics')).text();
    const within = (bound: string): number =>
      Number.parseInt(text.split(`meshwarden_poll_lateness_seconds_bucket{le="${bound}"} `)[1] ?? '', 10);
    return { all: within('+Inf'), late: within('+Inf') - within('1') };
  }

  /** Holds the HELLOs in the history against those that the routers have handed over. Polls go on meanwhile. */
  async #hellos(): Promise<number> {
    const least = (await this.#fleet.call('served')).hellos;
    await sleep(3000);
    const { total } = await this.#json<Ranking>('/reports/ranking?measure=periodic-hellos');
    const most = (await this.#fleet.call('served')).hellos;
    if (total < least || total > most) throw new Error(`${total} HELLOs are stored, not ${least} to ${most}`);
    return total;
  }

  async #json<T>(route: string): Promise<T> {
    return (await this.#nms.get(`/api/v1${route}`)).json() as Promise<T>;
  }
}
