/** MESHWARDEN-MIB's trial: which SETs may begin, join and end one. */
import { meshwardenTrialId, meshwardenTrialState, meshwardenTrialTime } from '../../../mibs/meshwarden/index.ts';
import { SetRefusal } from '../../../snmp/tree/binding.ts';
import type { Context } from '../context.ts';
import type { Trial } from './configuration.ts';

/** What one SET says about the trial. */
export interface TrialRequest {
  id?: number;
  deadlineMs?: number;
  end?: 'confirmed' | 'reverted';
}

export function serveTrial({ tree, clock, configuration, trialOf }: Context): void {
  tree.scalar(meshwardenTrialTime, {
    read() {
      const { trial } = configuration;
      return trial.state === 'running' ? Math.max(0, Math.ceil((trial.deadlineMs - clock.now()) / 1000)) : 0;
    },
    write(seconds, set) {
      if (seconds === 0) throw new SetRefusal('wrongValue');
      trialOf(set).deadlineMs = clock.now() + 1000 * seconds;
    },
  });
  tree.scalar(meshwardenTrialState, {
    read: () => configuration.trial.state,
    write(state, set) {
      if (state !== 'confirmed' && state !== 'reverted') throw new SetRefusal('wrongValue');
      trialOf(set).end = state;
    },
  });
  tree.scalar(meshwardenTrialId, {
    read: () => configuration.trial.id,
    write(id, set) {
      trialOf(set).id = id;
    },
  });
}

export function checkTrialRequest({ id, deadlineMs, end }: TrialRequest, changesSettings: boolean, trial: Trial): void {
  const isRunning = trial.state === 'running';
  if (end) {
    if (id !== undefined && id !== trial.id) throw new SetRefusal('inconsistentValue', meshwardenTrialId);
    const isPossible = (isRunning || trial.state === end) && deadlineMs === undefined && !changesSettings;
    if (!isPossible) throw new SetRefusal('inconsistentValue', meshwardenTrialState);
  } else if (deadlineMs !== undefined) {
    if (isRunning && (id ?? 0) !== trial.id) {
      throw new SetRefusal('inconsistentValue', id === undefined ? meshwardenTrialTime : meshwardenTrialId);
    }
  } else if (isRunning || id !== undefined) {
    // Otherwise the trial's end would silently take back a SET that was answered as done.
    throw new SetRefusal('inconsistentValue', meshwardenTrialId);
  }
}
