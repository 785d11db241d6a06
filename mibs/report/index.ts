/** REPORT-MIB's definitions. A manager reads its pages with `cursor.ts`, and finds the events in `events.ts`. */
export * from './conformance.ts';
export * from './control.ts';
export * from './data.ts';
export * from './module.ts';
