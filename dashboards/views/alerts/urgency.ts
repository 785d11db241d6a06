import type { Alert, Severity } from '../../../nms/http/api.ts';

const ORDER: readonly Severity[] = ['critical', 'warning', 'notice'];

const isHandled = ({ acknowledged, silence }: Alert): number => Number(Boolean(acknowledged || silence));

/** The gravest first, and among equals those that nobody has taken on. */
export function byUrgency(a: Alert, b: Alert): number {
  return ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity) || isHandled(a) - isHandled(b);
}
