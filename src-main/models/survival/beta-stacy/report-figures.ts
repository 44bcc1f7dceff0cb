/** The densities of the summaries, the closed forms, and draws from the prior. */
import type { Block } from '../../../contract/result.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { countBelow, extent, quantileOfSorted, sorted } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { PRIOR_CURVES, priorRng } from '../../priors.ts'
import { SURVIVAL_AXIS, timeAxis } from '../report/settings.ts'
import { curveColumns } from '../report/posterior-curves.ts'
import type { SurvivalPrior } from '../report/survival-prior.ts'
import { pathsIn, type RecordedPath } from './draws.ts'
import { type Posterior, posteriorOf } from './pieces.ts'
import type { PreparedStacy } from './prepare.ts'
import { formAt, quantitiesOf, valuesOf } from './quantities.ts'
import { drawRows, type Plan } from './sampler.ts'

const BINS = 40
const PRIOR_DRAWS = 8

export function densityBlocks(prepared: PreparedStacy, paths: RecordedPath[][]): Block[] {
  const { fits, settings } = prepared
  const shown = quantitiesOf(prepared).filter(
    ({ name, time }) => name !== 'variance' && (time === '' || time === settings.horizon),
  )
  return shown.flatMap((quantity): Block[] => {
    const { name, label } = quantity
    const groups = fits.flatMap((fit, group) =>
      quantity.isDefined(fit)
        ? [{ series: fit.name || undefined, values: sorted(valuesOf(quantity, paths[group])) }]
        : [],
    )
    const [from, to] = extent(groups.flatMap(({ values }) => [0.002, 0.99].map((p) => quantileOfSorted(values, p))))
    if (!(to - from > 1e-9 * Math.abs(to))) return []
    const width = (to - from) / (BINS - 1)
    const rows = groups.flatMap(({ series, values }) =>
      Array.from({ length: BINS }, (_, bin) => {
        const [x, xEnd] = [from + bin * width, from + (bin + 1) * width]
        return { x, xEnd, mean: (countBelow(values, xEnd) - countBelow(values, x)) / values.length / width, series }
      }),
    )
    const x = name === 'survival' ? SURVIVAL_AXIS : timeAxis(settings.followUp)
    return [
      {
        id: `${name === 'restrictedMean' ? 'restricted-mean' : name}-density`,
        title: label,
        caption: 'The higher the curve, the more plausible the value. The most extreme draws are not shown.',
        kind: 'curve',
        shape: 'line',
        legend: 'Posterior density',
        placement: name === 'restrictedMean' ? 'main' : 'detail',
        axes: { x: { ...x, zero: false }, y: { label: 'Density' } },
        columns: columnsFrom(rows),
      },
    ]
  })
}

export function precisionBlock({ fits, settings }: PreparedStacy): Block {
  return {
    id: 'precision',
    title: 'Weight of evidence over time',
    caption: 'The posterior precision: real and imagined subjects at risk, divided by survival.',
    kind: 'curve',
    legend: 'Posterior precision',
    placement: 'detail',
    axes: { x: timeAxis(settings.followUp), y: { label: 'Precision (subjects)' } },
    columns: curveColumns(settings, fits, (fit, time) => ({ mean: formAt(fit, time).precision })),
  }
}

/** The closed forms with no data, and the plan for drawing whole curves from them. */
function unobservedOf({ prior, settings: { times, followUp }, fits }: PreparedStacy): [Posterior, Plan] {
  const unobserved = posteriorOf(prior, undefined, followUp.start, times)
  return [unobserved, { ...fits[0].plan, pieces: unobserved.pieces, times }]
}

/** Undefined where the guess has no weight at some time, which leaves no proper prior. */
export function survivalPriorOf(prepared: PreparedStacy): SurvivalPrior | undefined {
  const { prior, fits, settings } = prepared
  if (prior.weights.includes(0)) return undefined
  const [, plan] = unobservedOf(prepared)
  const rng = priorRng()
  const curves = fits.map(({ name }) => ({ name, paths: pathsIn(drawRows(plan, PRIOR_CURVES, rng), settings.times) }))
  return { curves, isShared: true }
}

export function priorBlocks(prepared: PreparedStacy, rng: Rng): Block[] {
  const { settings } = prepared
  const { times, followUp } = settings
  const [unobserved, plan] = unobservedOf(prepared)
  const rows = drawRows(plan, PRIOR_DRAWS, rng)
  const curves = pathsIn(rows, times).map((path, draw) => ({ name: `Draw ${draw + 1}`, path }))
  const common = { kind: 'curve', axes: { x: timeAxis(followUp), y: SURVIVAL_AXIS } } as const
  return [
    {
      ...common,
      id: 'prior-draws',
      title: 'Curves that the prior allows',
      caption: 'Drawn without the data. The less weight the guess has, the further they stray from it.',
      shape: 'step',
      placement: 'detail',
      over: ['prior-guess'],
      columns: curveColumns(settings, curves, ({ path }, time) => ({ mean: path.survival(time) })),
    },
    {
      ...common,
      id: 'prior-guess',
      title: 'Prior guess',
      legend: 'Prior guess',
      placement: 'layer',
      columns: curveColumns(settings, [{ name: '' }], (_, time) => ({ mean: formAt(unobserved, time).survival })),
    },
  ]
}
