/** `npm run upgrade-fixtures` makes the fixture of the version in package.json. docs/deploy.md says when. */
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { MEASURES } from '../../nms/http/api.ts';
import { backUp } from '../../nms/store/database-backup.ts';
import { BEGINS, playStory } from './story.ts';
import { FIXTURES, open, type World } from './support.ts';

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
if (execFileSync('git', ['tag', '--list', `v${version}`], { cwd: import.meta.dirname }).length > 0) {
  process.stderr.write(`v${version} is released, so its fixture stays as it is. Raise the version in package.json.\n`);
  process.exit(1);
}

const scratch = mkdtempSync(join(tmpdir(), 'meshwarden-fixture-'));
const [live, made, copy] = ['live', 'made', 'copy'].map((name) => join(scratch, name));
try {
  const story = await playStory(live);
  mkdirSync(made);
  backUp(live, join(made, 'meshwarden.db'));
  cpSync(join(live, 'agents'), join(made, 'agents'), { recursive: true });

  // The answers come from a copy, opened just as the test will open it.
  cpSync(made, copy, { recursive: true });
  const world = await open(copy, story.endsMs);
  const replies = {};
  for (const route of await routesOf(world)) replies[route] = await world.api(route);
  await world.run(15);
  const parameters = [];
  for (const n of [1, 2, 3, 4]) parameters.push(await world.parametersOf(n));
  await world.close();
  writeFileSync(join(made, 'answers.json.gz'), gzipSync(JSON.stringify({ ...story, replies, parameters })));

  rmSync(join(FIXTURES, version), { recursive: true, force: true });
  cpSync(made, join(FIXTURES, version), { recursive: true });
  process.stdout.write(`Wrote ${join(FIXTURES, version)}, with ${Object.keys(replies).length} replies.\n`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

async function routesOf({ api }: World) {
  const always = `from=${new Date(BEGINS).toISOString()}`;
  const ofRouter = [
    ...['', '/events?kind=all', '/history', `/history?${always}`, `/reports/intervals?${always}`],
    ...MEASURES.map((measure) => `/reports/stability?measure=${measure}&bins=21&${always}`),
  ];
  return [
    ...['/accounts', '/tokens', '/channels', '/deliveries', '/silences', '/maintenance-windows', '/alerts', '/changes'],
    ...['/routers', '/topology?links=all'],
    ...['availability/links', 'availability/routers', 'parameter-changes'].map((name) => `/reports/${name}?${always}`),
    ...(await api('/routers')).flatMap(({ address }) => ofRouter.map((route) => `/routers/${address}${route}`)),
    ...(await api('/alerts')).map(({ id }) => `/alerts/${id}`),
    ...(await api('/changes')).map(({ id }) => `/changes/${id}`),
  ];
}
