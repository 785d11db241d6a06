import type { Database } from '../database.ts';
import { AlertRepository } from './alerts.ts';
import { ChannelRepository } from './channels.ts';
import { ClueRepository } from './clues.ts';
import { OutboxRepository } from './outbox.ts';
import { SilenceRepository } from './silences.ts';
import { TroubleRepository } from './troubles.ts';
import { WindowRepository } from './windows.ts';

export interface AlertsStore {
  readonly alerts: AlertRepository;
  readonly clues: ClueRepository;
  readonly troubles: TroubleRepository;
  readonly silences: SilenceRepository;
  readonly windows: WindowRepository;
  readonly channels: ChannelRepository;
  readonly outbox: OutboxRepository;
}

export function alertsStore(db: Database): AlertsStore {
  return {
    alerts: new AlertRepository(db),
    clues: new ClueRepository(db),
    troubles: new TroubleRepository(db),
    silences: new SilenceRepository(db),
    windows: new WindowRepository(db),
    channels: new ChannelRepository(db),
    outbox: new OutboxRepository(db),
  };
}
