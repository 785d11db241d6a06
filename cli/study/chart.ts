/** Means with their confidence intervals against the number of routers, as inline SVG. */
import type { Estimate } from '../../lab/study/statistics.ts';
import { escapeHtml, formatEstimate } from './html.ts';

export interface Line {
  readonly label: string;
  /** Picks the colour and the mark. */
  readonly look: number;
  /** One for each size. */
  readonly points: readonly (Estimate | undefined)[];
}

export interface Chart {
  readonly title: string;
  readonly unit: string;
  readonly sizes: readonly number[];
  readonly lines: readonly Line[];
  /** The axis reaches at least this far. An interval that goes beyond it is cut off, and has no cap there. */
  readonly top: number;
  readonly target?: number;
}

const [WIDTH, HEIGHT] = [400, 260];
const [LEFT, RIGHT, TOP, BOTTOM] = [48, 394, 28, 218];
const INSET = 26;
/** Lines that coincide are set apart by this much. */
const DODGE = 5;
const HEADROOM = 1.3;
const MOST_TICKS = 5;
const LEAST_LABEL_GAP = 22;

/** Each line differs in shape too, for readers who cannot tell the colours apart. */
const MARKS = [
  'm-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0',
  'm-3-3h6v6h-6z',
  'm0-4.5 4 7.5h-8z',
  'm0 4.5 4-7.5h-8z',
  'm0-4.5 4.5 4.5-4.5 4.5-4.5-4.5z',
  'm-4-2h8v4h-8z',
];

/** With few seeds the intervals are so wide that fitting them in would flatten the lines. */
export function highestOf(lines: readonly Line[]): number {
  const points = lines.flatMap((line) => line.points).filter((point) => point !== undefined);
  const highestMean = Math.max(0, ...points.map(({ mean }) => mean));
  return Math.min(HEADROOM * highestMean, Math.max(0, ...points.map(({ mean, margin = 0 }) => mean + margin)));
}

export function legendOf(lines: readonly Pick<Line, 'label' | 'look'>[]): string {
  const items = lines.map(({ label, look }) => {
    const key = `<path class="line" d="M0 6H24"/><path d="M12 6${MARKS[look]}"/>`;
    return `<li><svg class="look${look}" viewBox="0 0 24 12" aria-hidden="true">${key}</svg>${escapeHtml(label)}</li>`;
  });
  return `<ul class="legend">${items.join('')}</ul>`;
}

export function chartOf({ title, unit, sizes, lines, top, target }: Chart): string {
  const ticks = ticksUpTo(top);
  const most = ticks.at(-1) as number;
  const [first, last] = [sizes[0], sizes.at(-1)] as [number, number];
  const x = (size: number): number =>
    tenths(LEFT + INSET + (RIGHT - LEFT - 2 * INSET) * (last > first ? (size - first) / (last - first) : 0.5));
  const y = (value: number): number => tenths(BOTTOM - ((BOTTOM - TOP) * Math.min(most, Math.max(0, value))) / most);

  const parts = [text(0, 12, 'start', unit), text((LEFT + RIGHT) / 2, HEIGHT - 5, 'middle', 'routers')];
  for (const tick of ticks) {
    parts.push(`<path class="grid" d="M${LEFT} ${y(tick)}H${RIGHT}"/>`);
    parts.push(text(LEFT - 7, y(tick) + 4, 'end', tick.toLocaleString('en-US')));
  }
  let labelledX = -Infinity;
  for (const size of sizes) {
    if (x(size) - labelledX < LEAST_LABEL_GAP) continue;
    labelledX = x(size);
    parts.push(text(labelledX, BOTTOM + 18, 'middle', size));
  }
  if (target !== undefined) parts.push(`<path class="target" d="M${LEFT} ${y(target)}H${RIGHT}"/>`);
  for (const [n, { label, look, points }] of lines.entries()) {
    const shift = DODGE * (n - (lines.length - 1) / 2);
    const placed = sizes.flatMap((size, at) => (points[at] ? { size, at: x(size) + shift, ...points[at] } : []));
    const marks = placed.map((point) => {
      const { size, at, mean, margin = 0 } = point;
      const [low, high] = [mean - margin, mean + margin];
      const caps = [low, high].filter((end) => end >= 0 && end <= most).map((end) => `M${at - 2} ${y(end)}h4`);
      const whisker = margin > 0 ? `<path class="whisker" d="M${at} ${y(low)}V${y(high)}${caps.join('')}"/>` : '';
      const tip = escapeHtml(`${label}, ${size} routers: ${formatEstimate(point)} ${unit}`);
      return `<g><title>${tip}</title>${whisker}<path d="M${at} ${y(mean)}${MARKS[look]}"/></g>`;
    });
    const course = placed.map(({ at, mean }) => `${at},${y(mean)}`).join(' ');
    parts.push(`<g class="look${look}"><polyline class="line" points="${course}"/>${marks.join('')}</g>`);
  }
  return `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${escapeHtml(title)}">${parts.join('\n')}</svg>`;
}

/** From zero, in steps of 1, 2 or 5 times a power of ten. */
function ticksUpTo(top: number): number[] {
  const least = (top || 1) / MOST_TICKS;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  return Array.from({ length: Math.ceil((top || 1) / step) + 1 }, (_, n) => n * step);
}

function text(x: number, y: number, anchor: string, content: string | number): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escapeHtml(content)}</text>`;
}

function tenths(value: number): number {
  return Math.round(10 * value) / 10;
}
