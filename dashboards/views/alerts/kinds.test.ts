import { expect, it } from 'vitest';
import { KINDS } from '../../../nms/alerts/kinds.ts';
import { KIND_LABELS } from './kinds.ts';

it('names each kind of alert as the NMS does', () => {
  expect(KIND_LABELS).toEqual(Object.fromEntries(Object.entries(KINDS).map(([kind, { title }]) => [kind, title])));
});
