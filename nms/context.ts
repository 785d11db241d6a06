import type { Logger } from 'pino';
import type { Clock } from '../core/clock.ts';
import type { MeshEvents } from './events.ts';
import type { Settings } from './settings.ts';
import type { Store } from './store/store.ts';

/** What every part of the NMS works with. */
export interface Context {
  readonly settings: Settings;
  readonly clock: Clock;
  readonly events: MeshEvents;
  readonly store: Store;
  readonly logger: Logger;
}
