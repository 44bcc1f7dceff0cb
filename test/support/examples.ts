import { afterAll } from 'vitest'
import { runSchema } from '../../src-main/contract/analysis.ts'
import type { Model } from '../../src-main/models/model.ts'
import { Engine } from '../../src-main/service/engine.ts'
import { installation } from './product.ts'

/** Runs models' examples through the built workers. Call it at the top of a test file. */
export function exampleRunner() {
  const engine = new Engine(installation, 2)
  afterAll(() => engine.stop())
  async function fitExample(model: Model, run = {}) {
    const { attachments, ...inputs } = await engine.exampleInputs(model)
    const reading = await engine.exampleReading(model)
    const given = {
      model: model.id,
      reading,
      options: model.example.options ?? {},
      attachments,
      run: runSchema.parse(run),
    }
    return { inputs, given, ...(await engine.analyse(inputs, given, { onProgress() {} })) }
  }
  return { engine, fitExample }
}
