import type { Status } from '../../nms/http/api.ts';
import { countOf } from '../format.ts';
import type { Tone } from '../ui/tone.ts';

export interface Health {
  readonly tone: Tone;
  readonly headline: string;
  readonly detail: string;
}

const list = new Intl.ListFormat('en');
const verb = (count: number): string => (count === 1 ? 'is' : 'are');

/** Is the mesh well, and what is wrong? Without fresh data there is no verdict. */
export function healthOf(status: Status, flappingLinks: number, isConnected: boolean): Health {
  const { routers, links, openAlerts } = status;
  if (!isConnected || (status.stale && status.lastPollAt)) {
    return { tone: 'neutral', headline: 'The state of the mesh is unknown', detail: 'What is shown here is old.' };
  }
  if (!status.lastPollAt) {
    const detail = 'None has answered yet. If this lasts, check the seeds and the SNMP credentials.';
    return { tone: 'neutral', headline: 'Looking for routers', detail };
  }
  const troubles = [
    routers.unreachable > 0 && `${countOf(routers.unreachable, 'router')} ${verb(routers.unreachable)} unreachable`,
    flappingLinks > 0 && `${countOf(flappingLinks, 'link')} ${verb(flappingLinks)} flapping`,
    links.down > 0 && `${countOf(links.down, 'link')} ${verb(links.down)} down`,
  ].filter((trouble) => trouble !== false);
  if (routers.unreachable > 0 || flappingLinks > 0 || openAlerts > 0) {
    const detail =
      troubles.length > 0 ? list.format(troubles) : `${countOf(openAlerts, 'alert')} ${verb(openAlerts)} open`;
    return {
      tone: routers.unreachable > 0 ? 'bad' : 'warn',
      headline: 'The mesh needs attention',
      detail: `${detail}.`,
    };
  }
  const detail =
    links.down > 0 ? `${troubles[0]}, but no alert is open.` : 'No router is unreachable and no link is flapping.';
  return { tone: 'good', headline: 'The mesh is well', detail };
}
