import { defineConfig } from 'vitest/config'

/** The long statistical checks, and with them the models' short ones, which hold most of the exact cases. */
export default defineConfig({
  test: {
    include: ['test/**/*.validate.ts', 'test/models/*/**/*.test.ts'],
    testTimeout: 3_600_000,
    hookTimeout: 3_600_000,
    maxWorkers: 2,
    reporters: ['default', './test/support/validation-reporter.ts'],
  },
})
