import { defineConfig } from 'vitest/config'

/** The long statistical checks: calibration and simulation studies. */
export default defineConfig({
  test: { include: ['test/**/*.validate.ts'], testTimeout: 3_600_000, maxWorkers: 2, reporters: 'verbose' },
})
