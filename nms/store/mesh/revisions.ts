import { randomUUID } from 'node:crypto';
import type { Database } from '../database.ts';

const DRAWN = ['address', 'name', 'latitude', 'longitude', 'state', 'problem', 'networks_json', 'gone_ms'].concat(
  ['name', 'latitude', 'longitude'].map((column) => `given_${column}`),
);

const MESH_CHANGES = [
  'INSERT ON routers',
  'DELETE ON routers',
  `UPDATE ON routers WHEN ${DRAWN.map((column) => `old.${column} IS NOT new.${column}`).join(' OR ')}`,
  'INSERT ON links',
  'DELETE ON links',
  'UPDATE ON links',
];

/** Tells cheaply whether anything has been written. The values mean nothing, and differ from one run to the next. */
export class Revisions {
  readonly #db: Database;
  readonly #run = randomUUID().slice(0, 8);
  #meshChanges = 0;

  constructor(db: Database) {
    this.#db = db;
    for (const change of MESH_CHANGES) db.watch(change, '0', () => this.#meshChanges++);
  }

  ofAll(): string {
    return `${this.#run}-${this.#db.get<{ count: number }>('SELECT total_changes() AS count')?.count}`;
  }

  /** Of routers and links, apart from the times of polls. */
  ofMesh(): string {
    return `${this.#run}-${this.#meshChanges}`;
  }
}
