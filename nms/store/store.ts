import { AlertRepository } from './alerts.ts';
import { ChangeRepository } from './changes.ts';
import { Database } from './database.ts';
import { HistoryRepository } from './history.ts';
import { LinkRepository } from './links.ts';
import { OutageRepository } from './outages.ts';
import { RouterRepository } from './routers.ts';
import { SightingRepository } from './sightings.ts';

/** Everything that the NMS knows. No SQL exists outside this folder. */
export interface Store extends Pick<Database, 'transaction' | 'optimize' | 'close'> {
  readonly routers: RouterRepository;
  readonly sightings: SightingRepository;
  readonly links: LinkRepository;
  readonly outages: OutageRepository;
  readonly history: HistoryRepository;
  readonly alerts: AlertRepository;
  readonly changes: ChangeRepository;
}

export function openStore(dataDir: string): Store {
  const db = new Database(dataDir);
  return {
    routers: new RouterRepository(db),
    sightings: new SightingRepository(db),
    links: new LinkRepository(db),
    outages: new OutageRepository(db),
    history: new HistoryRepository(db),
    alerts: new AlertRepository(db),
    changes: new ChangeRepository(db),
    transaction: (work) => db.transaction(work),
    optimize: () => db.optimize(),
    close: () => db.close(),
  };
}
