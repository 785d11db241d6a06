import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { parse } from 'csv-parse/sync';
import { afterAll, expect, it } from 'vitest';
import { addStudyCommand } from '../../cli/study/command.ts';
import { FILES } from '../../cli/study/files.ts';
import { measure } from '../../cli/study/measure.ts';
import { ROOT } from '../support/needs.ts';

const dir = mkdtempSync(join(tmpdir(), 'meshwarden-'));
afterAll(() => rmSync(dir, { recursive: true }));

const rowsOf = (text: string) => parse(text, { columns: true, bom: true });

function study(words: string) {
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  addStudyCommand(program);
  return program.parseAsync(['study', ...words.split(' ')], { from: 'user' });
}

it.each([
  ['--routers 1', 'whole numbers from 2 to 100'],
  ['--routers 10,,20', 'with commas between them'],
  ['--speeds -1', 'from 0 to 50'],
  ['--seeds 0', 'from 1 to 1000'],
  ['--duration 270', 'with a unit'],
  ['--jobs all', 'from 1 to 256'],
])('refuses %s', (words, reason) => expect(study(words)).rejects.toThrow(reason));

it('refuses a folder with results, or a file, before it runs', async () => {
  writeFileSync(join(dir, 'index.html'), 'mine');
  await expect(study(`--out ${dir}`)).rejects.toThrow('already holds index.html');
  await expect(study(`--out ${dir}/index.html`)).rejects.toThrow('is a file');
  await expect(study(`--out ${dir}/index.html/under`)).rejects.toThrow('cannot write to');
  expect(readFileSync(join(dir, 'index.html'), 'utf8')).toBe('mine');
});

it('keeps the finished seeds when it is interrupted, and they give the same files in any process', async () => {
  const [out, scratch] = [join(dir, 'out'), join(dir, 'tmp')];
  for (const folder of [out, scratch]) mkdirSync(folder);
  writeFileSync(join(out, 'nms.csv'), 'old');
  const words = `study --routers 4 --speeds 2 --seeds 1000 --first-seed 2 --duration 40s --jobs 1 --no-nms --force --out ${out}`;
  const child = spawn(process.execPath, [join(ROOT, 'dist/cli/main.js'), ...words.split(' ')], {
    env: { TMPDIR: scratch },
  });
  const [output, closed] = [child.stdout.toArray(), once(child, 'close')];
  child.stderr.on('data', (text) => /^2 of 1000 runs/m.test(`${text}`) && child.kill('SIGINT'));
  expect([await closed, readdirSync(scratch)]).toEqual([[130, null], []]);
  expect((await output).join('')).toContain(`Overwrote ${out}/nms.csv`);

  const read = (name: string) => readFileSync(join(out, name), 'utf8');
  const polled = rowsOf(read('polling.csv')).filter(({ variant }) => variant === 'v2c');
  const plan = {
    routers: [4],
    speeds: [2],
    seeds: polled.map(({ seed }) => Number(seed)),
    durationMs: 40_000,
    nms: false,
  };
  const runs = [];
  for (const seed of plan.seeds) runs.push(await measure({ ...plan, routers: 4, speed: 2, seed }));
  for (const [name, render] of Object.entries(FILES)) expect(read(name)).toBe(render(plan, runs));

  const summary = rowsOf(read('summary.csv')).find(({ subject, measure }) => subject === 'v2c' && measure === 'octets');
  expect(Number(summary.mean)).toBeCloseTo(polled.reduce((sum, { octets }) => sum + Number(octets), 0) / polled.length);
});

it('finds a calm router cheaper with informs, and charts it on a page that needs nothing else', async () => {
  const plan = { routers: [2], speeds: [0], seeds: [2], durationMs: 35_000, nms: true };
  const runs = [await measure({ ...plan, routers: 2, speed: 0, seed: 2 })];
  const [discovery, , calm, polled] = rowsOf(FILES['nms.csv'](plan, runs));
  expect([discovery.tables > 0, calm.tables, polled.tables, polled.informs]).toEqual([true, '0', '0', '0']);
  expect(calm.records / polled.records).toBeLessThan(0.8);
  expect(Number(calm.refresh)).toBe(Math.round(discovery.tables / 120));
  const page = FILES['index.html'](plan, runs);
  expect(page.match(/<svg [^>]*role="img"/g)).toHaveLength(8);
  expect(page).not.toMatch(/NaN|undefined|Infinity|https?:|<script|\bsrc=|url\(/);
});
