import { KINDS as TEXTS } from '../../../nms/alerts/kinds.ts';
import type { AlertKind } from '../../../nms/http/api.ts';

export const KINDS = Object.keys(TEXTS) as AlertKind[];
export const KIND_LABELS = Object.fromEntries(KINDS.map((kind) => [kind, TEXTS[kind].title])) as Record<
  AlertKind,
  string
>;
