/** nhdpLibLocalIfSetTable: the base configuration's addresses, and those that managers add. */
import { Address } from '../../../core/address.ts';
import { familyOf, withPrefix } from '../../../mibs/conventions.ts';
import { meshwardenLocalAddressTable } from '../../../mibs/meshwarden/index.ts';
import * as nhdp from '../../../mibs/nhdp/index.ts';
import { type RowChange, SetRefusal } from '../../../snmp/tree/binding.ts';
import { listedRows } from '../../../snmp/tree/rows.ts';
import type { Context } from '../context.ts';
import type { Configuration } from './configuration.ts';
import type { Draft } from './draft.ts';
import { addressKey, addressOf, type InterfaceRow, machineInterfaces, type Overlaid } from './overlay.ts';
import type { AddressRow } from './settings.ts';

const TABLE = nhdp.nhdpLibLocalIfSetTable;
type Change = RowChange<AddressRow, typeof TABLE.columns, typeof TABLE.index>;

/** A HELLO lists them all, and neighbors refuse one with too many. */
const MOST_MANAGER_ROWS = 64;

export function serveAddressTable({ tree, configuration, draftOf }: Context): void {
  const addresses = new LocalAddresses(configuration);
  const rows = listedRows(
    TABLE,
    () => addresses.list(),
    (row) => [row.index],
    () => configuration.current,
  );
  const ifIndexOf = (row: AddressRow): number | undefined =>
    configuration.current.interfaces.find(({ name }) => name === row.interfaceName)?.index;
  tree.table(TABLE, {
    rows,
    columns: {
      nhdpLibLocalIfSetIfIndex: ifIndexOf,
      nhdpLibLocalIfSetIpAddrType: (row) => row.family,
      nhdpLibLocalIfSetIpAddr: (row) => (row.host ? Address.parse(row.host) : undefined),
      nhdpLibLocalIfSetIpAddrPrefixLen: (row) => row.prefixLength,
      nhdpLibLocalIfSetRowStatus: (row) => row.status,
    },
    required: ['nhdpLibLocalIfSetIpAddrType', 'nhdpLibLocalIfSetIpAddr', 'nhdpLibLocalIfSetIpAddrPrefixLen'],
    write: (change, set) => addresses.write(change, draftOf(set)),
  });
  tree.table(meshwardenLocalAddressTable, {
    rows,
    columns: { meshwardenLocalAddressIfIndex: ifIndexOf },
    write({ row, values }, set) {
      const iface = configuration.current.interfaces.find(
        ({ index }) => index === values.meshwardenLocalAddressIfIndex,
      );
      if (!row || !iface) throw new SetRefusal('inconsistentValue');
      const draft = draftOf(set);
      const drafted = addresses.drafted(row, draft);
      if (drafted) addresses.replace(drafted, { ...drafted, interfaceName: iface.name }, draft);
    },
  });
}

class LocalAddresses {
  readonly #configuration: Configuration;
  /** The row that each address of the base configuration has, or had before a manager withheld it. */
  #indexes = new Map<string, number>();

  constructor(configuration: Configuration) {
    this.#configuration = configuration;
  }

  /** The rows of active interfaces. */
  list(): AddressRow[] {
    const { base, settings, current } = this.#configuration;
    const taken = new Set(settings.addressRows.map(({ index }) => index));
    const earlier = this.#indexes;
    const reserved = new Set(earlier.values());
    const rows = [...settings.addressRows];
    let free = 1;
    const add = (key: string, interfaceName: string, address: Address): void => {
      const isWithheld = settings.withheldAddresses.includes(key);
      let index = earlier.get(key);
      if (index === undefined || (taken.has(index) && !isWithheld)) {
        while (taken.has(free) || reserved.has(free)) free++;
        index = free++;
      }
      this.#indexes.set(key, index);
      const columns = { family: familyOf(address), host: `${address.host}`, prefixLength: address.prefixLength };
      if (!isWithheld) rows.push({ index, interfaceName, status: 'active', ...columns });
    };
    this.#indexes = new Map();
    for (const { name, addresses } of machineInterfaces(base)) {
      for (const address of new Set(addresses)) add(addressKey(name, address), name, address);
    }
    // Neighbors take an originator address for one of the router's, even if no interface has it.
    const home = defaultInterface(current);
    for (const address of current.originators) {
      const isListed = current.interfaces.some(({ addresses }) => addresses.includes(address));
      if (home && !isListed) add(`${address}`, home.name, address);
    }
    return rows.filter((row) => current.interfaces.some(({ name }) => name === row.interfaceName));
  }

  /** The row as earlier varbinds of the same SET have left it. Undefined if they destroyed it. An originator's is refused. */
  drafted(row: AddressRow, { settings }: Draft): AddressRow | undefined {
    if (this.#indexes.get(row.host ?? '') === row.index) throw new SetRefusal('inconsistentValue');
    const own = settings.addressRows.find(({ index }) => index === row.index);
    return own ?? (this.#isInBase(row) && !settings.withheldAddresses.includes(keyOf(row) ?? '') ? row : undefined);
  }

  write({ index: [index], row: live, values, status }: Change, draft: Draft): void {
    const row = live && (this.drafted(live, draft) ?? live);
    if (status === 'destroy') {
      if (row) this.#remove(row, draft);
      return;
    }
    const family = values.nhdpLibLocalIfSetIpAddrType ?? row?.family;
    if (family !== undefined && family !== 'ipv4' && family !== 'ipv6') {
      throw new SetRefusal('wrongValue', nhdp.nhdpLibLocalIfSetIpAddrType);
    }
    const host = values.nhdpLibLocalIfSetIpAddr?.toString() ?? row?.host;
    const prefixLength = values.nhdpLibLocalIfSetIpAddrPrefixLen ?? row?.prefixLength;
    const interfaceName = row?.interfaceName ?? this.#interfaceOfNewRow(index, draft);
    this.replace(row, { index, interfaceName, status, family, host, prefixLength }, draft);
  }

  replace(old: AddressRow | undefined, row: AddressRow, draft: Draft): void {
    const { settings, checks } = draft;
    checkColumns(row);
    if (old) this.#remove(old, draft);
    const address = row.status === 'active' ? addressOf(row) : undefined;
    const key = address ? addressKey(row.interfaceName, address) : '';
    if (address && this.#isInBase(row)) {
      settings.withheldAddresses = settings.withheldAddresses.filter((other) => other !== key);
    } else if (settings.addressRows.push(row) > MOST_MANAGER_ROWS) {
      throw new SetRefusal('resourceUnavailable');
    } else if (address) {
      checks.push(() => {
        const isInBase = this.#indexes.has(key) && !settings.withheldAddresses.includes(key);
        const twins = settings.addressRows.filter((other) => other.status === 'active' && keyOf(other) === key);
        if (!isInBase && twins.length < 2) return;
        throw new SetRefusal('inconsistentValue', [...nhdp.nhdpLibLocalIfSetIpAddr.oid, row.index]);
      });
    }
  }

  #isInBase(row: AddressRow): boolean {
    return this.#indexes.get(keyOf(row) ?? '') === row.index;
  }

  #remove(row: AddressRow, { settings }: Draft): void {
    const key = keyOf(row);
    if (this.#isInBase(row) && key && !settings.withheldAddresses.includes(key)) settings.withheldAddresses.push(key);
    settings.addressRows = settings.addressRows.filter(({ index }) => index !== row.index);
  }

  #interfaceOfNewRow(index: number, { settings }: Draft): string {
    const iface = defaultInterface(this.#configuration.current);
    // The index may belong to a row that is hidden while its interface is away.
    if (!iface || settings.addressRows.some((row) => row.index === index)) throw new SetRefusal('inconsistentName');
    return iface.name;
  }
}

/** NHDP-MIB gives a manager no way to name the interface, so it is the first that runs NHDP. */
function defaultInterface({ interfaces }: Overlaid): InterfaceRow | undefined {
  return interfaces.find(({ manet }) => manet) ?? interfaces[0];
}

function keyOf(row: AddressRow): string | undefined {
  const address = addressOf(row);
  return address && addressKey(row.interfaceName, address);
}

function checkColumns({ family, host, prefixLength = 1 }: AddressRow): void {
  if (prefixLength === 0) throw new SetRefusal('wrongValue', nhdp.nhdpLibLocalIfSetIpAddrPrefixLen);
  if (!host) return;
  const address = Address.parse(host);
  if (!address.isRoutable && !address.isLinkLocal) throw new SetRefusal('wrongValue', nhdp.nhdpLibLocalIfSetIpAddr);
  if (family && family !== address.family) {
    throw new SetRefusal('inconsistentValue', nhdp.nhdpLibLocalIfSetIpAddrType, nhdp.nhdpLibLocalIfSetIpAddr);
  }
  if (!withPrefix(address, prefixLength))
    throw new SetRefusal('inconsistentValue', nhdp.nhdpLibLocalIfSetIpAddrPrefixLen);
}
