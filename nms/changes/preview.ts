import type { ChangePreview, RouterPreview } from '../http/api.ts';
import type { Assignment } from '../store/changes/results.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { explain, mapPooled } from './jobs.ts';
import type { Tools } from './judge.ts';
import { NO_TRIAL, planFor, slowestNeighborMs } from './plan.ts';
import type { Draft } from './request.ts';
import { warningsOn } from './risk.ts';

const FROM_FILE = 'Only the router knows what its file says, so the values shown are those of the formulas.';

export async function previewChange(tools: Tools, { intent, assignments }: Draft): Promise<ChangePreview> {
  const routers = await mapPooled(assignments, (one) => previewRouter(tools, one, intent.allowWithoutTrial));
  const longestMs = new Map<number, number>();
  for (const { stage, trialMs } of routers) longestMs.set(stage, Math.max(longestMs.get(stage) ?? 0, trialMs ?? 0));
  const durationMs = [...longestMs.values()].reduce((sum, ms) => sum + ms, 0);
  return { summary: intent.summary, stages: longestMs.size, durationMs, routers };
}

async function previewRouter(tools: Tools, assignment: Assignment, allowWithoutTrial: boolean): Promise<RouterPreview> {
  const { routerId, stage, orders, state, message } = assignment;
  const router = tools.store.routers.byId(routerId) as RouterRecord;
  const { address, name } = router;
  const blank = { address, name, stage, differences: [], warnings: [], trialMs: null, supportsTrials: false };
  if (state === 'skipped') return { ...blank, problem: message };
  try {
    const snapshot = await tools.snapshots.read(router);
    const plan = planFor(snapshot, orders, {
      allowWithoutTrial,
      slowestNeighborMs: slowestNeighborMs(tools, routerId),
    });
    const doubts = plan.isExact ? [] : [snapshot.trial ? FROM_FILE : NO_TRIAL, plan.conflict ?? []].flat();
    return {
      ...blank,
      problem: plan.problem ?? null,
      differences: plan.differences,
      warnings: [...doubts, ...warningsOn(snapshot.settings, plan.after)],
      trialMs: plan.problem || plan.differences.length === 0 ? null : plan.biteMs,
      supportsTrials: snapshot.trial !== undefined,
    };
  } catch (error) {
    return { ...blank, problem: explain(error) };
  }
}
