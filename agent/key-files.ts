/** The files of router admittance: the authority's secret, and the keys that it issues to one router. */
import { stringify } from 'yaml';
import { Address } from '../core/address.ts';
import { readConfigFile } from '../core/config.ts';
import * as field from '../core/config-fields.ts';
import { toHex } from '../snmp/octets.ts';
import { isSecret, isValidKey, publicPointOf } from './extensions/router-admittance/eccsi.ts';
import { type Identity, identifierOf, isName, mayHaveKey, NAME_RULE } from './extensions/router-admittance/identity.ts';
import { Keyring, type RouterKey } from './extensions/router-admittance/keyring.ts';

export const IDENTITY_RULE = `a routable originator address, or ${NAME_RULE}`;

export function parseIdentity(text: string): Identity | undefined {
  const address = Address.tryParse(text);
  return address && mayHaveKey(address) ? address : isName(text) ? text : undefined;
}

const issued = field.group({
  for: field.scalar(IDENTITY_RULE, parseIdentity),
  authority: field.hex,
  token: field.hex,
  secret: field.hex,
});

const routerKey = field.refine(issued, (typed, node): RouterKey => {
  const { for: identity, authority: kpak, token: pvt, secret: ssk } = typed;
  const key = { identity, id: identifierOf(identity), kpak, pvt, ssk };
  return isValidKey(key)
    ? key
    : node.fail(`is not a key that its authority issued for ${identity}; copy the file again`);
});

const authorityFile = field.refine(field.group({ authority: field.hex, masterSecret: field.hex }), (typed, node) =>
  isSecret(typed.masterSecret) && Buffer.compare(publicPointOf(typed.masterSecret), typed.authority) === 0
    ? typed.masterSecret
    : node.fail('is damaged: its secret and its public key do not match; restore a copy'),
);

export function readKeyring(paths: readonly string[], revoked: readonly Identity[]): Keyring {
  const keys = paths.flatMap((path) => readConfigFile(path, field.group({ keys: field.list(routerKey) })).keys);
  return new Keyring(keys, revoked);
}

export function formatKeys(keys: readonly RouterKey[]): string {
  const rows = keys.map(({ identity, kpak, pvt, ssk }) => ({
    for: `${identity}`,
    authority: toHex(kpak),
    token: toHex(pvt),
    secret: toHex(ssk),
  }));
  return `# One router's keys. Name this file as security.routerKey, and let nobody else read it.\n${stringify({ keys: rows })}`;
}

/** The KSAK. */
export function readAuthority(path: string): Uint8Array {
  return readConfigFile(path, authorityFile);
}

export function formatAuthority(ksak: Uint8Array): string {
  const fields = { authority: toHex(publicPointOf(ksak)), masterSecret: toHex(ksak) };
  return `# Whoever has this file can sign as any router. Keep it off the mesh.\n${stringify(fields)}`;
}
