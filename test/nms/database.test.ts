import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Database } from '../../nms/store/database.ts';
import { scratchDir } from './scratch.ts';

const FIRST = 'CREATE TABLE t (a INTEGER); INSERT INTO t VALUES (1)';
const SECOND = 'ALTER TABLE t ADD b INTEGER DEFAULT 2';

describe('the database', () => {
  it('applies each migration once, and none of one that fails', () => {
    const folder = scratchDir();
    new Database(folder, [FIRST]).close();
    expect(() => new Database(folder, [FIRST, `${SECOND}; nonsense`])).toThrow('syntax error');
    const db = new Database(folder, [FIRST, SECOND]);
    expect(db.all('SELECT * FROM t')).toEqual([{ a: 1, b: 2 }]);
    db.close();
  });

  it('is for its owner alone in a folder that was already there, since it holds credentials', () => {
    const folder = scratchDir();
    const db = new Database(folder, [FIRST]);
    const modes = ['', '-wal'].map((suffix) => statSync(join(folder, `meshwarden.db${suffix}`)).mode & 0o777);
    db.close();
    expect(modes).toEqual([0o600, 0o600]);
  });

  it('refuses the file of a newer version, and one that is no database', () => {
    const folder = scratchDir();
    new Database(folder, [FIRST, SECOND]).close();
    expect(() => new Database(folder, [FIRST])).toThrow('a newer Meshwarden');
    writeFileSync(join(folder, 'meshwarden.db'), 'some text '.repeat(100));
    expect(() => new Database(folder)).toThrow('is not a database');
  });
});
