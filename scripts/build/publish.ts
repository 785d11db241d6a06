import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

/** A running server or an open page may still load a file that a new build no longer has. */
export const GRACE_MS = 10 * 60_000;
/** When each such file was first found to be left over. */
const LEDGER = '.retired.json';

/** Moves a finished build into `target`. Each file is replaced in one step, so no reader ever sees half of one. */
export function publish(staging: string, target: string, nowMs: number, graceMs = GRACE_MS): void {
  const built = filesUnder(staging);
  // A page goes last, so that it never names an asset that has yet to arrive.
  const isPage = (file: string): number => Number(file.includes('.html'));
  for (const file of built.toSorted((a, b) => isPage(a) - isPage(b))) replace(staging, target, file);

  const ledgerPath = join(target, LEDGER);
  const before: Record<string, number> = existsSync(ledgerPath) ? JSON.parse(readFileSync(ledgerPath, 'utf8')) : {};
  const retired: Record<string, number> = {};
  for (const file of filesUnder(target).filter((file) => !built.includes(file))) {
    const sinceMs = before[file] ?? nowMs;
    if (nowMs - sinceMs < graceMs) retired[file] = sinceMs;
    else rmSync(join(target, file), { force: true });
  }
  writeFileSync(join(staging, LEDGER), JSON.stringify(retired));
  replace(staging, target, LEDGER);
}

function replace(staging: string, target: string, file: string): void {
  const from = join(staging, file);
  const to = join(target, file);
  if (existsSync(to) && readFileSync(to).equals(readFileSync(from))) return;
  mkdirSync(dirname(to), { recursive: true });
  renameSync(from, to);
}

/** Relative paths. Names with a leading dot are the builds' own: the ledger, and what another build is staging. */
function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.'))
    .flatMap((entry) =>
      entry.isDirectory() ? filesUnder(join(folder, entry.name)).map((file) => entry.name + sep + file) : [entry.name],
    );
}
