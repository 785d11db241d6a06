import type { RowSource } from '../../snmp/tree/rows.ts';

/** Makes a table's rows when it is first read. Until then, the router's changes cost it nothing. */
export function lazyRows<R>(make: () => RowSource<R>): RowSource<R> {
  let rows: RowSource<R> | undefined;
  return {
    refresh() {
      rows ??= make();
      rows.refresh?.();
    },
    get: (index) => rows?.get(index),
    next: (after) => rows?.next(after),
  };
}
