/** Runs every benchmark, or those that are named, one after another, so that none disturbs the next. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const folder = new URL('.', import.meta.url);
const all = readdirSync(folder).flatMap((file) => /^(?!main\.)(.*)\.ts$/.exec(file)?.[1] ?? []);
const named = process.argv.slice(2);

const unknown = named.find((name) => !all.includes(name));
if (unknown) {
  process.stderr.write(`There is no benchmark "${unknown}". They are ${all.join(', ')}.\n`);
  process.exit(1);
}

const failed = (named.length > 0 ? named : all).filter((name) => {
  process.stdout.write(`\n## ${name}\n\n`);
  const script = fileURLToPath(new URL(`${name}.ts`, folder));
  return spawnSync(process.execPath, [...process.execArgv, script], { stdio: 'inherit' }).status !== 0;
});
if (failed.length > 0) {
  process.stderr.write(`\nThese did not finish: ${failed.join(', ')}.\n`);
  process.exitCode = 1;
}
