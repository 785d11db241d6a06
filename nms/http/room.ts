import { HttpError } from './errors.ts';

/** Each is listed whole, and some are gone through for every alert. */
export const MOST_KEPT = {
  accounts: 1000,
  tokens: 1000,
  channels: 100,
  silences: 1000,
  'maintenance windows': 1000,
} as const;

export function checkRoomFor(what: keyof typeof MOST_KEPT, present: readonly unknown[]): void {
  if (present.length < MOST_KEPT[what]) return;
  throw new HttpError(409, `There are already ${MOST_KEPT[what]} ${what}, which is the limit. Remove one first.`);
}
