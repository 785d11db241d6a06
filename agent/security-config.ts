/** The `security` group of the agent's file. docs/security.md describes every key. */
import { Address } from '../core/address.ts';
import type { Field } from '../core/config.ts';
import * as field from '../core/config-fields.ts';
import { type Identity, isName } from './extensions/router-admittance/identity.ts';
import {
  DEFAULT_TIMESTAMP_LIMITS,
  modeOf,
  PROTECTIONS,
  type ProtectionName,
} from './extensions/security/protection.ts';
import type { SecuritySettings } from './extensions/security/security.ts';
import { MOST_SHARED_KEYS, type SharedKey } from './extensions/shared-key/shared-key.ts';

/** The settings, with the router's keys still in their files. */
export interface SecurityConfig extends Omit<SecuritySettings, 'routerAdmittance'> {
  readonly routerKeyFiles: readonly string[];
  readonly revoked: readonly Identity[];
}

const secret = field.text({ minLength: 8 });

const keyGroup = field.group({
  key: secret,
  id: field.optional(field.text({ maxBytes: 32 }), ''),
  sign: field.optional(field.flag),
});

const sharedKeys: Field<SharedKey[]> = (list) => {
  const signingIds = new Set<string>();
  const keys = list.items().map((node, position) => {
    const typed = node.isGroup ? keyGroup(node) : { key: secret(node), id: '', sign: undefined };
    const { key, id, sign: signs = position === 0 } = typed;
    if (position >= MOST_SHARED_KEYS) node.fail(`is one too many; a router takes ${MOST_SHARED_KEYS} keys`);
    if (signs && signingIds.has(id)) node.fail('signs under the same id as an earlier key; give each an id of its own');
    if (signs) signingIds.add(id);
    return { secret: key, id, signs };
  });
  return keys.length > 0 && signingIds.size === 0 ? list.fail('has no key that signs; set sign: true on one') : keys;
};

const revocation = field.scalar(
  "an originator address, a key's name, or a serial such as key:0123456789abcdef",
  (typed) => {
    if (/^key:[\da-f]{16}$/i.test(typed)) return typed.toLowerCase();
    const address = Address.tryParse(typed);
    return address?.isHost ? address : isName(typed) ? typed : undefined;
  },
);

const tolerance = field.duration({ minMs: 1000, maxMs: 86_400_000 });

const limits = field.group({
  hello: field.optional(tolerance, DEFAULT_TIMESTAMP_LIMITS.helloMs),
  tc: field.optional(tolerance, DEFAULT_TIMESTAMP_LIMITS.tcMs),
});

const timestamps: Field<SecuritySettings['timestamps']> = (node) => {
  if (!node.isGroup) return field.optional(field.flag, true)(node) ? DEFAULT_TIMESTAMP_LIMITS : undefined;
  const { hello, tc } = limits(node);
  return { helloMs: hello, tcMs: tc };
};

/** Each protection goes by the key that switches it on. */
const SWITCHES = { sharedKey: 'sharedKey', routerKey: 'routerAdmittance', linkAdmittance: 'linkAdmittance' } as const;

const tolerant: Field<readonly ProtectionName[]> = (node) => {
  const choice = field.oneOf(['true', 'yes', 'on', 'false', 'no', 'off', 'sharedKey', 'routerKey', 'linkAdmittance'])(
    node,
  );
  if (choice in SWITCHES) return [SWITCHES[choice as keyof typeof SWITCHES]];
  return field.flag(node) ? PROTECTIONS : [];
};

const group = field.group({
  sharedKey: sharedKeys,
  coverSource: field.optional(field.flag, true),
  routerKey: field.list(field.path, { mayBeEmpty: true }),
  revoked: field.list(revocation, { mayBeEmpty: true }),
  linkAdmittance: field.optional(field.flag, false),
  acceptUnsigned: field.list(tolerant, { mayBeEmpty: true }),
  timestamps,
});

/** It may be left out. */
export const securityFields: Field<SecurityConfig> = field.refine(group, (typed, node) => {
  const { sharedKey: keys, coverSource, routerKey, revoked, linkAdmittance } = typed;
  const refuse = (key: string, problem: string): void => node.entries().get(key)?.fail(problem);
  // A key that was left empty, perhaps by a template, must not leave the router open without a word.
  if (keys.length === 0) refuse('sharedKey', 'is empty; give it a key in quotes, or remove it');
  if (routerKey.length === 0) {
    refuse('routerKey', 'is empty; give it the path of a key file, or remove it');
    const problem = 'needs routerKey: the file that `meshwarden authority issue` writes';
    if (linkAdmittance) refuse('linkAdmittance', problem);
    if (revoked.length > 0) refuse('revoked', problem);
    if (typed.timestamps && keys.length === 0) refuse('timestamps', 'needs sharedKey or routerKey to sign them');
  }
  return {
    sharedKey: keys.length > 0 ? { keys, coversSource: coverSource } : undefined,
    routerKeyFiles: routerKey,
    revoked,
    linkAdmittance,
    acceptUnsigned: typed.acceptUnsigned.flat(),
    timestamps: keys.length + routerKey.length > 0 ? typed.timestamps : undefined,
  };
});

/** For the log, so it holds no secret. */
export function describeSecurity(config: SecurityConfig): object {
  const { sharedKey, routerKeyFiles, linkAdmittance, acceptUnsigned = [], revoked, timestamps } = config;
  const isOn = { sharedKey, routerAdmittance: routerKeyFiles.length > 0, linkAdmittance };
  const modes = PROTECTIONS.map((name) => [name, modeOf(Boolean(isOn[name]), acceptUnsigned.includes(name))]);
  return { ...Object.fromEntries(modes), revoked: revoked.length, timestamps: timestamps !== undefined };
}

/** Reads the key files, and loads the curve library only if there are any. Rejects with an InputError. */
export async function loadSecurity({
  routerKeyFiles,
  revoked,
  ...settings
}: SecurityConfig): Promise<SecuritySettings> {
  if (routerKeyFiles.length === 0) return settings;
  const { readKeyring } = await import('./key-files.ts');
  return { ...settings, routerAdmittance: readKeyring(routerKeyFiles, revoked) };
}
