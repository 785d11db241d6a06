/** Coordinates as people type them, or paste them from a map. */
import type { Location } from '../../nms/http/api.ts';

const NUMBER = String.raw`\d+(?:[.,]\d+)?`;
const ANGLE = new RegExp(
  String.raw`^([NSEW]?)\s*([+-]?)(${NUMBER})\s*(?:°\s*(?:(${NUMBER})\s*'\s*(?:(${NUMBER})\s*")?)?)?\s*([NSEW]?)$`,
);

export const COORDINATES_HINT = 'Type the latitude and then the longitude, such as 41.8902, 12.4922.';

export function formatCoordinates({ latitude, longitude }: Location): string {
  return [latitude, longitude].map((degrees) => Number(degrees.toFixed(6))).join(', ');
}

/** Nothing unless the text has exactly one reading: `41,9,12` has two. */
export function parseCoordinates(typed: string): Location | undefined {
  const text = typed
    .toUpperCase()
    .replace(/^\s*GEO:|\?Z=\d+\s*$|[()[\]]/g, '')
    .replace(/[″”]|''/g, '"')
    .replace(/[′’]/g, "'")
    .replace(/[−–]/g, '-')
    .trim();
  // One decimal comma, and nothing after it, is half of a pair.
  if (/^[+-]?\d+,\d+$/.test(text)) return undefined;
  const readings = [...text.matchAll(/\s*[,;]\s*|\s+/g)].flatMap(
    ({ index, 0: gap }) => pairOf(text.slice(0, index), text.slice(index + gap.length)) ?? [],
  );
  return readings.length === 1 ? readings[0] : undefined;
}

function pairOf(first: string, second: string): Location | undefined {
  const locationOf = (north: string, east: string): Location | undefined => {
    const [latitude, longitude] = [degreesOf(north, 'NS'), degreesOf(east, 'EW')];
    return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { latitude, longitude } : undefined;
  };
  return /[EW]/.test(first) ? locationOf(second, first) : locationOf(first, second);
}

/** `sides` are the letters of the positive and the negative side. NaN if it is no such angle. */
function degreesOf(text: string, sides: string): number {
  const [, before = '', sign, degrees, minutes = '0', seconds = '0', after = ''] = ANGLE.exec(text) ?? [];
  const side = before + after;
  const [whole = NaN, ...parts] = [degrees, minutes, seconds].map((part) => Number(part?.replace(',', '.')));
  if (side.length > 1 || !sides.includes(side) || (side && sign) || parts.some((part) => part >= 60)) return NaN;
  const size = parts.reduce((sum, part, index) => sum + part / 60 ** (index + 1), whole);
  return sign === '-' || side === sides[1] ? -size : size;
}
