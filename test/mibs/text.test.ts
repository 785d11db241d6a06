import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { mibModule } from '../../mibs/catalog.ts';
import type { Node } from '../../mibs/define.ts';
import { describeWith } from '../support/needs.ts';
import { libsmi, runMibs, writtenMibs } from './support.ts';

const MODULES = ['NHDP-MIB', 'OLSRv2-MIB', 'REPORT-MIB', 'MESHWARDEN-MIB'];

describeWith({ programs: ['smilint', 'snmptranslate'] }, 'the written modules', () => {
  const mibs = writtenMibs();

  it.each(MODULES)('%s passes smilint at its strictest', (module) => {
    // RFC 7184 itself narrows InetAddressType, and RFC 2579 §3.1 forbids a display hint on a Counter64.
    const excused = ['namelength-32', 'inetaddress', 'type-without-format'].flatMap((name) => ['-i', name]);
    const { stderr, status } = libsmi('smilint', ['-l', '9', ...excused], mibs.folder, module);
    expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  });

  it('the imports that we write have no error either', () => {
    const ours = readdirSync(mibs.folder).filter((file) =>
      readFileSync(join(mibs.folder, file)).includes('"Meshwarden"'),
    );
    expect(ours.length).toBeGreaterThan(MODULES.length);
    for (const file of ours) expect(libsmi('smilint', ['-l', '3'], mibs.folder, file.slice(0, -4)).stderr).toBe('');
  });

  it('give Net-SNMP every name, with no complaint and nothing else on its path', () => {
    const nodes = [...MODULES, 'SNMPv2-MIB', 'IF-MIB', 'SNMP-FRAMEWORK-MIB', 'SNMP-USER-BASED-SM-MIB']
      .flatMap((module) => mibModule(module).definitions)
      .flatMap((item): Node[] => (item.kind === 'table' ? [item, ...Object.values(item.columns)] : [item]));
    const env = { ...process.env, SNMP_PERSISTENT_DIR: join(mibs.folder, '.state') };
    const oids = nodes.map(({ oid }) => oid.join('.'));
    const { stdout, stderr } = spawnSync('snmptranslate', ['-M', mibs.folder, '-m', 'ALL', ...oids], { env });
    expect(String(stderr).replace(/^Created directory.*\n/gm, '')).toBe('');
    expect(String(stdout).trim().split(/\s+/)).toEqual(nodes.map(({ module, name }) => `${module}::${name}`));
  });
});

describe('meshwarden mibs', () => {
  const mibs = writtenMibs();

  it("replaces its own files, and keeps anyone else's", () => {
    const [own, foreign] = [join(mibs.folder, 'REPORT-MIB.txt'), join(mibs.folder, 'INET-ADDRESS-MIB.txt')];
    const text = readFileSync(own, 'utf8');
    writeFileSync(own, text.slice(0, 200));
    writeFileSync(foreign, 'the whole module');
    expect(runMibs(mibs.folder).stderr).toContain(`kept ${foreign}`);
    expect(readFileSync(own, 'utf8')).toBe(text);
    expect(readFileSync(foreign, 'utf8')).toBe('the whole module');
  });

  it('makes the folder, or says why it cannot', () => {
    expect(runMibs(join(mibs.folder, 'a', 'b')).stdout).toMatch(/^Wrote \d+ MIB modules/);
    const file = join(mibs.folder, 'NHDP-MIB.txt');
    expect(() => runMibs(file)).toThrow(
      new InputError(`cannot write the MIB modules to ${file}: it is a file, not a folder`),
    );
    expect(() => runMibs('')).toThrow(InputError);
  });
});
