import { type AccessStore, accessStore } from './access/index.ts';
import { type AlertsStore, alertsStore } from './alerts/index.ts';
import { type ChangesStore, changesStore } from './changes/index.ts';
import { Database } from './database.ts';
import { type HistoryStore, historyStore } from './history/index.ts';
import { type MeshStore, meshStore } from './mesh/index.ts';

/** Everything that the NMS knows. No SQL exists outside this folder. */
export interface Store extends MeshStore, HistoryStore, AlertsStore, ChangesStore, AccessStore {
  readonly database: Omit<Database, 'get' | 'all' | 'iterate' | 'run' | 'insert' | 'watch' | 'watchTable'>;
  /** All of `work` is stored, or none of it. */
  transaction<T>(work: () => T): T;
}

export function openStore(dataDir: string): Store {
  const database = new Database(dataDir);
  return {
    ...meshStore(database),
    ...historyStore(database),
    ...alertsStore(database),
    ...changesStore(database),
    ...accessStore(database),
    database,
    transaction: (work) => database.transaction(work),
  };
}
