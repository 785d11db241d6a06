/** A list of routers in a CSV file. No message quotes a cell: in a row that has slipped, any may be a passphrase. */
import { Address } from '../../core/address.ts';
import { InputError } from '../../core/errors.ts';
import { printable, quote } from '../../core/text.ts';
import { MAX_NAME_OCTETS } from '../../snmp/codec/pdu.ts';
import { AUTH_PROTOCOLS, PRIV_PROTOCOLS } from '../../snmp/credentials.ts';
import type { Location, RouterCredentials } from '../http/api.ts';
import { readCsv } from './csv.ts';
import type { Entry } from './registrar.ts';

/** The headings of each column, without case, spaces and signs. */
const HEADINGS = {
  address: ['address', 'ip', 'ipaddress', 'originator', 'originatoraddress'],
  name: ['name', 'hostname', 'routername'],
  latitude: ['latitude', 'lat'],
  longitude: ['longitude', 'lon', 'lng', 'long'],
  user: ['user', 'username', 'snmpuser'],
  authPassphrase: ['authpassphrase', 'authpassword'],
  privPassphrase: ['privpassphrase', 'privpassword'],
  authProtocol: ['authprotocol'],
  privProtocol: ['privprotocol'],
} as const;

type Column = keyof typeof HEADINGS;
type Cells = Partial<Record<Column, string>>;

const LONGEST_NAME = 255;
const SHORTEST_PASSPHRASE = 8;
const LONGEST_PASSPHRASE = 1024;

const bare = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

function columnOf(heading: string): Column | undefined {
  const name = bare(heading.replace(/\(.*\)/, ''));
  return (Object.keys(HEADINGS) as Column[]).find((column) => (HEADINGS[column] as readonly string[]).includes(name));
}

export function readRouterSheet(bytes: Uint8Array, encoding?: string): { entries: Entry[]; ignoredColumns: string[] } {
  const [head, ...rows] = readCsv(bytes, encoding, (cell) => columnOf(cell) === 'address');
  if (!head)
    throw new InputError(
      `The file needs a row of headings with "address". It may also have ${Object.keys(HEADINGS).slice(1).join(', ')}.`,
    );
  const columns = head.cells.map(columnOf);
  const twice = columns.find((column, position) => column && columns.indexOf(column) < position);
  if (twice) throw new InputError(`Line ${head.line}: two columns stand for ${twice}; remove or rename one.`);

  const entries = new Map<string, Entry>();
  for (const { line, cells } of rows) {
    if (isComment(cells, columns.indexOf('address'))) continue;
    try {
      if (cells.slice(columns.length).some(Boolean)) throw new InputError('it has more cells than there are headings.');
      const named: Cells = Object.fromEntries(
        columns.map((column, position) => [column, cells[position] || undefined]),
      );
      if (columnOf(named.address ?? '') === 'address') continue;
      const entry = { ...entryOf(named), line };
      const earlier = entries.get(entry.address) ?? entry;
      if (JSON.stringify({ ...earlier, line }) !== JSON.stringify(entry)) {
        throw new InputError(`${entry.address} is also on line ${earlier.line}, with other values.`);
      }
      entries.set(entry.address, earlier);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Line ${line}: ${error.message}`) : error;
    }
  }
  if (entries.size === 0) throw new InputError('The file has headings, but no router.');
  const ignoredColumns = head.cells
    .filter((_, position) => !columns[position])
    .map(printable)
    .filter(Boolean);
  return { entries: [...entries.values()], ignoredColumns };
}

/** A name may begin with # too, so a row with anything like an address, even a mistyped one, is a router's. */
function isComment(cells: readonly string[], addressAt: number): boolean {
  return cells[0]?.startsWith('#') === true && (addressAt === 0 || !/[\d:]/.test(cells[addressAt] ?? ''));
}

function entryOf(cells: Cells): Entry {
  const address = Address.tryParse(unwrap(cells.address ?? ''));
  if (!address)
    throw new InputError(
      'the address is not an IP address. Remove the row if it is no router, or format the column as text if a spreadsheet has made a number of it.',
    );
  const name = printable(cells.name ?? '').normalize() || undefined;
  if (name && name.length > LONGEST_NAME) throw new InputError(`the name is longer than ${LONGEST_NAME} characters.`);
  return { address: `${address}`, name, location: locationOf(cells), credentials: credentialsOf(cells) };
}

/** Without what keeps a spreadsheet from converting a text: a leading apostrophe, or `="…"`. */
function unwrap(cell: string): string {
  return cell.trim().replace(/^'|^="(.*)"$/, '$1');
}

function locationOf(cells: Cells): Location | undefined {
  if (!cells.latitude?.trim() && !cells.longitude?.trim()) return undefined;
  const degrees = (column: 'latitude' | 'longitude', limit: number): number => {
    const text = unwrap(cells[column] ?? '')
      .replace(',', '.')
      .replace('\u2212', '-')
      .replace(/°$/, '')
      .trimEnd();
    const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
    if (Math.abs(value) <= limit) return value;
    throw new InputError(`the ${column} must be in degrees from -${limit} to ${limit}, such as 41.89.`);
  };
  return { latitude: degrees('latitude', 90), longitude: degrees('longitude', 180) };
}

function credentialsOf(cells: Cells): RouterCredentials | undefined {
  const { user, authPassphrase, privPassphrase } = cells;
  if (!user && !authPassphrase && !privPassphrase) return undefined;
  if (!user || !authPassphrase || !privPassphrase)
    throw new InputError('give all of user, authPassphrase and privPassphrase, or none.');
  if (Buffer.byteLength(user) > MAX_NAME_OCTETS) throw new InputError(`a user has at most ${MAX_NAME_OCTETS} octets.`);
  if ([authPassphrase, privPassphrase].some(({ length }) => length < SHORTEST_PASSPHRASE))
    throw new InputError(`a passphrase needs at least ${SHORTEST_PASSPHRASE} characters.`);
  if ([authPassphrase, privPassphrase].some(({ length }) => length > LONGEST_PASSPHRASE))
    throw new InputError(`a passphrase has at most ${LONGEST_PASSPHRASE} characters.`);
  const protocol = <T extends string>(column: Column, choices: readonly T[]): T | undefined => {
    const typed = bare(cells[column] ?? '');
    // Net-SNMP's names for the oldest two.
    const choice = choices.find((name) => name === ({ sha: 'sha1', aes: 'aes128' }[typed] ?? typed));
    if (typed && !choice) throw new InputError(`${column} must be one of ${choices.map(quote).join(', ')}.`);
    return choice;
  };
  const [authProtocol, privProtocol] = [
    protocol('authProtocol', AUTH_PROTOCOLS),
    protocol('privProtocol', PRIV_PROTOCOLS),
  ];
  return { user, authPassphrase, privPassphrase, authProtocol, privProtocol };
}
