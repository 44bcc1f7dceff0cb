import { fileURLToPath } from 'node:url'
import { afterAll, expect, test, vi } from 'vitest'
import { type Progress, runSchema } from '../../src-main/contract/analysis.ts'
import type { ServiceEvent } from '../../src-main/contract/api.ts'
import { InputError } from '../../src-main/contract/errors.ts'
import type { Draft } from '../../src-main/contract/result.ts'
import { type FitControl, ModelPool } from '../../src-main/jobs/model-pool.ts'
import { trackStage } from '../../src-main/jobs/progress.ts'
import { JobQueue } from '../../src-main/service/job-queue.ts'
import { fitHere, intervalsOf } from '../support/fit.ts'
import { toyModel } from '../support/toy-model.ts'

const data = intervalsOf([[0]])
const pools = [1, 3].map(
  (size) => new ModelPool(fileURLToPath(new URL('../support/toy-worker.ts', import.meta.url)), size, () => toyModel),
)
afterAll(() => pools.forEach((pool) => pool.stop()))

function fit(options = {}, control: FitControl = { onProgress() {} }, pool = pools[1]) {
  return pool.fit({ model: 'toy', reading: {}, options, run: runSchema.parse({}) }, data, control)
}

test('the numbers are the same with any number of workers, and differ with the seed', async () => {
  const here = await fitHere(toyModel, data, { memory: 0.9 })
  for (const pool of pools) {
    const { result } = await fit({ memory: 0.9 }, undefined, pool)
    expect({ ...result, seconds: 0 }).toEqual({ ...here, seconds: 0 })
  }
  expect((await fitHere(toyModel, data, { memory: 0.9 }, { seed: 2 })).estimates).not.toEqual(here.estimates)
})

test('drafts begin with a sketch, go on from the real draws, and change no number', async () => {
  const drafts: Draft[] = []
  const { result } = await fit({ delay: 1 }, { onProgress() {}, onDraft: (draft) => drafts.push(draft) }, pools[0])
  const [sketch, ...later] = drafts
  expect(sketch.figures.map(({ id }) => id)).toEqual(['count'])
  expect(sketch.draws).toBeLessThanOrEqual(40)
  expect(later.at(-1)!.draws).toBeGreaterThan(40)
  for (const { figures, draws } of later) expect(figures[0].columns.value[0]).toBeLessThanOrEqual(Math.min(400, draws))
  const { estimates, blocks } = await fitHere(toyModel, data)
  expect([result.estimates, result.blocks]).toEqual([estimates, blocks])
})

test('bad input keeps its kind and its setting on the way out of a worker', async () => {
  const error = await fit({ fault: 'refuse' }).catch((caught) => caught)
  expect(error).toBeInstanceOf(InputError)
  expect(error.setting).toBe('zone')
})

test('a job that throws, dies or is cancelled touches no other in the queue', async () => {
  const events: ServiceEvent[] = []
  const last: PromiseWithResolvers<void> = Promise.withResolvers()
  const queue = new JobQueue({
    changed() {},
    emit(event) {
      events.push(event)
      // The fourth job never returns to its event loop, so this shows that cancelling needs no help from it.
      if (
        event.type === 'progress' &&
        event.job === 4 &&
        event.progress.fraction! > 0 &&
        event.progress.stage === 'Sampling'
      ) {
        queue.cancel(({ id }) => id === 4 || id === 5)
      }
      if (event.type === 'finished' && event.job === 6) last.resolve()
    },
  })
  for (const fault of ['throw', undefined, 'exit', 'hang', undefined, undefined]) {
    queue.add({ dataset: 1, model: 'toy', name: String(fault) }, async (control) =>
      fit({ fault }, control).then(
        ({ draws }) =>
          () =>
            draws.size,
      ),
    )
  }
  expect(queue.entries().map(({ state }) => state)).toEqual(['running', ...Array(5).fill('waiting')])
  await last.promise
  expect(events.flatMap((event) => (event.type === 'finished' ? [event.job] : []))).toEqual([2, 6])
  expect(queue.entries()).toMatchObject([
    { id: 1, state: 'failed', failure: { code: 'internal', message: 'The toy broke.' } },
    {
      id: 3,
      state: 'failed',
      failure: { code: 'internal', message: expect.stringMatching(/worker stopped \(exit code 3\)/) },
    },
  ])
})

test('progress averages the parts, and the time left follows from the pace', () => {
  vi.useFakeTimers({ toFake: ['performance'] })
  const seen: Progress[] = []
  const reporter = trackStage('Sampling', 4, (progress) => seen.push(progress))
  vi.advanceTimersByTime(2000)
  reporter(2)(1)
  vi.useRealTimers()
  expect(seen.at(-1)).toEqual({ stage: 'Sampling', fraction: 0.25, secondsLeft: 6 })
})
