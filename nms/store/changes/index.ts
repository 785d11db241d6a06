import type { Database } from '../database.ts';
import { ChangeRepository } from './changes.ts';

export interface ChangesStore {
  readonly changes: ChangeRepository;
}

export function changesStore(db: Database): ChangesStore {
  return { changes: new ChangeRepository(db) };
}
