import type { Database } from '../database.ts';
import { AlertRepository } from './alerts.ts';

export interface AlertsStore {
  readonly alerts: AlertRepository;
}

export function alertsStore(db: Database): AlertsStore {
  return { alerts: new AlertRepository(db) };
}
