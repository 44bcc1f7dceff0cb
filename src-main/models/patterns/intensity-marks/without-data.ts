/** With a study window and no events, the model simulates. Its defaults are the design of Huang (2014), scaled. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { countOf, formatNumber } from '../../../contract/wording.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Conclusions, Prepared } from '../../model.ts'
import { type Pattern, patternOf } from '../pattern.ts'
import { type Raster, rasterOf, surfaceBlock } from '../raster.ts'
import { fieldOf } from './field.ts'
import type { MarksOptions } from './options.ts'
import { candidatesOf, checkPerMark, checkRanges } from './prepare.ts'
import { checkRho, simulate, simulatedBlock, TOO_MANY, type Truth } from './simulate.ts'

/** The design, on a square of this side. */
const DESIGN = { side: 100, mean: -3, variance: 0.5, range: 10, a: 80, b: 100, sd: Math.sqrt(10), rho: 0.5 }

export interface PreparedSimulation extends Prepared {
  options: MarksOptions
  pattern: Pattern
  raster: Raster
  truth: Truth
}

export function prepareSimulation(data: Dataset, options: MarksOptions): PreparedSimulation {
  const pattern = patternOf(data, { atLeast: 0 })
  const { window, units } = pattern
  const stretch = Math.sqrt(window.area) / DESIGN.side
  const density = units.areaSize / stretch ** 2
  const { simulatedSlopes = [DESIGN.b / density], ranges = [DESIGN.range * stretch], nuggets = [0] } = options
  const marks = simulatedSlopes.length
  checkPerMark(options, marks)
  checkRanges(options, pattern)
  const [candidate, ...others] = candidatesOf(marks, ranges, nuggets, options)
  if (others.length > 0) throw new InputError('A simulation takes one value for each list of ranges, and one nugget.')
  const {
    fieldMean = DESIGN.mean + Math.log(density),
    fieldVariance = DESIGN.variance,
    fieldRange = DESIGN.range * stretch,
    simulatedIntercepts = simulatedSlopes.map(() => DESIGN.a),
    residualSds = simulatedSlopes.map(() => DESIGN.sd),
    simulatedRho = marks === 2 ? DESIGN.rho : undefined,
  } = options
  checkRho(simulatedRho ?? 0, candidate)
  const raster = rasterOf(window, options.resolution)
  const field = fieldOf(
    { raster, areaSize: units.areaSize, counted: new Int32Array(0), leading: new Int32Array(0) },
    { mean: fieldMean, variance: fieldVariance, range: fieldRange },
  )
  const resolved = { fieldMean, fieldVariance, fieldRange, simulatedIntercepts, simulatedSlopes, simulatedRho }
  return {
    ...{ options: { ...options, ...resolved, ranges, nuggets, residualSds }, used: 0, notices: [], pattern, raster },
    truth: {
      field,
      intercepts: simulatedIntercepts,
      slopes: simulatedSlopes,
      sds: residualSds,
      candidate,
      rho: simulatedRho ?? 0,
    },
  }
}

export function summariseSimulation({ pattern, raster, truth, options }: PreparedSimulation, rng: Rng): Conclusions {
  const simulated = simulate(pattern, raster, truth, rng)
  if (!simulated) throw new InputError(`${TOO_MANY}. Lower the option "fieldMean" or "fieldVariance".`)
  const { area } = pattern.units
  const lines = truth.slopes.map((b, k) => `${formatNumber(truth.intercepts[k])} and b = ${formatNumber(b)}`)
  return {
    findings: [
      `Simulated ${countOf(simulated.x.length, 'event')}, whose marks have the mean a + b × (events per ${area}), with a = ${lines.join(', and for the second mark a = ')}.`,
    ],
    estimates: { count: { mean: simulated.x.length, label: 'Simulated events', format: 'integer' } },
    blocks: [
      simulatedBlock(simulated, options.transform, {
        caption: 'One draw from the model. It can be kept as a dataset.',
      }),
      surfaceBlock(raster, { id: 'intensity', title: 'Simulated intensity', over: ['simulated'] }, [
        { column: 'mean', label: `Events per ${area}`, values: simulated.intensity },
      ]),
    ],
  }
}
