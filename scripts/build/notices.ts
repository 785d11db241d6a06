import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Metafile } from 'esbuild';

/** The folders, under node_modules, of the packages that have code in the bundles. */
export function packagesIn(bundles: readonly Metafile[]): string[] {
  const inputs = bundles.flatMap(({ outputs }) => Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs)));
  return [...new Set(inputs.flatMap((input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []))];
}

/** The packages' licenses ask that their notices travel with them. */
export function noticesOf(root: string, folders: readonly string[]): string {
  return folders
    .toSorted()
    .map((folder) => `${folder.split('node_modules/').at(-1)}\n\n${noticeOf(join(root, folder))}`)
    .join('\n\n');
}

function noticeOf(folder: string): string {
  const read = (pattern: RegExp): string[] =>
    readdirSync(folder)
      .filter((file) => pattern.test(file))
      .map((file) => readFileSync(join(folder, file), 'utf8'));
  // Some packages have it only as the last section of their README.
  const inReadme = (): string | undefined => /^#+ Licen[sc]e\b[\s\S]*/im.exec(read(/^readme/i).join('\n'))?.[0];
  const notice = read(/^(licen[sc]e|notice)/i).join('\n\n') || inReadme();
  if (!notice) throw new Error(`${folder} is bundled, but has no license notice`);
  return notice;
}
