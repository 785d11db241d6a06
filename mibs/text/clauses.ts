/** The small parts of SMIv2 text (RFC 2578): types, values, and wrapped strings and lists. */
import type { MibObject, Range, Syntax } from '../define.ts';

const WIDTH = 76;
const INDENT = ' '.repeat(8);

/** A type's name, with whatever narrows it. */
export function typeText({ name, refined, labels, sizes, ranges }: Syntax): string {
  if (!refined) return name;
  if (labels) return `${name} ${braced(Object.entries(labels).map(([label, number]) => `${label}(${number})`))}`;
  return sizes ? `${name} (SIZE (${rangesText(sizes)}))` : `${name} (${rangesText(ranges ?? [])})`;
}

function rangesText(ranges: readonly Range[]): string {
  return ranges.map(([lowest, highest]) => (lowest === highest ? lowest : `${lowest}..${highest}`)).join(' | ');
}

/** What DEFVAL holds (§7.9). */
export function defaultText({ syntax, default: value }: MibObject): string {
  const raw = syntax.encode(value);
  if (raw instanceof Uint8Array) return `'${Buffer.from(raw).toString('hex').toUpperCase()}'H`;
  return Object.entries(syntax.labels ?? {}).find(([, number]) => number === raw)?.[0] ?? String(raw);
}

export function braced(items: readonly string[]): string {
  const line = `{ ${items.join(', ')} }`;
  return line.length <= 48 ? line : `{\n${items.map((item) => INDENT + item).join(',\n')}\n    }`;
}

/** A string can hold neither a quotation mark nor anything but ASCII (§3.1.1). */
export function quoted(text: string): string {
  const plain = text
    .replaceAll('"', "'")
    .replaceAll('§', 'section ')
    .replace(/[^ -~]/g, '?');
  return `\n${wrapped(`"${plain}"`)}`;
}

export function wrapped(text: string): string {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const line = lines.at(-1);
    if (line !== undefined && line.length + 1 + word.length <= WIDTH) lines[lines.length - 1] = `${line} ${word}`;
    else lines.push(INDENT + word);
  }
  return lines.join('\n');
}

/** One clause to a line. A clause without a value is left out. */
export function clauses(values: Readonly<Record<string, string | undefined>>): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([keyword, value]) => `    ${value?.startsWith('\n') ? keyword : `${keyword.padEnd(11)} `}${value}`)
    .join('\n');
}
