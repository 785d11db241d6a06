import { describe, expect, it } from 'vitest';
import { type Cell, csvOf } from './csv.ts';

const cell = (value: Cell): string => csvOf(['a'], [{ a: value }]).slice('\uFEFFa\r\n'.length, -2);

describe('CSV', () => {
  it('follows RFC 4180, and leaves what is unknown empty', () => {
    const rows = [{ name: 'Dach "Süd", 2\nOG', count: -1.5, via: ['a', 'b'] }, { count: null }];
    expect(csvOf(['name', 'count', 'via'], rows)).toBe(
      '\uFEFFname,count,via\r\n"Dach ""Süd"", 2\nOG",-1.5,a b\r\n,,\r\n',
    );
  });

  it.each(['=1+1', '+1', '-1', '@SUM(1)', ' =1', '＝1'])('keeps %j from being a formula', (text) => {
    expect(cell(text)).toBe(`'${text}`);
  });

  it('does so too where a spreadsheet splits at semicolons or tabs', () => {
    expect([cell('a;=1'), cell('a\t@b'), cell('roof-7')]).toEqual([`"a;'=1"`, `"a\t'@b"`, 'roof-7']);
  });
});
