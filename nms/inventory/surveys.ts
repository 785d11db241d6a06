import type { Observation, Visit } from '../collect/observation.ts';
import type { Context } from '../context.ts';
import { Discovery, type Findings } from './discovery.ts';
import type { Inventory } from './inventory.ts';
import type { LinkTracker } from './link-tracker.ts';
import { Presence } from './presence.ts';
import { Withdrawals } from './withdrawals.ts';

/** A survey walks tables as large as the mesh, so their number needs a bound. */
const MOST_DEPUTIES = 16;

/** A router is often found before a seed has a route to it. */
const LEAST_UNSEEN_MS = 10_000;

/**
 * Decides whose topology tables are read, and draws the conclusions. The seeds' are. So are those of a deputy: a router
 * that answers although no other surveyor can reach it, because a seed is down or the mesh has split.
 */
export class Surveys {
  readonly #context: Context;
  readonly #inventory: Inventory;
  readonly #discovery: Discovery;
  readonly #withdrawals: Withdrawals;
  readonly #presence: Presence;
  readonly #sights = new Map<number, Findings['distances']>();
  /** The longest-serving first. */
  readonly #deputies = new Set<number>();
  readonly #unseenSinceMs = new Map<number, number>();

  constructor(context: Context, inventory: Inventory, links: LinkTracker) {
    this.#context = context;
    this.#inventory = inventory;
    this.#discovery = new Discovery(context, inventory, links);
    this.#withdrawals = new Withdrawals(context, links);
    this.#presence = new Presence(context, links);
    inventory.removed.on((id) => {
      for (const known of [this.#sights, this.#deputies, this.#unseenSinceMs]) known.delete(id);
      this.#withdrawals.forget(id);
    });
  }

  start(): void {
    for (const id of this.#context.store.sightings.surveyors()) if (!this.#inventory.isSeed(id)) this.#deputies.add(id);
    this.#presence.start();
  }

  wantedOf(id: number): Visit<unknown>['survey'] {
    if (!this.#deputies.has(id) && !this.#inventory.isSeed(id)) return 'never';
    return !this.#sights.has(id) || this.verdictMs(id) <= this.#context.clock.wallTime() ? 'now' : 'if-changed';
  }

  /** The wall time from which this surveyor's next survey would settle a doubt. */
  verdictMs(id: number): number {
    return Math.min(this.#withdrawals.verdictMs(id), this.#presence.verdictMs);
  }

  /** After every poll, once the router's own links are recorded. */
  record(id: number, { survey, previousMs, atMs }: Observation): void {
    if (survey) {
      const nowMs = this.#context.clock.wallTime();
      const { topologyFamilies } = this.#context.settings;
      const links = survey.links.filter(({ from }) => topologyFamilies.some((family) => family === from.family));
      const findings = this.#discovery.record(id, { ...survey, links });
      this.#sights.set(id, findings.distances);
      this.#withdrawals.judge(id, findings, previousMs, nowMs);
      this.#presence.judge(nowMs);
    }
    if (this.#inventory.isSeed(id)) return;
    if (this.#isSeenBySenior(id)) this.#relieve(id);
    else if (!this.#deputies.has(id)) this.#consider(id, atMs);
  }

  #isSeenBySenior(id: number): boolean {
    const deputies = [...this.#deputies];
    const juniors = this.#deputies.has(id) ? deputies.slice(deputies.indexOf(id)) : [];
    return [...this.#sights].some(([other, sight]) => sight.has(id) && !juniors.includes(other) && this.#isUp(other));
  }

  #relieve(id: number): void {
    this.#unseenSinceMs.delete(id);
    if (!this.#deputies.delete(id)) return;
    this.#sights.delete(id);
    this.#discovery.forget(id);
    this.#withdrawals.forget(id);
  }

  /** One at a time, since the first may see all the others. */
  #consider(id: number, nowMs: number): void {
    const sinceMs = this.#unseenSinceMs.get(id) ?? nowMs;
    this.#unseenSinceMs.set(id, sinceMs);
    if (nowMs - sinceMs < LEAST_UNSEEN_MS) return;
    const serving = [...this.#deputies].filter((deputy) => this.#isUp(deputy));
    if (serving.length < MOST_DEPUTIES && serving.every((deputy) => this.#sights.has(deputy))) this.#deputies.add(id);
  }

  #isUp(id: number): boolean {
    return this.#context.store.routers.byId(id)?.state === 'up';
  }
}
