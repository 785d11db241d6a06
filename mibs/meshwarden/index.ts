export * from './configuration.ts';
export * from './conformance.ts';
export * from './module.ts';
export * from './notifications.ts';
export * from './route-exchange.ts';
export * from './security.ts';
export * from './source-specific.ts';
export * from './state.ts';
