import { type Command, Option } from 'commander';
import { AUTH_PROTOCOLS, type AuthProtocol, PRIV_PROTOCOLS, type PrivProtocol } from '../../snmp/credentials.ts';

export const DEFAULT_AGENT_FILE = '/etc/meshwarden/agent.yaml';

export interface RemoteOptions {
  readonly agent?: string;
  readonly config?: string;
  readonly user?: string;
  readonly authPassphrase?: string;
  readonly privPassphrase?: string;
  readonly authProtocol?: AuthProtocol;
  readonly privProtocol?: PrivProtocol;
}

/** The options that say who an SNMP user is. Other users of a machine can read its command lines, but not its environment. */
export function withUserOptions(command: Command): Command {
  return command
    .option('--config <file>', `take the SNMP user from an agent's file, the NMS's or a demo.json`)
    .addOption(new Option('--user <name>', 'the SNMP user').env('MESHWARDEN_USER'))
    .addOption(
      new Option('--auth-passphrase <text>', 'its authentication passphrase').env('MESHWARDEN_AUTH_PASSPHRASE'),
    )
    .addOption(new Option('--priv-passphrase <text>', 'its privacy passphrase').env('MESHWARDEN_PRIV_PASSPHRASE'))
    .addOption(new Option('--auth-protocol <name>', 'sha256 unless given').choices(AUTH_PROTOCOLS))
    .addOption(new Option('--priv-protocol <name>', 'aes128 unless given').choices(PRIV_PROTOCOLS));
}

export function withRemoteOptions(command: Command): Command {
  return withUserOptions(command.option('--agent <address[:port]>', "the router to ask (default: this machine's)"));
}
