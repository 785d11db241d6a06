/** One run: the thesis's managers and the NMS, all on one mesh. */
import { HOME } from '../../lab/study/field.ts';
import { startRun } from '../../lab/study/run.ts';
import { Settling } from '../../lab/study/settling.ts';
import { informsTo } from '../../lab/study/variants.ts';
import { type Run, steadyWindow, type Task } from './results.ts';

export async function measure(task: Task): Promise<Run> {
  const { routers, speed, seed, durationMs } = task;
  // Loading the NMS takes longer than a small run does.
  const nms = task.nms ? await import('./watch.ts') : undefined;
  const { clock, mesh, findings } = startRun({ ...task, notify: nms && informsTo(HOME) });
  const phases = (await nms?.watch(mesh, new Settling(clock), steadyWindow(speed))) ?? [];
  clock.runUntil(durationMs);
  return { routers, speed, seed, ...(await findings), phases };
}
