/** Prints the CPU seconds that a model costs on its example and on ten times that: per iteration, or for an exact fit. */
import { existsSync } from 'node:fs'
import { runSchema } from '../../src-main/contract/analysis.ts'
import type { Dataset } from '../../src-main/contract/dataset.ts'
import { parseOptions } from '../../src-main/models/options.ts'
import { findModel } from '../../src-main/models/registry.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { Engine } from '../../src-main/service/engine.ts'
import { installationAt } from '../../src-main/service/installation.ts'
import { here } from './measure.ts'
import type { ModelBench } from './model-table.ts'
import { tenfold } from './tenfold.ts'

const MEASURED_SECONDS = 0.4
/** The state must have about its usual size before it is timed, but a long warm-up need not be sat through. */
const WARMUP_SECONDS = 2.5

const model = findModel(process.argv[2])
const file = here(`${model.id}.bench.ts`)
const bench: ModelBench | undefined = existsSync(file) ? (await import(`./${model.id}.bench.ts`)).model : undefined
const { options: overrides = {}, larger, grow = tenfold } = bench?.scaling ?? {}
const given = { ...model.example.options, ...overrides }

/** Of this thread, so not of the compiler or the garbage collector's helpers. */
function cpuSeconds(): number {
  const { user, system } = process.threadCpuUsage()
  return (user + system) / 1e6
}

function costOf(data: Dataset, options: object): { seconds: number; per: 'iteration' | 'fit' } {
  const started = cpuSeconds()
  const prepared = model.prepare(data, parseOptions(model, { ...options }))
  const answers = (model.tasks?.(prepared) ?? []).map((task, index) => task(seededRng(1, index), () => {}))
  const sampler = model.sampler?.(prepared, answers)
  if (!sampler) {
    model.summarise(prepared, { answers, rng: seededRng(1) })
    return { seconds: cpuSeconds() - started, per: 'fit' }
  }
  const kernel = sampler.init(seededRng(1), sampler.warmup)
  const values = new Float64Array(sampler.quantities.length)
  const giveUpAt = cpuSeconds() + WARMUP_SECONDS
  for (let step = 0; step < sampler.warmup && cpuSeconds() < giveUpAt; step++) kernel.step(true)
  const from = cpuSeconds()
  let steps = 0
  for (; cpuSeconds() < from + MEASURED_SECONDS; steps += 4) {
    for (let step = 0; step < 4; step++) {
      kernel.step(false)
      kernel.record(values)
    }
  }
  return { seconds: (cpuSeconds() - from) / steps, per: 'iteration' }
}

const engine = new Engine(installationAt(here('../..'), 'build'), 1)
const { attachments, ...inputs } = await engine.exampleInputs(model)
const reading = await engine.exampleReading(model)
const recipe = { model: model.id, reading, options: given, attachments, run: runSchema.parse({}) }
const { dataset } = await engine.loadInputs(inputs, recipe, () => {})
engine.stop()

// The example is timed twice, since the first time pays for compiling, which would flatter the ratio.
const [, small] = [0, 1].map(() => costOf(dataset, given))
const large = larger ? costOf(dataset, { ...given, ...larger }) : costOf(grow(dataset), given)
console.log(JSON.stringify({ small, large }))
