import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['**/*.test.ts'],
    exclude: ['node_modules', 'dist'],
    // Loading the NMS anew for each file would take as long as the tests do.
    isolate: false,
    maxWorkers: availableParallelism(),
    // Time-outs only catch a hang. No test measures speed, so a busy machine must not fail one.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
