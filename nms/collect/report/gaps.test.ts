import { expect, it } from 'vitest';
import { Address } from '../../../core/address.ts';
import { NO_READING } from '../../store/mesh/sightings.ts';
import type { EventLog } from '../observation.ts';
import { statesAfter, storiesOf } from './neighbors.ts';
import { samplesOf } from './samples.ts';

it('gives no count, and never a zero, for what a full log has lost', () => {
  const gaps: EventLog['gaps'] = [
    { kind: 'hello', fromMs: 1, toMs: 900 },
    { kind: 'tc', fromMs: 1, toMs: 1900 },
  ];
  const circumstances = { startedMs: 0, sliceMs: 1000, neighbors: {}, helloIntervalsMs: {}, forwardedTcs: null };
  expect(samplesOf({ fromMs: 0, toMs: 3000, events: [], gaps }, circumstances)).toMatchObject([
    { fromMs: 1000, periodicHellos: 0, periodicTcs: null },
    { fromMs: 2000, periodicHellos: 0, periodicTcs: 0 },
  ]);
});

it("takes a neighbor's state from the table where its records are lost, unless a later record has come", () => {
  const [lost, late] = ['10.0.0.2', '10.0.0.3'].map(Address.parse) as [Address, Address];
  const event = {
    kind: 'neighbor',
    neighbor: late,
    previous: 'symmetric',
    state: 'down',
    cause: 'timedOut',
    atMs: 950,
  } as const;
  const table = { rows: new Map([[late, { state: 'symmetric', reading: NO_READING } as const]]), aliases: [] };
  const before = { [`${lost}`]: 'symmetric', [`${late}`]: 'symmetric' } as const;
  const stories = storiesOf(before, { fromMs: 0, toMs: 1000, events: [event], gaps: [] }, table, {
    sinceMs: 100,
    tableMs: 900,
  });
  expect(stories.map(({ steps }) => steps)).toMatchObject([[{ earliestMs: 100, atMs: 900 }], [{ atMs: 950 }]]);
  expect(statesAfter(stories)).toEqual({});
});
