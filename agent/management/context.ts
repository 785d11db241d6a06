import type { Clock } from '../../core/clock.ts';
import type { MibTree } from '../../snmp/tree/tree.ts';
import type { Stack } from '../inbox.ts';
import { UNKNOWN_METRIC } from '../olsrv2/tlvs.ts';
import type { Router } from '../router.ts';
import type { Configuration } from './configuration/configuration.ts';
import type { Drafts } from './configuration/draft.ts';
import type { UpTime } from './up-time.ts';

/** What every group of objects is served from. */
export interface Context extends Drafts {
  readonly tree: MibTree;
  readonly router: Router;
  readonly clock: Clock;
  readonly upTime: UpTime;
  readonly configuration: Configuration;
}

/** One set of both families. The MIBs do not keep them apart. */
export function ofBothFamilies<T>({ stacks }: Router, list: (stack: Stack) => Iterable<T>): T[] {
  return [...list(stacks.ipv4), ...list(stacks.ipv6)];
}

/** OLSRv2-MIB gives UNKNOWN_METRIC as 0. */
export function metricValue(metric: number): number {
  return metric === UNKNOWN_METRIC ? 0 : metric;
}
