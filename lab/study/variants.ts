import type { Address } from '../../core/address.ts';
import type { Credentials, UsmCredentials } from '../../snmp/credentials.ts';
import type { NotifyTarget } from '../../snmp/notify/notifier.ts';

export interface Variant {
  /** In CSV files. */
  readonly id: string;
  readonly label: string;
  readonly credentials: Credentials;
}

const authPassphrase = 'the study signs';
const privPassphrase = 'the study hides';

/** At Meshwarden's defaults. The NMS uses it too. */
export const USUAL_USER: UsmCredentials = { user: 'nms', authPassphrase, privPassphrase };

/** The thesis's, less DES, and then our default. All user names are equally long, so only security makes a difference. */
export const VARIANTS: readonly Variant[] = [
  { id: 'v2c', label: 'SNMPv2c', credentials: { community: 'public' } },
  { id: 'v3', label: 'SNMPv3, no security', credentials: { user: 'any' } },
  { id: 'v3-sha1', label: 'SNMPv3, SHA-1', credentials: { user: 'sig', authProtocol: 'sha1', authPassphrase } },
  {
    id: 'v3-sha1-aes128',
    label: 'SNMPv3, SHA-1 and AES',
    credentials: { user: 'enc', authProtocol: 'sha1', authPassphrase, privPassphrase },
  },
  { id: 'v3-sha256-aes128', label: 'SNMPv3, SHA-256 and AES', credentials: USUAL_USER },
];

/** The accounts that an agent needs for all of them. */
export const ACCOUNTS = {
  credentials: USUAL_USER,
  readers: VARIANTS.map(({ credentials }) => credentials).filter((credentials) => credentials !== USUAL_USER),
};

export const NOTIFICATION_PORT = 162;

export function informsTo(address: Address): NotifyTarget[] {
  return [{ endpoint: { address, port: NOTIFICATION_PORT }, credentials: USUAL_USER, type: 'inform' }];
}
