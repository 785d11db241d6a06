import type { Context } from '../../context.ts';
import type { Book } from '../book.ts';
import type { Maintenance } from '../maintenance/maintenance.ts';

/** What every detector works with. */
export interface Tools extends Context {
  readonly book: Book;
  readonly maintenance: Pick<Maintenance, 'covers'>;
  pollSoon(routerId: number): void;
}
