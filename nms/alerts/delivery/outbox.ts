/** Sends what is queued: in order and one at a time for each channel, and never in the way of a poll. */
import { Alarm } from '../../../core/clock.ts';
import type { Context } from '../../context.ts';
import type { ChannelSettings } from '../../store/alerts/channels.ts';
import type { Letter, Progress } from '../../store/alerts/outbox.ts';
import type { Channels } from './channels.ts';
import { mail } from './email.ts';
import { type Notice, Undelivered } from './notice.ts';
import { post } from './webhook.ts';

export const MOST_WAITING = 200;
const FIRST_RETRY_MS = 5000;
const LONGEST_RETRY_MS = 15 * 60_000;
const GIVE_UP_AFTER_MS = 3 * 86_400_000;
const ATTEMPTS_IF_FINAL = 3;

/** In real time, as the servers are. */
const TIMEOUT_MS = 20_000;

export class Outbox {
  readonly #context: Context;
  readonly #channels: Channels;
  readonly #alarm: Alarm;
  readonly #sending = new Map<string, Promise<void>>();
  readonly #attempts = new Set<AbortController>();
  /** What could not be stored, by letter. Without it, a full disk would send one letter over and over. */
  readonly #unstored = new Map<number, Progress>();
  #isRunning = false;

  constructor(context: Context, channels: Channels) {
    this.#context = context;
    this.#channels = channels;
    this.#alarm = new Alarm(context.clock, () => this.#sendDue());
  }

  start(): void {
    const { store, clock } = this.#context;
    this.#isRunning = true;
    for (const name of store.outbox.waitingChannels()) {
      if (this.#channels.named(name)) store.outbox.hasten(name, clock.wallTime());
      else this.discard(name);
    }
    this.#wake();
  }

  /** A letter that is under way stays queued. */
  async stop(): Promise<void> {
    this.#isRunning = false;
    this.#alarm.cancel();
    for (const attempt of this.#attempts) attempt.abort();
    await Promise.all(this.#sending.values());
  }

  add(channel: string, alertId: number, notice: Notice): void {
    const { store, clock, logger } = this.#context;
    const nowMs = clock.wallTime();
    store.outbox.add({ channel, alertId, event: notice.event, json: JSON.stringify(notice), queuedMs: nowMs });
    const dropped = store.outbox.trim(channel, MOST_WAITING, nowMs, 'It made way for newer messages.');
    if (dropped > 0) logger.warn({ channel }, "a channel's outbox is full, so its oldest message was dropped");
    this.#wake();
  }

  /** For when there is reason to think that the channel works again. */
  retry(channel: string): void {
    this.#context.store.outbox.hasten(channel, this.#context.clock.wallTime());
    this.#wake();
  }

  discard(channel: string): void {
    this.#context.store.outbox.trim(channel, 0, this.#context.clock.wallTime(), 'Its channel was removed.');
  }

  /** One attempt, past the queue. Gives why it failed, if it did. */
  async attempt(channel: ChannelSettings, notice: Notice): Promise<Undelivered | undefined> {
    const attempt = new AbortController();
    const { signal } = attempt;
    const timeout = setTimeout(() => attempt.abort(), TIMEOUT_MS);
    const aborted = new Promise((_, reject) => signal.addEventListener('abort', reject));
    this.#attempts.add(attempt);
    try {
      await Promise.race([aborted, (channel.type === 'email' ? mail : post)(channel, notice, signal)]);
      return undefined;
    } catch (error) {
      if (signal.aborted) return new Undelivered('The server did not answer in time.');
      return error instanceof Undelivered ? error : new Undelivered('The message could not be made.', true);
    } finally {
      clearTimeout(timeout);
      this.#attempts.delete(attempt);
    }
  }

  #wake(delayMs = 0): void {
    if (this.#isRunning) this.#alarm.noLaterThan(this.#context.clock.now() + delayMs);
  }

  #sendDue(): void {
    const { store, clock, logger } = this.#context;
    try {
      for (const [id, progress] of this.#unstored) {
        store.outbox.setProgress(id, progress);
        this.#unstored.delete(id);
      }
      for (const channel of this.#channels.all()) {
        const isFree = channel.enabled !== false && !this.#sending.has(channel.name);
        const letter = isFree ? store.outbox.firstWaiting(channel.name) : undefined;
        if (!letter) continue;
        const waitMs = letter.atMs - clock.wallTime();
        // A wait beyond the longest means that the clock was set back.
        if (waitMs > 0 && waitMs <= LONGEST_RETRY_MS) this.#wake(waitMs);
        else this.#sending.set(channel.name, this.#send(channel, letter));
      }
    } catch (error) {
      logger.error({ err: error }, 'cannot use the outbox');
      this.#wake(LONGEST_RETRY_MS / 15);
    }
  }

  async #send(channel: ChannelSettings, letter: Letter): Promise<void> {
    const { store, clock, logger } = this.#context;
    const failure = await this.attempt(channel, JSON.parse(letter.json));
    this.#sending.delete(channel.name);
    if (failure && !this.#isRunning) return;
    const progress = progressOf(letter, failure, clock.wallTime());
    if (failure && (progress.attempts === 1 || progress.state === 'failed')) {
      const what = progress.state === 'failed' ? 'a message was given up' : 'a message will be tried again';
      logger.warn({ channel: channel.name, alert: letter.alertId, problem: failure.message }, what);
    }
    try {
      store.outbox.setProgress(letter.id, progress);
    } catch {
      this.#unstored.set(letter.id, progress);
    }
    this.#wake();
  }
}

function progressOf(letter: Letter, failure: Undelivered | undefined, nowMs: number): Progress {
  const attempts = letter.attempts + 1;
  if (!failure) return { state: 'sent', attempts, atMs: nowMs, problem: null };
  const problem = failure.message;
  if ((failure.isFinal && attempts >= ATTEMPTS_IF_FINAL) || nowMs - letter.queuedMs >= GIVE_UP_AFTER_MS) {
    return { state: 'failed', attempts, atMs: nowMs, problem };
  }
  const waitMs = Math.min(LONGEST_RETRY_MS, Math.max(failure.retryAfterMs, FIRST_RETRY_MS * 2 ** letter.attempts));
  return { state: 'waiting', attempts, atMs: nowMs + waitMs, problem };
}
