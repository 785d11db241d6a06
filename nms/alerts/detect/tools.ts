import type { Context } from '../../context.ts';
import type { Book } from '../book.ts';
import type { Maintenance } from '../maintenance/maintenance.ts';

/** What every detector works with. */
export interface Tools extends Context {
  readonly book: Book;
  readonly maintenance: Maintenance;
  pollSoon(routerId: number): void;
}
