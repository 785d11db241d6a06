import { SnmpError } from '../../snmp/client/error.ts';

/** On a lossy path, what can wait for the next poll must not cost this one. */
export function postpone(error: unknown): undefined {
  if (error instanceof SnmpError && error.kind === 'timeout') return undefined;
  throw error;
}
