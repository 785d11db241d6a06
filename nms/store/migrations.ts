import { ACCESS_SCHEMA } from './access/schema.ts';
import { ALERTS_SCHEMA } from './alerts/schema.ts';
import { TROUBLES_SCHEMA } from './alerts/troubles.ts';
import { CHANGES_SCHEMA } from './changes/schema.ts';
import { HISTORY_SCHEMA } from './history/schema.ts';
import { MESH_SCHEMA } from './mesh/schema.ts';

/**
 * The schema. A migration's number is its position, from 1, and the database's user_version is the last one applied.
 * A released migration is never edited. Every `_ms` column is wall time.
 */
export const MIGRATIONS: readonly string[] = [
  MESH_SCHEMA + HISTORY_SCHEMA + ALERTS_SCHEMA + TROUBLES_SCHEMA + CHANGES_SCHEMA + ACCESS_SCHEMA,
];
