import type { ModelBench } from './model-table.ts'

/** Ten times the example is beyond the exact method, so both sizes are timed by the one that takes over. */
export const model: ModelBench = { seconds: 10, scaling: { options: { method: 'approximate' } } }
