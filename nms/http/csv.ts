/** Tables as RFC 4180 text that a spreadsheet opens without running any of it. */
import type { FastifyReply } from 'fastify';

/** Null and undefined are empty cells. A list is one cell, with spaces between its items. */
export type Cell = string | number | boolean | null | undefined | readonly (string | number)[];

/** Without this mark, Excel reads UTF-8 as a legacy encoding. */
const BYTE_ORDER_MARK = '\uFEFF';

// Where the list separator is a semicolon or a tab, a spreadsheet ignores our quotes and starts a cell after each.
const FORMULA_START = /(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

export function csvOf<Column extends string>(
  columns: readonly Column[],
  rows: Iterable<Readonly<Partial<Record<NoInfer<Column>, Cell>>>>,
): string {
  const lines = [columns.map(cellOf), ...Array.from(rows, (row) => columns.map((column) => cellOf(row[column])))];
  return BYTE_ORDER_MARK + lines.map((cells) => `${cells.join(',')}\r\n`).join('');
}

/** Sends the rows as the download `name`.csv. Return its result from the handler. */
export function sendCsv<Column extends string>(
  reply: FastifyReply,
  name: string,
  columns: readonly Column[],
  rows: Iterable<Readonly<Partial<Record<NoInfer<Column>, Cell>>>>,
): FastifyReply {
  return reply
    .type('text/csv; charset=utf-8')
    .header('content-disposition', `attachment; filename="${name.replace(/[^\w.-]+/g, '_')}.csv"`)
    .send(csvOf(columns, rows));
}

/** The properties of an object's schema. */
export function columnsOf<Properties extends object>(schema: {
  properties: Properties;
}): (keyof Properties & string)[] {
  return Object.keys(schema.properties) as (keyof Properties & string)[];
}

function cellOf(value: Cell): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  const text = (typeof value === 'string' ? value : value.join(' ')).replace(FORMULA_START, "$1'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
