import { type ChildProcess, spawn } from 'node:child_process';
import { Alarm, type Clock } from '../../../core/clock.ts';
import { messageOf } from '../../../core/errors.ts';
import { Signal } from '../../../core/signal.ts';
import type { Log } from '../log.ts';
import { IP_ENVIRONMENT } from './ip.ts';

const RESTART_MS = 1000;
/** `ip` does not say when it has begun to listen. */
const SUBSCRIBED_MS = 500;
const AUDIT_MS = 30_000;

/** Follows the kernel's announcements through one lasting `ip monitor`. */
export class KernelMonitor {
  /** A link or an address has changed, or an announcement may have been missed. */
  readonly devicesChanged = new Signal();
  /** As `ip route` prints it. */
  readonly routeChanged = new Signal<[line: string, isDeleted: boolean]>();
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #restart: Alarm;
  readonly #audit: Alarm;
  #child: ChildProcess | undefined;

  constructor(clock: Clock, log: Log) {
    this.#clock = clock;
    this.#log = log;
    this.#restart = new Alarm(clock, () => this.start());
    this.#audit = new Alarm(clock, () => {
      this.#audit.set(clock.now() + AUDIT_MS);
      this.devicesChanged.emit();
    });
  }

  start(): void {
    this.#audit.noLaterThan(this.#clock.now() + SUBSCRIBED_MS);
    try {
      this.#child = this.#spawn();
    } catch (error) {
      this.#startAgain(messageOf(error));
    }
  }

  stop(): void {
    this.#restart.cancel();
    this.#audit.cancel();
    this.#child?.kill('SIGKILL');
    this.#child = undefined;
  }

  #spawn(): ChildProcess {
    const args = ['-Numeric', '-oneline', 'monitor', 'label', 'link', 'address', 'route'];
    const child: ChildProcess = spawn('ip', args, { env: IP_ENVIRONMENT, stdio: ['ignore', 'pipe', 'pipe'] });
    const onEnd = (cause: string): void => {
      if (this.#child === child) this.#startAgain(cause);
    };
    child.on('error', (error) => onEnd(error.message));
    child.on('exit', (code, signal) => onEnd(signal ?? `exit status ${code}`));
    let unfinished = '';
    child.stdout?.setEncoding('utf8').on('data', (text: string) => {
      const lines = (unfinished + text).split('\n');
      unfinished = lines.pop() ?? '';
      for (const line of lines) this.#announce(line);
    });
    // That is where it reports that the kernel's queue has overflowed.
    child.stderr?.on('data', () => this.devicesChanged.emit());
    return child;
  }

  #announce(line: string): void {
    const [, deleted, route] = /^\[ROUTE\](Deleted )?(.*)/.exec(line) ?? [];
    if (route === undefined) this.devicesChanged.emit();
    else this.routeChanged.emit(route, deleted !== undefined);
  }

  #startAgain(cause: string): void {
    this.#child = undefined;
    this.#log.remind('warn', 'ip monitor ended, and is started again', { cause });
    this.#restart.set(this.#clock.now() + RESTART_MS);
  }
}
