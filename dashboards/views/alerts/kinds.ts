import type { AlertKind } from '../../../nms/http/api.ts';

/** The alerts' titles, for choosing among kinds of which no alert is at hand. */
export const KIND_LABELS: Record<AlertKind, string> = {
  'neighbor-flapping': 'Flapping link',
  unreachable: 'Unreachable',
  'unstable-router': 'Unstable router',
  'access-refused': 'Cannot be polled',
  'messages-refused': 'Routing messages refused',
  'duplicate-address': 'Duplicate address',
  'link-switching': 'Neighbor flapping between links',
  'two-hop-switching': '2-hop neighbor flapping between neighbors',
  'frequency-change': 'Frequency change',
  'recalculation-storm': 'Recalculation storm',
  'polling-stalled': 'Polling has stalled',
};

export const KINDS = Object.keys(KIND_LABELS) as AlertKind[];
