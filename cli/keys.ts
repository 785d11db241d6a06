import { stringify } from 'yaml';
import { InputError } from '../core/errors.ts';
import { parseHex, quote } from '../core/text.ts';
import { newEngineId } from '../snmp/engine/identity.ts';
import { toHex } from '../snmp/octets.ts';
import { localiseKeys } from '../snmp/usm/keys.ts';
import { write } from './output.ts';
import { resolveLogin } from './remote/login.ts';
import type { RemoteOptions } from './remote/options.ts';

/** Prints the `snmp` part of an agent's file with keys that are good for that one router. */
export async function printKeys(options: RemoteOptions & { engineId?: string }): Promise<void> {
  const { credentials } = resolveLogin(options);
  if (credentials.authKey ?? credentials.privKey) throw new InputError('that user has keys, not passphrases');
  const engineId = options.engineId === undefined ? newEngineId() : parseEngineId(options.engineId);
  const { user: name, authProtocol, authKey, privProtocol, privKey } = localiseKeys(credentials, engineId);
  const keys = { authProtocol, authKey: authKey && toHex(authKey), privProtocol, privKey: privKey && toHex(privKey) };
  const snmp = { engineId: toHex(engineId), users: [{ name, access: 'write', ...keys }] };
  await write(process.stdout, stringify({ snmp }));
}

/** RFC 3411 §5, SnmpEngineID. */
function parseEngineId(text: string): Uint8Array {
  const octets = parseHex(text);
  if (octets && octets.length >= 5 && octets.length <= 32) return octets;
  throw new InputError(`--engine-id is ${quote(text)}; it must be 5 to 32 octets in hexadecimal`);
}
