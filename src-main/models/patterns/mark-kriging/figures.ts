import type { Block, Cell } from '../../../contract/result.ts'
import { formatLevel } from '../../../contract/wording.ts'
import { normalQuantile } from '../../../numerics/special.ts'
import { type CrossValidation, krige, KRIGING_NEIGHBOURS, type Kriged, MOST_KRIGED_TOGETHER } from '../kriging.ts'
import type { MarkCovariance } from '../mark-covariance.ts'
import { eventsBlock } from '../pattern.ts'
import { type Layer, type Raster, surfaceBlock } from '../raster.ts'
import { misfitOf } from '../variogram.ts'
import { COVARIANCE_LABELS } from './options.ts'
import type { Kriging } from './prepare.ts'

/** Cells times squared events, for the variances of a map from all the events: several seconds. */
const MOST_MAP_WORK = 2e10

/** Whether each cell is predicted from its nearest events alone. */
export function isMapLocal({ used }: Kriging, { cells }: Raster): boolean {
  return used > MOST_KRIGED_TOGETHER || (used > 4 * KRIGING_NEIGHBOURS && cells.length * used ** 2 > MOST_MAP_WORK)
}

function layersOf({ pattern, options }: Kriging, { prediction, variance }: Kriged): Layer[] {
  const se = variance.map(Math.sqrt)
  const limit = (sign: number): Float64Array => {
    const multiplier = sign * normalQuantile((1 + options.level) / 2)
    return prediction.map((value, i) => value + multiplier * se[i])
  }
  const percent = formatLevel(options.level)
  return [
    { column: 'mean', label: `Predicted "${pattern.marks[0].name}"`, values: prediction },
    { column: 'se', label: 'Standard error', values: se },
    { column: 'lower', label: `Lower ${percent} prediction limit`, group: 'limits', values: limit(-1) },
    { column: 'upper', label: `Upper ${percent} prediction limit`, group: 'limits', values: limit(1) },
  ].map((layer) => ({ ...layer, zero: false }))
}

export function mapBlocks(prepared: Kriging, covariance: MarkCovariance, raster: Raster): Block[] {
  const { pattern } = prepared
  const [{ name, values }] = pattern.marks
  const neighbours = isMapLocal(prepared, raster) ? KRIGING_NEIGHBOURS : undefined
  const layers = layersOf(prepared, krige(pattern, values, covariance, raster, { withVariance: true, neighbours }))
  const over = ['events']
  return [
    surfaceBlock(
      raster,
      { id: 'prediction', title: `Predicted "${name}"`, caption: 'What to expect of a new event at each place.', over },
      layers,
    ),
    surfaceBlock(
      raster,
      {
        id: 'prediction-error',
        title: 'Standard error of the prediction',
        caption: 'It takes the fitted covariance as known, and grows away from the events.',
        placement: 'detail',
        over,
      },
      layers.filter(({ column }) => column === 'se'),
    ),
    eventsBlock(pattern),
  ]
}

export function placesBlock(prepared: Kriging, covariance: MarkCovariance): Block {
  const { pattern, places, options } = prepared
  const layers = layersOf(prepared, krige(pattern, pattern.marks[0].values, covariance, places, { withVariance: true }))
  return {
    id: 'places',
    title: 'At the chosen places',
    kind: 'table',
    columns: {
      place: options.at.map((place) => place.join(', ')),
      ...Object.fromEntries(layers.map(({ column, values }) => [column, Array.from(values)])),
    },
    headings: {
      place: { label: 'Place' },
      ...Object.fromEntries(layers.map(({ column, label }) => [column, { label }])),
    },
  }
}

export function comparisonBlock({ candidates, variogram, pattern }: Kriging, answers: CrossValidation[]): Block {
  const ofPart = (isDisc: boolean, field: 'variance' | 'range'): Cell[] =>
    candidates.map(({ covariance }) => {
      const part = covariance.parts.find(({ shape }) => (shape === 'disc') === isDisc)
      return part && (field === 'variance' || part.variance > 0) ? part[field] : null
    })
  const misfits = candidates.map(({ covariance }) => misfitOf(variogram, covariance))
  const { length } = pattern.units
  return {
    id: 'covariances',
    title: 'The covariances compared',
    caption: 'The error comes from hiding a fifth of the marks at a time and predicting them. Smaller is better.',
    kind: 'table',
    columns: {
      covariance: candidates.map(({ name }) => COVARIANCE_LABELS[name]),
      mse: answers.map((answer) => answer.meanSquaredError),
      misfit: misfits.map((misfit) => (Number.isFinite(misfit) ? misfit : null)),
      fieldVariance: ofPart(false, 'variance'),
      fieldRange: ofPart(false, 'range'),
      discVariance: ofPart(true, 'variance'),
      discRadius: ofPart(true, 'range'),
      nuggetVariance: candidates.map(({ covariance }) => covariance.nugget),
    },
    headings: {
      covariance: { label: 'Covariance' },
      mse: { label: 'Mean squared error' },
      misfit: { label: 'Misfit to the variogram' },
      fieldVariance: { label: 'Field variance' },
      fieldRange: { label: `Field range (${length})` },
      discVariance: { label: 'Disc variance' },
      discRadius: { label: `Disc radius (${length})` },
      nuggetVariance: { label: 'Nugget' },
    },
  }
}

export function observedBlock({ pattern }: Kriging, { prediction }: CrossValidation): Block {
  const [{ name, values }] = pattern.marks
  return {
    id: 'marks',
    title: `Observed "${name}"`,
    kind: 'points',
    placement: 'detail',
    columns: { ...eventsBlock(pattern).columns, value: [...values], predicted: [...prediction] },
    axes: { value: { label: name, zero: false } },
    headings: { value: { label: name }, predicted: { label: 'Predicted from the other folds' } },
  }
}
