import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/needs.ts';

const PURE = ['core/', 'agent/drops.ts', 'agent/limits.ts'];

/** What each folder may import besides itself. The first entry that holds a file decides. */
const ALLOWED: Record<string, string[]> = {
  'agent/wire/': PURE,
  'agent/nhdp/': [...PURE, 'agent/wire/'],
  'agent/olsrv2/': [...PURE, 'agent/wire/', 'agent/nhdp/'],
  'agent/': ['core/', 'snmp/', 'mibs/'],
  'core/': [],
  'mibs/': ['core/'],
  'snmp/': ['core/', 'mibs/'],
  'nms/': ['core/', 'snmp/', 'mibs/'],
  'lab/': ['core/', 'agent/', 'snmp/', 'mibs/'],
  'dashboards/': ['core/', 'nms/http/api'],
  'cli/': ['core/', 'lab/', 'agent/', 'nms/', 'snmp/', 'mibs/'],
};
const WITHOUT_IO = /^agent\/(wire|nhdp|olsrv2|metrics|extensions)\//;

const sources = [...new Set(Object.keys(ALLOWED).map((folder) => folder.split('/')[0]))]
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, `${file}`)))
  .filter((file) => /\.tsx?$/.test(file) && !/\.test\.tsx?$/.test(file));
const textOf = (file: string) => readFileSync(join(ROOT, file), 'utf8');

function importsOf(file: string) {
  const found = textOf(file).matchAll(/^(?:import|export)( type)?\b[^;]*?from '([^']+)';|\bimport\('([^']+)'\)/gm);
  return [...found].map(([, type, fixed, dynamic]) => {
    const name = fixed ?? dynamic;
    const isLocal = name.startsWith('.');
    return { target: isLocal ? join(dirname(file), name) : name, isLocal, isType: !!type, isDynamic: !!dynamic };
  });
}

it('runs imports one way', () => {
  const faults = sources.flatMap((file) => {
    const [own, others] = Object.entries(ALLOWED).find(([folder]) => file.startsWith(folder));
    return importsOf(file)
      .filter(({ target, isLocal }) => isLocal && ![own, ...others].some((folder) => target.startsWith(folder)))
      .map(({ target }) => `${file} imports ${target}`);
  });
  expect([sources.length > 100, faults]).toEqual([true, []]);
});

it("gives the dashboard only the API's types", () => {
  const fromNms = sources
    .filter((file) => file.startsWith('dashboards/'))
    .flatMap((file) => importsOf(file).filter(({ target }) => target.startsWith('nms/')));
  expect([fromNms.length > 0, fromNms.filter(({ isType }) => !isType)]).toEqual([true, []]);
});

it('keeps I/O, real time and real randomness out of the protocols', () => {
  const io = /'node:(?!crypto')|systemClock|Date\.now|performance\.now|Math\.random|setTimeout|setInterval|process\./;
  expect(sources.filter((file) => WITHOUT_IO.test(file) && io.test(textOf(file)))).toEqual([]);
});

it('loads neither Fastify nor SQLite for the agent', () => {
  const loaded = new Set(['cli/main.ts', 'cli/agent.ts']);
  for (const file of loaded) {
    if (!sources.includes(file)) continue;
    for (const { target, isType, isDynamic } of importsOf(file)) {
      const isAnotherCommand = isDynamic && file.startsWith('cli/') && file !== 'cli/agent.ts';
      if (!isType && !isAnotherCommand) loaded.add(target);
    }
  }
  expect(loaded).toContain('agent/router.ts');
  expect([...loaded].filter((name) => /fastify|sqlite|^nms\//.test(name))).toEqual([]);
});
