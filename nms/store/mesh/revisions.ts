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

  /** Triggers see every write, whichever part makes it. Temporary ones leave the file alone. */
  constructor(db: Database) {
    this.#db = db;
    db.run('CREATE TEMP TABLE mesh_revision AS SELECT 0 AS count');
    for (const [position, change] of MESH_CHANGES.entries()) {
      db.run(`CREATE TEMP TRIGGER mesh_change_${position} AFTER ${change}
        BEGIN UPDATE mesh_revision SET count = count + 1; END`);
    }
  }

  ofAll(): string {
    return this.#read('SELECT total_changes() AS count');
  }

  /** Of routers and links, apart from the times of polls. */
  ofMesh(): string {
    return this.#read('SELECT count FROM mesh_revision');
  }

  #read(sql: string): string {
    return `${this.#run}-${this.#db.get<{ count: number }>(sql)?.count}`;
  }
}
