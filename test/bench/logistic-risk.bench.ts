import type { ModelBench } from './model-table.ts'

export const model: ModelBench = { seconds: 10 }
