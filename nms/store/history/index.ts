import type { Database } from '../database.ts';
import { BatchRepository } from './batches.ts';
import { DigestRepository } from './digests.ts';
import { HistoryRepository } from './history.ts';
import { LinkDayRepository } from './link-days.ts';
import { MarkRepository } from './marks.ts';
import { HorizonRepository } from './tiers.ts';
import { TotalRepository } from './totals.ts';
import { WatchRepository } from './watches.ts';

export interface HistoryStore {
  readonly history: HistoryRepository;
  readonly batches: BatchRepository;
  readonly totals: TotalRepository;
  readonly digests: DigestRepository;
  readonly marks: MarkRepository;
  readonly linkDays: LinkDayRepository;
  readonly watches: WatchRepository;
  readonly horizons: HorizonRepository;
}

export function historyStore(db: Database): HistoryStore {
  return {
    history: new HistoryRepository(db),
    batches: new BatchRepository(db),
    totals: new TotalRepository(db),
    digests: new DigestRepository(db),
    marks: new MarkRepository(db),
    linkDays: new LinkDayRepository(db),
    watches: new WatchRepository(db),
    horizons: new HorizonRepository(db),
  };
}
