import type { Estimate } from '../../lab/study/statistics.ts';

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeHtml(text: string | number): string {
  return `${text}`.replace(/[&<>"]/g, (mark) => ENTITIES[mark] as string);
}

export function formatNumber(value: number, digits = Math.abs(value) < 100 ? 1 : 0): string {
  return value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

export function formatEstimate(found: Estimate | undefined): string {
  if (!found) return '–';
  const digits = found.mean < 100 ? 1 : 0;
  const margin = found.margin === undefined ? '' : ` ± ${formatNumber(found.margin, digits)}`;
  return formatNumber(found.mean, digits) + margin;
}

/** The first cell of a row heads it. On a narrow screen the table scrolls by itself. */
export function table(name: string, heads: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const line = ([head = '', ...cells]: readonly (string | number)[]): string =>
    `<tr><th scope="row">${escapeHtml(head)}</th>${cells.map((cell) => `<td>${escapeHtml(cell)}</td>`).join('')}</tr>`;
  return `<div class="scroll" role="region" aria-label="${escapeHtml(name)}" tabindex="0"><table>
<thead><tr>${heads.map((head) => `<th scope="col">${escapeHtml(head)}</th>`).join('')}</tr></thead>
<tbody>${rows.map(line).join('\n')}</tbody></table></div>`;
}
