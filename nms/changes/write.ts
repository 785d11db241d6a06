import type { Varbind } from '../../snmp/value.ts';
import type { Contacts } from '../polling/contacts.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';

/** A SET that only the engine on record can carry out. Only a poll decides that another has taken its place. */
export async function writeTo(contacts: Contacts, router: RouterRecord, varbinds: readonly Varbind[]): Promise<void> {
  await contacts.targetOf(router).set(varbinds, { engineId: engineIdOf(router) });
}

/** Whether the last answer came from another engine than the one on record. */
export function isOtherDevice(contacts: Contacts, router: RouterRecord): boolean {
  const [stored, heard] = [engineIdOf(router), contacts.targetOf(router).engine];
  return stored !== undefined && heard !== undefined && !stored.equals(heard.id);
}

function engineIdOf({ engineId }: RouterRecord): Buffer | undefined {
  return engineId === null ? undefined : Buffer.from(engineId, 'hex');
}
