import type { ChannelRequest } from '../../http/api/channels.ts';
import type { Database } from '../database.ts';

/** It holds secrets. */
export type ChannelSettings = ChannelRequest & { readonly name: string };

/** The channels that were made through the API. */
export class ChannelRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  all(): ChannelSettings[] {
    const rows = this.#db.all<{ json: string }>('SELECT json FROM channels ORDER BY name');
    return rows.map(({ json }) => JSON.parse(json));
  }

  put(channel: ChannelSettings): void {
    this.#db.run('REPLACE INTO channels (name, json) VALUES (?, ?)', channel.name, JSON.stringify(channel));
  }

  remove(name: string): void {
    this.#db.run('DELETE FROM channels WHERE name = ?', name);
  }
}
