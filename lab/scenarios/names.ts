/** Apart from the scenarios themselves, so that the command line can offer them without loading the lab. */
export const SCENARIO_NAMES = ['security', 'duplicate-address', 'gateways'] as const;
export type ScenarioName = (typeof SCENARIO_NAMES)[number];
