/**
 * Changes and advice. request.ts drafts a change, rollouts.ts takes it through its stages, sender.ts puts it on a
 * router as a trial, and judge.ts ends the trial. All that is under way is in the store, so a restart picks it up.
 */
import { Advisor } from '../advice/advisor.ts';
import type { Context } from '../context.ts';
import type { ChangePreview } from '../http/api.ts';
import type { Mesh } from '../mesh.ts';
import type { Part } from '../part.ts';
import { Turns } from './jobs.ts';
import { Judge, type Tools } from './judge.ts';
import { Ledger } from './ledger.ts';
import { previewChange } from './preview.ts';
import type { Draft } from './request.ts';
import { Rollouts } from './rollouts.ts';
import { Snapshots } from './snapshots.ts';
import { Witnesses } from './witnesses.ts';

export interface ChangesPart extends Part {
  readonly rollouts: Rollouts;
  readonly snapshots: Snapshots;
  readonly advisor: Advisor;
  preview(draft: Draft): Promise<ChangePreview>;
}

export function createChanges(context: Context, { contacts }: Mesh): ChangesPart {
  const snapshots = new Snapshots(context, contacts);
  const witnesses = new Witnesses(context, contacts);
  const tools: Tools = { ...context, contacts, snapshots, witnesses, ledger: new Ledger(context), turns: new Turns() };
  const rollouts = new Rollouts(tools, new Judge(tools));
  const advisor = new Advisor(context, snapshots);
  return {
    advisor,
    rollouts,
    snapshots,
    preview: (draft) => previewChange(tools, draft),
    start: () => rollouts.resume(),
    async stop() {
      await Promise.all([rollouts.stop(), advisor.idle()]);
    },
    // The log is small, and a change may be reverted years later.
    prune: () => [],
  };
}
