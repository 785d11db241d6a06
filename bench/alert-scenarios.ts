/** Misses and false alerts over seeded faults in the lab. The argument is how many scenarios each row has. */
import { type Conditions, type Outcome, runScenarios } from '../test/nms/alerts/scenarios.ts';

const SCENARIOS = Number(process.argv[2] ?? 280);
const PER_NMS = 35;

const ROWS: Readonly<Record<string, Conditions>> = {
  'poll 5 s': { pollIntervalMs: 5000, isRoomy: true },
  'poll 60 s': { pollIntervalMs: 60_000, isRoomy: true },
  'poll 15 s, 5% loss': { pollIntervalMs: 15_000, isRoomy: true, loss: 0.05 },
};

const table: Record<string, object> = {};
let seed = 1000;
for (const [name, conditions] of Object.entries(ROWS)) {
  const outcomes: Outcome[] = [];
  while (outcomes.length < SCENARIOS) {
    const count = Math.min(PER_NMS, SCENARIOS - outcomes.length);
    outcomes.push(...(await runScenarios(seed, count, conditions)));
    seed += count;
  }
  const sum = (of: (outcome: Outcome) => number): number => outcomes.reduce((total, one) => total + of(one), 0);
  table[name] = {
    scenarios: outcomes.length,
    'alerts due': sum(({ due }) => due),
    missed: sum(({ missed }) => missed.length),
    false: sum((outcome) => outcome.false.length),
  };
  for (const { seed, fault, missed, false: wrong } of outcomes) {
    for (const what of missed) console.log(`${name}, seed ${seed}, ${fault}: missed ${what}`);
    for (const what of wrong) console.log(`${name}, seed ${seed}, ${fault}: false ${what}`);
  }
}
console.table(table);
