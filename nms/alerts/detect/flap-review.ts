/** One look at some links and routers: what flaps among them, and whose fault that is. It is thrown away afterwards. */
import type { AlertRecord, Finding } from '../../store/alerts/alerts.ts';
import type { LinkRecord } from '../../store/mesh/links.ts';
import type { Outage } from '../../store/mesh/outages.ts';
import type { RouterRecord } from '../../store/mesh/routers.ts';
import { clearTimeMs, memoryMs, replay } from '../flap-score.ts';
import { otherEnd } from '../graph.ts';
import { howOften, linkEvidence, routerEvidence } from '../wording.ts';
import { blame, type Suspect } from './blame.ts';
import type { Tools } from './tools.ts';

type Run = Pick<Finding, 'sinceMs' | 'occurrences' | 'latestMs'>;

interface Instability {
  /** Undefined once it is over. The losses are still the router's then. */
  readonly finding: Finding | undefined;
  readonly losses: ReadonlySet<Outage>;
}

export class FlapReview {
  readonly #tools: Tools;
  readonly #horizonMs: number;
  readonly #losses = new Map<number, Outage[]>();
  readonly #instabilities = new Map<number, Instability | undefined>();

  constructor(tools: Tools) {
    this.#tools = tools;
    this.#horizonMs = tools.clock.wallTime() - memoryMs(tools.settings.flap);
  }

  linksOf(routerId: number): LinkRecord[] {
    const { sightings, links } = this.#tools.store;
    return sightings.peersOf(routerId).flatMap((peerId) => links.between(routerId, peerId) ?? []);
  }

  /** Those that are scored: the recent ones, outside maintenance. */
  lossesOf({ id, aId, bId }: LinkRecord): Outage[] {
    const { store, maintenance } = this.#tools;
    const losses =
      this.#losses.get(id) ??
      store.clues
        .lossesOf(id, this.#horizonMs)
        .filter(({ lostMs }) => !maintenance.covers(aId, lostMs) && !maintenance.covers(bId, lostMs));
    this.#losses.set(id, losses);
    return losses;
  }

  /** Whether it would have flapped if no end were to blame. */
  looksFlapping(link: LinkRecord): boolean {
    return replay(timesOf(this.lossesOf(link)), this.#tools.settings.flap).hasFlapped;
  }

  /** Without the losses that an unstable end has caused. */
  ownLossTimes(link: LinkRecord): number[] {
    const losses = this.lossesOf(link);
    const blamed = [link.aId, link.bId].flatMap((id) => this.#instabilities.get(id)?.losses ?? []);
    return timesOf(losses.filter((loss) => !blamed.some((set) => set.has(loss))));
  }

  /** To be called after `judgeRouter` for its ends. */
  judgeLink(link: LinkRecord, open: AlertRecord | undefined): Finding | undefined {
    const run = this.#runOf(this.ownLossTimes(link), open);
    if (!run) return undefined;
    const [a, b] = [this.#router(link.aId), this.#router(link.bId)];
    return {
      ...run,
      kind: 'neighbor-flapping',
      subjectId: link.id,
      routerIds: [a.id, b.id],
      summary: `The link between ${a.name} and ${b.name} dropped ${describe(run)}.`,
      evidence: [linkEvidence(a, b)],
    };
  }

  judgeRouter(id: number, open: AlertRecord | undefined): Finding | undefined {
    if (!this.#instabilities.has(id)) this.#instabilities.set(id, this.#instabilityOf(id, open));
    return this.#instabilities.get(id)?.finding;
  }

  #instabilityOf(id: number, open: AlertRecord | undefined): Instability | undefined {
    const router = this.#tools.store.routers.byId(id);
    if (!router) return undefined;
    const suspect = this.#suspect(router);
    const { dropTimesMs, losses } = blame(suspect);
    const run = this.#runOf(dropTimesMs, open);
    if (!run)
      return replay(dropTimesMs, this.#tools.settings.flap).hasFlapped ? { finding: undefined, losses } : undefined;
    const links = suspect.spokes.map(({ link }) => linkEvidence(router, this.#router(otherEnd(link, id))));
    const finding: Finding = {
      ...run,
      kind: 'unstable-router',
      subjectId: id,
      routerIds: [id],
      summary: describeRouter(router.name, suspect, run),
      evidence: [routerEvidence(router), ...links],
    };
    return { finding, losses };
  }

  #suspect({ id, lastPollMs }: RouterRecord): Suspect {
    const { store, maintenance } = this.#tools;
    return {
      heardMs: lastPollMs ?? 0,
      restarts: store.clues
        .restartsOf(id, this.#horizonMs)
        .filter(({ startedMs }) => !maintenance.covers(id, startedMs)),
      spokes: this.linksOf(id).map((link) => ({
        link,
        losses: this.lossesOf(link),
        heardMs: this.#router(otherEnd(link, id)).lastPollMs ?? 0,
      })),
    };
  }

  #runOf(timesMs: readonly number[], open: AlertRecord | undefined): Run | undefined {
    const { settings, clock } = this.#tools;
    const result = replay(timesMs, settings.flap);
    const { runStartMs, scoredMs: latestMs } = result;
    if (clearTimeMs(result, settings.flap) <= clock.wallTime() || result.score < settings.flap.clearBelow) {
      return undefined;
    }
    if (open && open.sinceMs < this.#horizonMs) {
      // It began too long ago to be replayed, so the alert's own count goes on.
      const occurrences = open.occurrences + timesMs.filter((timeMs) => timeMs > open.latestMs).length;
      return { sinceMs: open.sinceMs, occurrences, latestMs: Math.max(latestMs, open.latestMs) };
    }
    const occurrences = timesMs.filter((timeMs) => timeMs >= runStartMs).length;
    return result.flapping ? { sinceMs: runStartMs, occurrences, latestMs } : undefined;
  }

  #router(id: number): RouterRecord {
    return this.#tools.store.routers.byId(id) as RouterRecord;
  }
}

function timesOf(losses: readonly Outage[]): number[] {
  return losses.map(({ lostMs }) => lostMs);
}

function describe({ occurrences, sinceMs, latestMs }: Run): string {
  return howOften(occurrences, latestMs - sinceMs);
}

function describeRouter(name: string, { restarts, heardMs }: Suspect, run: Run): string {
  const told = restarts.reduce((sum, { startedMs, count }) => sum + (startedMs >= run.sinceMs ? count : 0), 0);
  if (told > 1) return `${name} is in a reboot loop: it went down ${describe(run)}.`;
  const verdict = told === 0 && heardMs >= run.latestMs ? 'It did not restart.' : 'It may be in a reboot loop.';
  return `${name} lost all of its links ${describe(run)}. ${verdict}`;
}
