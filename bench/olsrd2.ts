/**
 * Our router beside olsrd2 in network namespaces, both at their defaults and dual stack. It needs root, a build, and
 * OLSRD2 set to that daemon's binary; without it, only ours is measured. Arguments: the cases to run, or none for all.
 */
import { CASES, type Row } from './support/olsrd2-cases.ts';

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
const unknown = names.find((name) => !Object.hasOwn(CASES, name));
if (unknown !== undefined) throw new Error(`${unknown} is not a case; they are ${Object.keys(CASES).join(', ')}`);
if (process.getuid?.() !== 0) throw new Error('network namespaces need root');

const rows: Record<string, Row> = {};
for (const name of names) {
  process.stderr.write(`measuring ${name}\n`);
  Object.assign(rows, await CASES[name]?.());
}
console.table(rows);
