/** Shares out the work that needs no chain, and gathers its answers into a fit for each group. */
import type { Evidence, Task } from '../../model.ts'
import { censoredEvidence, fitExactly } from './exact.ts'
import { drawByImportance, poolImportance, type Weighted } from './importance.ts'
import type { PreparedBathtub } from './prepare.ts'
import { byShape, type Fit, type Shape, SHAPES } from './problem.ts'

/** Tasks for each shape's importance draws. */
const BATCHES = 4

interface Censored {
  censored?: Map<number, number>
}

export type Answer = Fit | Censored | Weighted

export function tasksOf({ options, problems, settings, draws }: PreparedBathtub): Task<Answer>[] {
  const { times, at } = settings
  if (options.method === 'exact')
    return problems.flatMap((problem): Task<Answer>[] => [
      (rng) => fitExactly(rng, problem, { times, draws }),
      () => ({ censored: censoredEvidence(problem, times, at) }),
    ])
  if (options.method !== 'importance') return []
  const sizes = Array.from({ length: BATCHES }, (_, batch) => Math.floor((draws + batch) / BATCHES))
  return problems.flatMap((problem) =>
    SHAPES.flatMap((shape) =>
      sizes.map(
        (size): Task<Answer> =>
          (rng) =>
            drawByImportance(rng, problem, shape, size),
      ),
    ),
  )
}

function withSurvival(fit: Fit, { censored }: Censored, shape: Shape): Fit {
  const { exact, logEvidence } = fit
  if (!censored || !exact || !logEvidence) return fit
  const survival = new Map(Array.from(censored, ([time, log]) => [time, Math.exp(log - logEvidence[shape].mean)]))
  return { ...fit, exact: { ...exact, survival } }
}

export function fitsOf({ options, problems }: PreparedBathtub, { answers, rng }: Evidence<Answer>): Fit[] {
  if (options.method === 'exact')
    return problems.map((_, g) => withSurvival(answers[2 * g] as Fit, answers[2 * g + 1] as Censored, options.shape))
  const batches = answers as Weighted[]
  return problems.map((_, group) => {
    const own = byShape((shape) => {
      const first = BATCHES * (SHAPES.length * group + SHAPES.indexOf(shape))
      return batches.slice(first, first + BATCHES)
    })
    return poolImportance(rng, options.shape, own)
  })
}
