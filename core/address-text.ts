/** Conversion between an address's octets and its text. */

export function parseOctets(text: string): Uint8Array | undefined {
  return text.includes(':') ? parseIpv6(text) : parseIpv4(text);
}

export function formatOctets(octets: Uint8Array): string {
  if (octets.length === 4) return octets.join('.');
  if (octets.length === 16) return formatIpv6(octets);
  return Array.from(octets, (octet) => octet.toString(16).padStart(2, '0')).join('-');
}

// A leading zero is refused: some programs read it as octal and others as decimal.
const DOTTED_QUAD = /^(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})$/;

function parseIpv4(text: string): Uint8Array | undefined {
  const parts = DOTTED_QUAD.exec(text)?.slice(1).map(Number);
  return parts?.every((part) => part <= 255) ? Uint8Array.from(parts) : undefined;
}

function parseIpv6(text: string): Uint8Array | undefined {
  const [first = '', second, surplus] = text.split('::');
  const head = parseGroups(first, second === undefined);
  const tail = parseGroups(second ?? '', true);
  if (surplus !== undefined || !head || !tail) return undefined;
  if (second === undefined ? head.length !== 16 : head.length + tail.length > 14) return undefined;
  const octets = new Uint8Array(16);
  octets.set(head);
  octets.set(tail, 16 - tail.length);
  return octets;
}

function parseGroups(text: string, mayEndInIpv4: boolean): number[] | undefined {
  const groups = text === '' ? [] : text.split(':');
  const embedded = mayEndInIpv4 ? parseIpv4(groups.at(-1) ?? '') : undefined;
  if (embedded) groups.pop();
  if (!groups.every((group) => /^[0-9a-f]{1,4}$/i.test(group))) return undefined;
  const octets = groups.map((group) => Number.parseInt(group, 16)).flatMap((word) => [word >> 8, word & 0xff]);
  return [...octets, ...(embedded ?? [])];
}

/** Lower case, with the first of the longest runs of two or more zero groups left out. */
function formatIpv6(octets: Uint8Array): string {
  const view = new DataView(octets.buffer, octets.byteOffset);
  const groups = Array.from({ length: 8 }, (_, index) => view.getUint16(2 * index).toString(16));
  let longest = { start: 0, length: 0 };
  let run = 0;
  groups.forEach((group, index) => {
    run = group === '0' ? run + 1 : 0;
    if (run > longest.length) longest = { start: index + 1 - run, length: run };
  });
  if (longest.length < 2) return groups.join(':');
  return `${groups.slice(0, longest.start).join(':')}::${groups.slice(longest.start + longest.length).join(':')}`;
}
