/** A table, as spreadsheets save it: in any usual encoding, with any usual separator, perhaps under a title. */
import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../core/errors.ts';
import { decodeText, quote } from '../../core/text.ts';

export interface CsvRow {
  readonly line: number;
  readonly cells: readonly string[];
}

const SEPARATORS = [',', ';', '\t', '|'];

/** How far down the headings may be. */
const MOST_TITLE_LINES = 20;

/** The NMS polls nobody while it reads a file. */
const MOST_LINES = 50_000;
const LONGEST_LINE = 8192;
const MOST_COLUMNS = 100;

/** The first row that `isHeading` accepts, and the rows below that are not empty. None if it accepts none. */
export function readCsv(
  bytes: Uint8Array,
  encoding: string | undefined,
  isHeading: (cell: string) => boolean,
): CsvRow[] {
  const lines = decode(bytes, encoding).split('\n', MOST_LINES + 2);
  if (lines.length > MOST_LINES + (lines.at(-1) === '' ? 1 : 0)) {
    throw new InputError(`The file has more than ${MOST_LINES} lines; split it.`);
  }
  const long = lines.findIndex(({ length }) => length > LONGEST_LINE);
  if (long >= 0) throw new InputError(`Line ${long + 1}: it is longer than ${LONGEST_LINE} characters.`);
  for (const [skipped, line] of lines.slice(0, MOST_TITLE_LINES).entries()) {
    const widths = SEPARATORS.map((separator) => {
      const cells = line.split(separator).map((cell) => cell.replaceAll('"', '').trim());
      return cells.some(isHeading) ? cells.length : 0;
    });
    const separator = SEPARATORS[widths.indexOf(Math.max(...widths))] as string;
    if (widths.some(Boolean)) return split(lines.slice(skipped).join('\n'), separator, skipped);
  }
  return [];
}

function decode(bytes: Uint8Array, encoding: string | undefined): string {
  if (!encoding) {
    try {
      return decodeText(bytes, 'The file');
    } catch (error) {
      if (!(error instanceof InputError) || !error.message.includes('not valid')) throw error;
      throw new InputError(`${error.message}, or name its encoding, such as windows-1252.`);
    }
  }
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node.js 20 reads windows-1252 as Latin-1.
    return (decoder.decode(bytes, { stream: true }) + decoder.decode()).replace(/\r\n?/g, '\n');
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`${quote(encoding)} is no known encoding; try windows-1252.`);
    throw new InputError(`The file is not valid ${quote(encoding)}.`);
  }
}

function split(text: string, delimiter: string, skippedLines: number): CsvRow[] {
  const rows: CsvRow[] = [];
  let line = skippedLines + 1;
  try {
    parse(text, {
      delimiter,
      trim: true,
      max_record_size: 4 * LONGEST_LINE,
      relax_quotes: true,
      relax_column_count: true,
      on_record(cells: string[], { lines }) {
        if (cells.length > MOST_COLUMNS) throw new InputError(`Line ${line}: it has more than ${MOST_COLUMNS} cells.`);
        if (cells.some((cell) => cell.trim() !== '')) rows.push({ line, cells });
        line = skippedLines + lines + 1;
        return null;
      },
    });
  } catch (error) {
    // The parser's own message quotes the cell, which may be a passphrase.
    if (error instanceof CsvError)
      throw new InputError(`Line ${line}: a quotation mark is out of place, or never closed.`);
    throw error;
  }
  return rows;
}
