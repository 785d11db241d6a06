/** The part that raises alerts: detect/ finds what is wrong, the book keeps it, and delivery/ tells of it. */
import { Alarm } from '../../core/clock.ts';
import type { ExtensionNews } from '../collect/observation.ts';
import type { Context } from '../context.ts';
import type { Mesh } from '../mesh.ts';
import { type Part, ROWS_PER_STEP } from '../part.ts';
import { storageFaultOf } from '../store/database.ts';
import { Book } from './book.ts';
import { Channels } from './delivery/channels.ts';
import { Herald } from './delivery/herald.ts';
import { Outbox } from './delivery/outbox.ts';
import { Consequences } from './detect/consequences.ts';
import { DuplicateDetector } from './detect/duplicates.ts';
import { FlapDetector } from './detect/flapping.ts';
import { reviewRefusals } from './detect/refused.ts';
import { reviewRefusedMessages } from './detect/refused-messages.ts';
import { StallDetector } from './detect/stall.ts';
import type { Tools } from './detect/tools.ts';
import { reviewUnreachable } from './detect/unreachable.ts';
import { UnrestDetector } from './detect/unrest.ts';
import { memoryMs } from './flap-score.ts';
import { Maintenance } from './maintenance/maintenance.ts';

/** Between these, a quarter of the poll interval. */
const SWEEP_INTERVAL_MS = { least: 5000, most: 60_000 };

/** News brings the next sweep forward, but a flood of it must not keep the NMS sweeping. */
const LEAST_PAUSE_MS = 500;

/** In a large mesh, news also waits this many times as long as the last sweep took. */
const PAUSE_PER_SWEEP = 30;

export class AlertsPart implements Part {
  readonly maintenance: Maintenance;
  readonly channels: Channels;
  readonly outbox: Outbox;
  readonly herald: Herald;
  readonly #tools: Tools;
  /** For the kinds that may follow from refused messages or a duplicate address. */
  readonly #lenientTools: Tools;
  readonly #consequences: Consequences;
  readonly #duplicates: DuplicateDetector;
  readonly #flaps: FlapDetector;
  readonly #unrest: UnrestDetector;
  readonly #stall: StallDetector;
  readonly #sweeper: Alarm;
  readonly #silentSinceMs = new Map<number, number>();
  readonly #failing = new Set<string>();
  /** Undefined unless it is running. */
  #sweptMs: number | undefined;
  #pauseMs = LEAST_PAUSE_MS;

  constructor(context: Context, mesh: Mesh) {
    this.maintenance = new Maintenance(context);
    const pollSoon = (id: number): void => mesh.poller.pollSoon(id);
    this.#tools = { ...context, book: new Book(context), maintenance: this.maintenance, pollSoon };
    this.channels = new Channels(context);
    this.outbox = new Outbox(context, this.channels);
    this.herald = new Herald(this.#tools, this.channels, this.outbox);
    this.#consequences = new Consequences(this.#tools);
    const covers = (id: number, atMs: number): boolean =>
      this.maintenance.covers(id, atMs) || this.#consequences.covers(id, atMs);
    this.#lenientTools = { ...this.#tools, maintenance: { covers } };
    this.#duplicates = new DuplicateDetector(this.#tools, this.#consequences);
    this.#flaps = new FlapDetector(this.#lenientTools);
    this.#unrest = new UnrestDetector(this.#lenientTools);
    this.#stall = new StallDetector(this.#tools);
    this.#sweeper = new Alarm(context.clock, () => this.#sweep());
    this.#listen(mesh);
  }

  start(): void {
    this.#stall.start();
    this.#flaps.noteAll();
    this.#try('start the outbox', () => this.outbox.start());
    this.#sweep();
  }

  stop(): Promise<void> {
    this.#sweptMs = undefined;
    this.#sweeper.cancel();
    return this.outbox.stop();
  }

  *prune(): Iterable<void> {
    const { store, clock, settings } = this.#tools;
    const nowMs = clock.wallTime();
    store.clues.pruneRestarts(nowMs - memoryMs(settings.flap));
    store.windows.prune(nowMs - memoryMs(settings.flap));
    store.silences.prune(nowMs);
    while (store.outbox.prune(nowMs - settings.retention.detailMs, ROWS_PER_STEP) > 0) yield;
    while (store.alerts.prune(nowMs - settings.retention.eventsMs, ROWS_PER_STEP) > 0) yield;
  }

  #listen({ poller }: Mesh): void {
    const { events, book } = this.#tools;
    const { activity } = this.#unrest;
    events.outages.on((link) => this.#flaps.noteOutages(link));
    events.restarted.on(({ id }, restart) => {
      this.#flaps.noteRestart(id, restart);
      activity.restart(id, restart.atMs);
    });
    events.answered.on(({ id, state }, { log, extensions, atMs }) => {
      if (extensions) this.#noteTroubles(id, extensions, atMs);
      if (log) activity.addLog(id, log);
      this.#try('score links', () => this.#flaps.review());
      if (this.#sweptMs !== undefined) this.#sweeper.noLaterThan(this.#flaps.dueMs);
      if (state !== 'up') this.#sweepSoon();
    });
    events.silent.on(() => this.#sweepSoon());
    events.removing.on((id) => {
      activity.routers.delete(id);
      this.#sweepSoon();
    });
    poller.polled.on((report) => this.#stall.notePoll(report));
    book.changed.on(() => this.#sweepSoon());
    for (const { changed } of [this.maintenance, this.#consequences]) {
      changed.on(() => {
        this.#flaps.noteAll();
        this.#sweepSoon();
      });
    }
  }

  #noteTroubles(routerId: number, { refusals = [], conflicts }: ExtensionNews, atMs: number): void {
    const { troubles } = this.#tools.store;
    for (const news of refusals) troubles.addRefusals(routerId, news);
    if (conflicts) troubles.setConflicts(routerId, conflicts, atMs);
    if (conflicts || refusals.length > 0) this.#sweepSoon();
  }

  #sweepSoon(): void {
    if (this.#sweptMs !== undefined) this.#sweeper.noLaterThan(this.#sweptMs + this.#pauseMs);
  }

  #sweep(): void {
    const tools = this.#tools;
    this.#sweptMs = tools.clock.now();
    const { least, most } = SWEEP_INTERVAL_MS;
    this.#sweeper.set(this.#sweptMs + Math.min(most, Math.max(least, tools.settings.pollIntervalMs / 4)));
    this.#try('review duplicate addresses', () => this.#duplicates.review());
    this.#try('review refused messages', () => reviewRefusedMessages(tools, this.#consequences));
    this.#try('score links', () => this.#flaps.sweep());
    this.#sweeper.noLaterThan(this.#flaps.dueMs);
    this.#try('review unreachable routers', () => reviewUnreachable(this.#lenientTools, this.#silentSinceMs));
    this.#try('review refusals', () => reviewRefusals(this.#lenientTools));
    this.#try("review the routers' logs", () => this.#unrest.review());
    const isStored = this.#try('review polling', () => this.#stall.review());
    const isQueued = this.#try('queue messages', () => this.herald.review());
    const stall = isStored && isQueued ? undefined : this.#stall.finding();
    if (stall) this.herald.tellDirectly(stall);
    this.#pauseMs = Math.min(least, Math.max(LEAST_PAUSE_MS, PAUSE_PER_SWEEP * (tools.clock.now() - this.#sweptMs)));
  }

  /** A job that fails is undone, is logged once, and holds up no other. Only the disk's fault fails a poll. */
  #try(job: string, work: () => void): boolean {
    const { store } = this.#tools;
    const isInPoll = store.database.inTransaction;
    try {
      store.transaction(work);
      this.#failing.delete(job);
      return true;
    } catch (error) {
      // SQLite may have undone the poll too, and the rest of it, cursor included, would then be stored alone.
      if (isInPoll && (storageFaultOf(error) || !store.database.inTransaction)) throw error;
      if (!this.#failing.has(job)) this.#tools.logger.error({ err: error }, `cannot ${job}`);
      this.#failing.add(job);
      return false;
    }
  }
}

export function createAlerts(context: Context, mesh: Mesh): AlertsPart {
  return new AlertsPart(context, mesh);
}
