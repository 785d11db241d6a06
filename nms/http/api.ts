/**
 * The HTTP API: one schema per body gives validation, serialisation and the dashboard's types.
 * A router is named by its originator address. Times are ISO 8601 in UTC. docs/api.md describes the routes.
 */
export * from './api/access.ts';
export * from './api/alerts.ts';
export * from './api/changes.ts';
export * from './api/common.ts';
export * from './api/extensions.ts';
export * from './api/history.ts';
export * from './api/inventory.ts';
export * from './api/lab.ts';
export * from './api/mesh.ts';
export * from './api/tables.ts';
