/** `neighbor-flapping` and `unstable-router`: the flap score, charged to the link or to the router that is at fault. */
import type { Restart } from '../../events.ts';
import type { AlertRecord, Finding } from '../../store/alerts/alerts.ts';
import type { LinkRecord } from '../../store/mesh/links.ts';
import { clearTimeMs, replay, scoreAt } from '../flap-score.ts';
import { otherEnd } from '../graph.ts';
import { FlapReview } from './flap-review.ts';
import type { Tools } from './tools.ts';

const LINK = 'neighbor-flapping';
const ROUTER = 'unstable-router';

/** How long a new alert on a link waits for the neighbors that could show one of its ends to be the cause. */
const HEARING_MS = 2500;

/** A count of boots can jump, as when an agent's state is restored. A few dozen already hold the score at its cap. */
const MOST_RESTARTS = 1000;

interface Verdict {
  readonly open: AlertRecord | undefined;
  readonly finding: Finding | undefined;
}

export class FlapDetector {
  readonly #tools: Tools;
  readonly #linkIds = new Set<number>();
  readonly #routerIds = new Set<number>();
  /** By link: until when it waits. */
  readonly #hearings = new Map<number, number>();

  constructor(tools: Tools) {
    this.#tools = tools;
  }

  /** When `review` must run, if no poll comes first. */
  get dueMs(): number {
    return Math.min(...this.#hearings.values());
  }

  noteOutages(link: LinkRecord): void {
    this.#linkIds.add(link.id);
  }

  noteRestart(routerId: number, { atMs, lastSeenMs, count, replaced }: Restart): void {
    const span = {
      earliestMs: Math.round(Math.min(lastSeenMs, atMs)),
      startedMs: Math.round(atMs),
      count: replaced ? 1 : Math.min(count, MOST_RESTARTS),
    };
    this.#tools.store.clues.addRestarts(routerId, span);
    this.#routerIds.add(routerId);
  }

  /** For when the rules have changed, or a review may have been cut short. */
  noteAll(): void {
    const { store, clock, settings } = this.#tools;
    for (const link of store.links.all()) {
      if (scoreAt(link, clock.wallTime(), settings.flap) >= 1) this.#linkIds.add(link.id);
    }
  }

  /** Clears the links' alerts whose scores have decayed, each at the time when it did, and looks at routers' again. */
  sweep(): void {
    const { store, clock, settings, book } = this.#tools;
    for (const alert of store.alerts.allOpen(LINK)) {
      const link = store.links.byId(alert.subjectId);
      const atMs = link ? clearTimeMs(link, settings.flap) : clock.wallTime();
      if (atMs <= clock.wallTime()) book.clear(alert, { atMs });
    }
    for (const { subjectId } of store.alerts.allOpen(ROUTER)) this.#routerIds.add(subjectId);
    this.review();
  }

  /** Judges what has been noted. Both ends' news of one poll must be stored by now. */
  review(): void {
    const { store } = this.#tools;
    const linkIds = [...this.#linkIds, ...this.#hearings.keys()];
    const routerIds = new Set(this.#routerIds);
    if (linkIds.length + routerIds.size === 0) return;
    const hearings = new Map(this.#hearings);
    for (const noted of [this.#linkIds, this.#routerIds, this.#hearings]) noted.clear();

    const review = new FlapReview(this.#tools);
    const links = new Map(linkIds.flatMap((id) => store.links.byId(id) ?? []).map((link) => [link.id, link]));
    const verdicts: Verdict[] = [];
    const judged = new Set<number>();
    const judgeRouter = (id: number): void => {
      if (judged.has(id)) return;
      judged.add(id);
      const open = store.alerts.findOpen(ROUTER, id);
      const finding = review.judgeRouter(id, open);
      verdicts.push({ open, finding });
      if (open || finding) for (const link of review.linksOf(id)) links.set(link.id, link);
    };
    routerIds.forEach(judgeRouter);
    for (const link of links.values()) {
      const looksFlapping = review.looksFlapping(link);
      for (const id of [link.aId, link.bId]) if (looksFlapping || store.alerts.findOpen(ROUTER, id)) judgeRouter(id);
    }
    for (const link of links.values()) verdicts.push(this.#judgeLink(review, link, hearings.get(link.id)));
    this.#record(verdicts);
  }

  #judgeLink(review: FlapReview, link: LinkRecord, hearingEndMs: number | undefined): Verdict {
    const { store, settings, clock } = this.#tools;
    const lossTimesMs = review.ownLossTimes(link);
    const { score, scoredMs } = replay(lossTimesMs, settings.flap);
    if (score !== link.score || scoredMs !== link.scoredMs) store.links.setScore(link.id, score, scoredMs);
    const open = store.alerts.findOpen(LINK, link.id);
    const finding = review.judgeLink(link, open);
    if (open || !finding || clock.now() >= (hearingEndMs ?? Infinity)) return { open, finding };

    const witnesses = [link.aId, link.bId].flatMap((id) => this.#unheard(review, link, id, lossTimesMs.at(-2) ?? 0));
    if (witnesses.length === 0) return { open, finding };
    if (hearingEndMs === undefined) for (const id of witnesses) this.#tools.pollSoon(id);
    this.#hearings.set(link.id, hearingEndMs ?? clock.now() + HEARING_MS);
    return { open, finding: undefined };
  }

  /** An end and its other neighbors, if it has some and none of them all has answered since `sinceMs`. */
  #unheard(review: FlapReview, link: LinkRecord, endId: number, sinceMs: number): number[] {
    const others = review.linksOf(endId).filter(({ id, state }) => id !== link.id && state === 'up');
    const witnesses = [endId, ...others.map((other) => otherEnd(other, endId))]
      .flatMap((id) => this.#tools.store.routers.byId(id) ?? [])
      .filter(({ state }) => state === 'up');
    const isOpen = others.length > 0 && witnesses.every(({ lastPollMs }) => (lastPollMs ?? 0) < sinceMs);
    return isOpen ? witnesses.map(({ id }) => id) : [];
  }

  /** When the blame moves between a router and its links, the alert moves with it. */
  #record(verdicts: readonly Verdict[]): void {
    const { book } = this.#tools;
    const unfounded = new Set(verdicts.flatMap(({ open, finding }) => (open && !finding ? open : [])));
    for (const { open, finding } of verdicts) {
      if (!finding) continue;
      const heirs = [...unfounded].filter(
        (alert) => alert.kind !== finding.kind && book.routerIdsOf(alert).some((id) => finding.routerIds.includes(id)),
      );
      for (const alert of heirs) unfounded.delete(alert);
      book.record(finding, [...(open ? [open] : []), ...heirs.toSorted((a, b) => a.id - b.id)]);
    }
    for (const alert of unfounded) book.clear(alert);
  }
}
