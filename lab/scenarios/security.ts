/** A mesh under one of the protections, and the settings for it. The keys come from the seed, and protect nothing real. */
import { createHash } from 'node:crypto';
import { newSecret } from '../../agent/extensions/router-admittance/eccsi.ts';
import type { Identity } from '../../agent/extensions/router-admittance/identity.ts';
import { issueRouterKey, Keyring, type RouterKey } from '../../agent/extensions/router-admittance/keyring.ts';
import type { ProtectionName } from '../../agent/extensions/security/protection.ts';
import type { SecuritySettings } from '../../agent/extensions/security/security.ts';
import type { Address } from '../../core/address.ts';

export type Level = ProtectionName | 'none';

export function labKey(identity: Identity, seed = 1): RouterKey {
  const secretFor = (purpose: string): Uint8Array =>
    newSecret(createHash('sha512').update(`${seed} ${purpose}`).digest());
  return issueRouterKey(secretFor('authority'), identity, secretFor(`key ${identity}`));
}

/** For the router at `address`. Routers with different seeds do not trust each other. */
export function labSecurity(level: Level, address: Address, seed = 1): SecuritySettings {
  if (level === 'none') return {};
  if (level === 'sharedKey') {
    return { sharedKey: { keys: [{ secret: `the key of lab ${seed}`, id: '', signs: true }], coversSource: true } };
  }
  return { routerAdmittance: new Keyring([labKey(address, seed)]), linkAdmittance: level === 'linkAdmittance' };
}
