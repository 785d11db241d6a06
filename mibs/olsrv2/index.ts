/** OLSRv2-MIB (RFC 7184). */
export * from './configuration.ts';
export * from './conformance.ts';
export * from './module.ts';
export * from './neighborhood.ts';
export * from './notifications.ts';
export * from './performance.ts';
export * from './topology.ts';
