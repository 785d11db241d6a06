import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { scratchDir } from '../../test/nms/scratch.ts';
import { lockStateDir } from './lock.ts';
import { Log } from './log.ts';

it.runIf(process.platform === 'linux')('makes the state folder private, but not the folders above it', async () => {
  const above = join(scratchDir(), 'meshwarden');
  const unlock = await lockStateDir(join(above, 'agent'), new Log('error', new VirtualClock()));
  unlock();
  const modes = [above, join(above, 'agent')].map((folder) => statSync(folder).mode & 0o777);
  expect(modes).toEqual([0o777 & ~process.umask(), 0o700]);
});
