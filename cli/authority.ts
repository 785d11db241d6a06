/** The Key Management Service of RFC 6507, as a folder. */
import { appendFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { newSecret } from '../agent/extensions/router-admittance/eccsi.ts';
import { type Identity, serialOf } from '../agent/extensions/router-admittance/identity.ts';
import { issueRouterKey } from '../agent/extensions/router-admittance/keyring.ts';
import { formatAuthority, formatKeys, IDENTITY_RULE, parseIdentity, readAuthority } from '../agent/key-files.ts';
import { InputError, messageOf } from '../core/errors.ts';
import { quote } from '../core/text.ts';
import { write } from './output.ts';

const SECRET_FILE = 'authority.yaml';
/** A stolen router takes its key file along, so the serial to revoke is kept here. */
const ISSUED_FILE = 'issued.txt';

export async function createAuthority(folder: string): Promise<void> {
  const path = join(folder, SECRET_FILE);
  writeSecret(path, formatAuthority(newSecret()));
  await write(
    process.stdout,
    `Wrote ${path}. Back it up, and keep it off the mesh: it can sign as any router.\n` +
      'Give each router a key with `meshwarden authority issue`.\n',
  );
}

export async function issueKeys(folder: string, typed: readonly string[], out: string): Promise<void> {
  const identities = [...new Set(typed.map(identityOf))];
  const path = join(folder, SECRET_FILE);
  if (!existsSync(path)) throw new InputError(`${path} does not exist; make it with \`meshwarden authority create\``);
  const ksak = readAuthority(path);
  const keys = identities.map((identity) => issueRouterKey(ksak, identity));
  const lines = keys.map(({ identity, pvt }) => `${serialOf(pvt)} ${identity}`);
  writeSecret(out, formatKeys(keys));
  try {
    appendFileSync(join(folder, ISSUED_FILE), lines.map((line) => `${new Date().toISOString()} ${line}\n`).join(''));
  } catch (error) {
    rmSync(out);
    throw new InputError(`cannot record the key in ${join(folder, ISSUED_FILE)}: ${messageOf(error)}`);
  }
  const advice = `Wrote ${out}. Move it to the router, and name it there as security.routerKey.`;
  const warning = identities.some((identity) => typeof identity === 'string')
    ? ['A key for a name can sign for any address. Prefer one for the originator addresses.']
    : [];
  await write(process.stdout, `${[...lines, advice, ...warning].join('\n')}\n`);
}

function identityOf(text: string): Identity {
  const identity = parseIdentity(text.trim());
  if (!identity) throw new InputError(`${quote(text)} is not ${IDENTITY_RULE}`);
  return identity;
}

/** It never replaces a file, which may be the only copy of another secret. */
function writeSecret(path: string, text: string): void {
  if (existsSync(path)) throw new InputError(`${path} exists already, and is left as it is`);
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(path, text, { flag: 'wx', mode: 0o600, flush: true });
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${messageOf(error)}`);
  }
}
