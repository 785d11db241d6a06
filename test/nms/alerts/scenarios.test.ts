import { expect, it } from 'vitest';
import { runScenarios } from './scenarios.ts';

const COUNT = 42;

it.each([0, 1, 2, 3, 4])('misses nothing and raises nothing false in 42 seeded scenarios, batch %i', async (batch) => {
  const outcomes = await runScenarios(batch * COUNT, COUNT, { pollIntervalMs: 30_000 });
  expect(outcomes.filter((outcome) => outcome.missed.length + outcome.false.length > 0)).toEqual([]);
  const withAlert = outcomes.filter(({ due }) => due > 0).map(({ fault }) => fault);
  expect(withAlert.sort()).toEqual([...Array(6).fill('flapping'), ...Array(6).fill('reboot loop')]);
});
