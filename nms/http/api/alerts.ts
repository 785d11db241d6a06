export * from './alert.ts';
export * from './channels.ts';
export * from './maintenance.ts';
