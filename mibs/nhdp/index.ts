/** NHDP-MIB (RFC 7939). */
export * from './configuration.ts';
export * from './conformance.ts';
export * from './module.ts';
export * from './notifications.ts';
export * from './performance.ts';
export * from './state.ts';
