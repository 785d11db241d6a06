import type { Database } from '../database.ts';
import { HistoryRepository } from './history.ts';

export interface HistoryStore {
  readonly history: HistoryRepository;
}

export function historyStore(db: Database): HistoryStore {
  return { history: new HistoryRepository(db) };
}
