import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { InputError, messageOf } from '../core/errors.ts';
import { mibModule } from '../mibs/catalog.ts';
import { moduleText } from '../mibs/text/module-text.ts';

const DEFINED_HERE = [
  ...['NHDP-MIB', 'OLSRv2-MIB', 'REPORT-MIB', 'MESHWARDEN-MIB'],
  ...['IANA-OLSRv2-LINK-METRIC-TYPE-MIB', 'INET-ADDRESS-MIB', 'FLOAT-TC-MIB'],
  ...['SNMP-FRAMEWORK-MIB', 'SNMP-MPD-MIB', 'SNMP-USER-BASED-SM-MIB'],
];
const FROM_NET_SNMP = ['SNMPv2-SMI', 'SNMPv2-TC', 'SNMPv2-CONF', 'SNMPv2-MIB', 'IF-MIB', 'IANAifType-MIB'];

const MARK = '-- Written by `meshwarden mibs`, which replaces this file when it runs again.';

const FAULTS: Readonly<Record<string, string>> = {
  EEXIST: 'it is a file, not a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EACCES: 'no permission to write there',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

export function writeMibs(folder: string): void {
  if (folder === '') throw new InputError('--out needs the name of a folder');
  const texts = new Map([
    ...DEFINED_HERE.map((name) => [name, moduleText(mibModule(name))] as const),
    ...FROM_NET_SNMP.map((name) => [name, packagedText(name)] as const),
  ]);
  let written = 0;
  try {
    mkdirSync(folder, { recursive: true });
    for (const [name, text] of texts) if (writeUnlessForeign(join(folder, `${name}.txt`), text)) written++;
  } catch (error) {
    const cause = FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new InputError(`cannot write the MIB modules to ${folder}: ${cause}`);
  }
  process.stdout.write(`Wrote ${written} MIB modules to ${folder}. Give Net-SNMP's tools: -M ${folder} -m ALL\n`);
}

function packagedText(name: string): string {
  return readFileSync(createRequire(import.meta.url).resolve(`net-snmp/lib/mibs/${name}.mib`), 'utf8');
}

/** Some of our imports are only a part of their module, so they must not replace a copy that other modules rely on. */
function writeUnlessForeign(path: string, text: string): boolean {
  const present = existsSync(path) ? readFileSync(path, 'utf8') : '';
  if (present !== '' && !present.startsWith(MARK)) {
    process.stderr.write(`meshwarden: warning: kept ${path}, which meshwarden did not write\n`);
    return false;
  }
  writeFileSync(path, `${MARK}\n\n${text}`);
  return true;
}
