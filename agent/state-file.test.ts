import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { InputError } from '../core/errors.ts';
import { fileStore } from './state-file.ts';

const IDENTITY = { engineId: '8000000005aa', boots: 7, sequenceStart: { message: 1, ansn: 2 } };

describe('fileStore', () => {
  let root: string;
  let folder: string;
  let path: string;
  beforeEach(() => {
    root = mkdtempSync(join(tmpdir(), 'meshwarden-state-'));
    folder = join(root, 'var', 'state');
    path = join(folder, 'identity.json');
  });
  afterEach(() => rmSync(root, { recursive: true }));

  function rewrite(change: (text: string) => string) {
    fileStore(folder).save('identity', IDENTITY);
    writeFileSync(path, change(readFileSync(path, 'utf8')));
    return () => fileStore(folder).load('identity');
  }

  it('makes its folder, and leaves one private file for each part', () => {
    expect(fileStore(folder).load('identity')).toBeUndefined();
    fileStore(folder).save('identity', IDENTITY);
    expect(fileStore(folder).load('identity')).toEqual(IDENTITY);
    expect(fileStore(folder).load('settings')).toBeUndefined();
    expect(readdirSync(folder)).toEqual(['identity.json']);
    expect(statSync(path).mode & 0o077).toBe(0);
  });

  it('reads a file that an editor has only saved again', () => {
    expect(rewrite((text) => `\ufeff${text.replaceAll('\n', '\r\n')}`)()).toEqual(IDENTITY);
  });

  it.each([
    ['cut short', (text: string) => text.slice(0, 40), /is damaged \(it is not JSON\); restore a copy, or delete/],
    ['empty', () => '', /identity\.json/],
    ['altered', (text: string) => text.replace('"boots": 7', '"boots": 3'), /checksum does not match/],
    ['of another program', () => '[1]', /does not hold an agent's state/],
    ['newer', (text: string) => text.replace('"format": 1', '"format": 2'), /has format 2.*upgrade Meshwarden/],
  ])('refuses a file that is %s', (_name, change, message) => {
    const load = rewrite(change);
    expect(load).toThrow(InputError);
    expect(load).toThrow(message);
  });

  it('keeps the earlier state when a save fails, or was cut off', () => {
    const store = fileStore(folder);
    store.save('identity', IDENTITY);
    mkdirSync(`${path}.new`);
    expect(() => store.save('identity', { ...IDENTITY, boots: 8 })).toThrow(/^cannot save .*identity\.json: /);
    rmSync(`${path}.new`, { recursive: true });
    writeFileSync(`${path}.new`, '{"form');
    expect(store.load('identity')).toEqual(IDENTITY);
    store.save('identity', { ...IDENTITY, boots: 9 });
    expect(store.load('identity')?.boots).toBe(9);
  });
});
