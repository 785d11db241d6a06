import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { GRACE_MS, publish } from './publish.ts';

let dist: string;
beforeEach(() => {
  dist = mkdtempSync(join(tmpdir(), 'meshwarden-dist-'));
});
afterEach(() => rmSync(dist, { recursive: true }));

function stage(files: Record<string, string>) {
  const staging = mkdtempSync(join(dist, '.staging-'));
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(staging, file)), { recursive: true });
    writeFileSync(join(staging, file), text);
  }
  return staging;
}

it("replaces what changed, and touches neither the rest nor another build's files", () => {
  publish(stage({ 'cli/main.js': 'old', 'core/clock.js': 'same' }), dist, 0);
  const { ino } = statSync(join(dist, 'core/clock.js'));
  const other = stage({ 'cli/main.js': 'other' });
  for (const nowMs of [0, GRACE_MS]) publish(stage({ 'cli/main.js': 'new', 'core/clock.js': 'same' }), dist, nowMs);
  expect(readFileSync(join(dist, 'cli/main.js'), 'utf8')).toBe('new');
  expect(statSync(join(dist, 'core/clock.js')).ino).toBe(ino);
  expect(readFileSync(join(other, 'cli/main.js'), 'utf8')).toBe('other');
});

it('keeps a file that is no longer built for a while, then removes it', () => {
  publish(stage({ 'assets/old.js': '' }), dist, 0);
  const isKeptAt = (nowMs: number) => {
    publish(stage({ 'assets/new.js': '' }), dist, nowMs);
    return existsSync(join(dist, 'assets/old.js'));
  };
  expect([5 * GRACE_MS, 6 * GRACE_MS - 1, 6 * GRACE_MS].map(isKeptAt)).toEqual([true, true, false]);
});
