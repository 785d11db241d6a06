import { describeDuration } from '../../core/duration.ts';
import type { Layout } from '../../lab/study/field.ts';

const BAR_CELLS = 24;

/** Roughly in proportion to a run's CPU time. */
export function effortOf({ routers, speed }: Layout): number {
  return routers ** 2 * (speed > 0 ? 2 : 1);
}

/** One line that is drawn again on a terminal, and elsewhere a line for each run. */
export class Progress {
  readonly #stream: NodeJS.WriteStream;
  readonly #runs: number;
  readonly #effort: number;
  readonly #startMs = performance.now();
  #runsDone = 0;
  #effortDone = 0;

  constructor(stream: NodeJS.WriteStream, tasks: readonly Layout[]) {
    this.#stream = stream;
    this.#runs = tasks.length;
    this.#effort = tasks.reduce((sum, task) => sum + effortOf(task), 0);
    if (stream.isTTY) this.#draw();
  }

  add(run: Layout): void {
    this.#runsDone++;
    this.#effortDone += effortOf(run);
    this.#draw();
  }

  end(): void {
    if (this.#stream.isTTY) this.#stream.write('\n');
  }

  #draw(): void {
    const share = this.#effortDone / this.#effort;
    const leftMs = ((performance.now() - this.#startMs) * (1 - share)) / share;
    const left = share > 0 && share < 1 ? `, about ${describeDuration(leftMs)} left` : '';
    const text = `${this.#runsDone} of ${this.#runs} runs${left}`;
    const bar = '#'.repeat(Math.floor(share * BAR_CELLS)).padEnd(BAR_CELLS, '.');
    this.#stream.write(this.#stream.isTTY ? `\r[${bar}] ${text}\x1b[K` : `${text}\n`);
  }
}
