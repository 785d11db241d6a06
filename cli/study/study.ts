import { accessSync, constants, existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../core/errors.ts';
import { write } from '../output.ts';
import { FILES } from './files.ts';
import { runAll } from './pool.ts';
import { effortOf, Progress } from './progress.ts';
import type { Plan, Run, Task } from './results.ts';

export interface StudyOptions {
  readonly routers: readonly number[];
  readonly speeds: readonly number[];
  readonly seeds: number;
  readonly firstSeed: number;
  /** In milliseconds. */
  readonly duration: number;
  readonly nms: boolean;
  readonly out: string;
  readonly jobs: number;
  readonly force?: boolean;
}

const INTERRUPTED = 130;

export async function runStudy(options: StudyOptions): Promise<void> {
  const { routers, speeds, nms, out, jobs } = options;
  const seeds = Array.from({ length: options.seeds }, (_, n) => options.firstSeed + n);
  const plan: Plan = { routers, speeds, seeds, durationMs: options.duration, nms };
  prepareFolder(out, options.force ?? false);
  const ending = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => ending.abort());
  process.stderr.on('error', () => {});

  const tasks = tasksOf(plan);
  const progress = new Progress(process.stderr, tasks);
  const runs: Run[] = [];
  try {
    await runAll(tasks, jobs, ending.signal, (run) => {
      runs.push(run);
      progress.add(run);
    });
  } finally {
    progress.end();
    if (ending.signal.aborted) process.exitCode = INTERRUPTED;
    await save(plan, runs, out);
  }
}

/** Seed by seed, so that an interrupted study has whole seeds. The longest runs go first, so the jobs end together. */
function tasksOf({ routers, speeds, seeds, durationMs, nms }: Plan): Task[] {
  return seeds.flatMap((seed) =>
    routers
      .flatMap((count) => speeds.map((speed) => ({ routers: count, speed, seed, durationMs, nms })))
      .sort((one, other) => effortOf(other) - effortOf(one)),
  );
}

/** Before the runs, so that minutes of work do not end in a refusal. */
function prepareFolder(out: string, force: boolean): void {
  if (existsSync(out) && !statSync(out).isDirectory()) throw new InputError(`${out} is a file, not a folder`);
  const taken = Object.keys(FILES).filter((name) => existsSync(join(out, name)));
  if (taken.length > 0 && !force) {
    throw new InputError(`${out} already holds ${taken.join(', ')}; choose another --out, or overwrite with --force`);
  }
  writing(out, () => {
    mkdirSync(out, { recursive: true });
    for (const name of ['', ...taken]) accessSync(join(out, name), constants.W_OK);
  });
}

async function save(plan: Plan, finished: readonly Run[], out: string): Promise<void> {
  const runsPerSeed = plan.routers.length * plan.speeds.length;
  const seeds = plan.seeds.filter((seed) => finished.filter((run) => run.seed === seed).length === runsPerSeed);
  if (seeds.length < plan.seeds.length) {
    await write(
      process.stderr,
      `The study ended early, with ${seeds.length} of ${plan.seeds.length} seeds complete.\n`,
    );
  }
  if (seeds.length === 0) return;
  const runs = finished
    .filter(({ seed }) => seeds.includes(seed))
    .sort((one, other) => one.speed - other.speed || one.routers - other.routers || one.seed - other.seed);
  const lines = Object.entries(FILES).map(([name, render]) => {
    const [path, text] = [join(out, name), render({ ...plan, seeds }, runs)];
    const verb = existsSync(path) ? 'Overwrote' : 'Wrote';
    writing(path, () => writeFileSync(path, text));
    return `${verb} ${path}\n`;
  });
  await write(process.stdout, lines.join(''));
}

function writing(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new InputError(`cannot write to ${path}: ${messageOf(error)}`);
  }
}
