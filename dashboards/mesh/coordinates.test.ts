import { expect, it } from 'vitest';
import { formatCoordinates, parseCoordinates } from './coordinates.ts';

it.each([
  ['41.89, 12.49', '41.89, 12.49'],
  ['41.89,12.49', '41.89, 12.49'],
  [' [41.89\t12.49] ', '41.89, 12.49'],
  ['41,89 12,49', '41.89, 12.49'],
  ['41,89, 12,49', '41.89, 12.49'],
  ['41,89;12,49', '41.89, 12.49'],
  ['−34.6, -58.38', '-34.6, -58.38'],
  ['34.6° S, 58.38° W', '-34.6, -58.38'],
  ['e 12.49 n 41.89', '41.89, 12.49'],
  [`41°53'24"N 12°29'24"E`, '41.89, 12.49'],
  ['41° 53′ 24″ N, 12° 29.4′ W', '41.89, -12.49'],
  ['geo:41.89,12.49?z=19', '41.89, 12.49'],
  ['0, 0', '0, 0'],
])('reads %s', (typed, expected) => {
  const location = parseCoordinates(typed);
  expect(location && formatCoordinates(location)).toBe(expected);
});

it.each(['', 'Rome', '41.89', '41,89', '41,9,12', '91, 0', '0, 181', '41 N, 12 N', '-41 S, 12 E', "41°61' 12°"])(
  'refuses "%s"',
  (typed) => expect(parseCoordinates(typed)).toBeUndefined(),
);
