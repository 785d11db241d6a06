import { expect, it } from 'vitest';
import { runScenarios } from './scenarios.ts';

const COUNT = 35;

it.each([0, 1, 2, 3, 4, 5])(
  'misses nothing and raises nothing false in 35 seeded scenarios, batch %i',
  async (batch) => {
    const outcomes = await runScenarios(batch * COUNT, COUNT, { pollIntervalMs: 20_000 });
    expect(outcomes.filter((outcome) => outcome.missed.length + outcome.false.length > 0)).toEqual([]);
    const withAlert = outcomes.filter(({ due }) => due > 0).map(({ fault }) => fault);
    expect(withAlert.sort()).toEqual([...Array(5).fill('flapping'), ...Array(5).fill('reboot loop')]);
  },
);
