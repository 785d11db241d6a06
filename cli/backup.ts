import { statSync } from 'node:fs';
import { join } from 'node:path';
import { readNmsConfig } from '../nms/config.ts';
import { backUp } from '../nms/store/database-backup.ts';

/** If `out` is a folder, the copy goes into it and is named by the time. */
export function runBackup(configPath: string, out: string): void {
  const { dataDir } = readNmsConfig(configPath).settings;
  const stamp = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  const path = statSync(out, { throwIfNoEntry: false })?.isDirectory() ? join(out, `meshwarden-${stamp}.db`) : out;
  const bytes = backUp(dataDir, path);
  process.stdout.write(`Wrote ${path} (${(bytes / 1e6).toFixed(1)} MB).\n`);
}
