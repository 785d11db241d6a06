/** libsmi parses the IETF's texts and ours, and all but the prose must agree. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { mibModule } from '../../mibs/catalog.ts';
import { moduleText } from '../../mibs/text/module-text.ts';
import { describeWith, shared } from '../support/needs.ts';
import { libsmi, writtenMibs } from './support.ts';

type Facts = Record<string, unknown>;

const SECTIONS = ['typedefs', 'nodes', 'notifications', 'groups', 'compliances'];
const WHOLE = ['NHDP-MIB', 'OLSRv2-MIB', 'IANA-OLSRv2-LINK-METRIC-TYPE-MIB', 'SNMP-MPD-MIB'];
const PARTS = ['INET-ADDRESS-MIB', 'FLOAT-TC-MIB', 'SNMP-FRAMEWORK-MIB', 'SNMP-USER-BASED-SM-MIB'];
/** The command takes the text of these from a package, but the agent serves them from our definitions. */
const SERVED_ONLY = ['SNMPv2-MIB', 'IF-MIB'];

/** Each definition by name. Without its prose and comments, smidump's Python is YAML. */
function factsOf(folder: string, module: string): Facts {
  const python = libsmi('smidump', ['-k', '-f', 'python'], folder, module).stdout;
  const literal = python
    .slice(python.indexOf('MIB = {') + 'MIB = '.length)
    .replace(/"[\w>]+" :\s*""".*?""",/gs, '')
    .replace(/"(revisions|imports)" : \(.*?\),/gs, '')
    .replace(/# .*/g, '');
  const sections = parse(literal, { uniqueKeys: false }) as Record<string, Facts>;
  const facts = Object.assign({}, ...SECTIONS.map((section) => sections[section])) as Record<string, Facts>;
  // The order in which a notification carries its objects matters.
  for (const item of Object.values(facts)) if (item.objects) item.objects = Object.keys(item.objects);
  return facts;
}

function wordsOf(text: string) {
  return text.toLowerCase().match(/[a-z0-9_]+/g) ?? [];
}

function phrasesOf(text: string) {
  return wordsOf(text).flatMap((_, start, words) =>
    words[start + 6] ? [words.slice(start, start + 7).join(' ')] : [],
  );
}

describeWith({ shared: ['mibs'], programs: ['smidump'] }, "our definitions and the IETF's texts", () => {
  const mibs = writtenMibs();

  it.each(WHOLE)('agree on everything in %s', (module) => {
    const ietf = factsOf(shared('mibs'), module);
    expect(Object.keys(ietf).length).toBeGreaterThan(1);
    expect(factsOf(mibs.folder, module)).toEqual(ietf);
  });

  it.each([...PARTS, ...SERVED_ONLY])('agree on the part of %s that we define', (module) => {
    if (SERVED_ONLY.includes(module)) writeFileSync(join(mibs.folder, `${module}.txt`), moduleText(mibModule(module)));
    const ours = factsOf(mibs.folder, module);
    const ietf = factsOf(shared('mibs'), module);
    expect(Object.keys(ours).length).toBeGreaterThan(1);
    expect(ours).toEqual(Object.fromEntries(Object.keys(ours).map((name) => [name, ietf[name]])));
  });

  it.each([...WHOLE, ...PARTS, ...SERVED_ONLY])('share no seven words in a row in the descriptions of %s', (module) => {
    const theirs = new Set(phrasesOf(readFileSync(shared('mibs', `${module}.txt`), 'utf8')));
    const descriptions = moduleText(mibModule(module)).match(/"[^"]*"/g) ?? [];
    expect(descriptions.flatMap(phrasesOf).filter((phrase) => theirs.has(phrase))).toEqual([]);
  });
});
