import type { Database } from '../database.ts';
import { ChangeRepository } from './changes.ts';
import { QualityRepository } from './qualities.ts';
import { ResultRepository } from './results.ts';
import { TrialRepository } from './trials.ts';

export interface ChangesStore {
  readonly changes: ChangeRepository;
  readonly changeResults: ResultRepository;
  readonly trials: TrialRepository;
  readonly meanQualities: QualityRepository;
}

export function changesStore(db: Database): ChangesStore {
  return {
    changes: new ChangeRepository(db),
    changeResults: new ResultRepository(db),
    trials: new TrialRepository(db),
    meanQualities: new QualityRepository(db),
  };
}
