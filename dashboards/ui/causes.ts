import type { OutageCause } from '../../nms/http/api.ts';

const CAUSES: Record<OutageCause, string> = {
  unknown: 'Cause unknown',
  timedOut: 'HELLOs stopped arriving',
  reportedLost: 'The other end gave the link up',
  linkQuality: 'Too many packets were lost',
  interfaceGone: 'An interface or its address went away',
  goodbye: 'An end was shut down',
  restart: 'An end restarted',
  withdrawn: 'Its ends stopped advertising it',
};

/** Why a link was lost, in plain words. */
export function describeCause(cause: string): string {
  return Object.hasOwn(CAUSES, cause) ? CAUSES[cause as OutageCause] : cause;
}
