import { InputError } from '../core/errors.ts';
import { printable } from '../core/text.ts';

/** A reader that has seen enough, like `head`, closes the pipe. That is no fault; a full disk is. */
export function write(stream: NodeJS.WriteStream, text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    stream.once('error', () => {});
    stream.write(text, (error) => {
      if (!error || (error as NodeJS.ErrnoException).code === 'EPIPE') resolve();
      else reject(new InputError(`cannot write the output: ${error.message}`));
    });
  });
}

/** Aligned columns, headed by the keys: `nextHop` as NEXT HOP. */
export function formatTable(rows: readonly Readonly<Record<string, unknown>>[]): string {
  const heads = Object.keys(rows[0] ?? {}).map((key) => key.replace(/[A-Z]/g, ' $&').toUpperCase());
  const lines = [heads, ...rows.map((row) => Object.values(row).map(formatCell))];
  const widths = heads.map((_, column) => lines.reduce((width, line) => Math.max(width, line[column]?.length ?? 0), 0));
  const align = (line: string[]): string => line.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
  return lines.map((line) => `${align(line).trimEnd()}\n`).join('');
}

function formatCell(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return printable(`${value ?? ''}`) || '-';
}
