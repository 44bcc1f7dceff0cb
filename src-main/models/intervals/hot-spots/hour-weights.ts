/** Each record's probability of lying in each hour of the day or the week. */
import { InputError } from '../../../contract/errors.ts'
import { MeanDensity } from '../aoristic-curve/mean-density.ts'
import { curveOptions, cyclicStudy } from '../aoristic-curve/prepare.ts'
import { sharesOf } from '../aoristic-curve/sampler.ts'
import { addOverlap, binAt, type Bins, cyclicBins } from '../bins.ts'
import { addCyclicWeight } from '../classical-weights.ts'
import type { Spans } from '../time-axis.ts'

/** A stored fit of the aoristic curve: its resolved options, and the draws of each hour's share. */
export interface FittedCurve {
  options: Record<string, unknown>
  shares: Float64Array[]
}

export interface HourWeights {
  /** The positions in the spans of the records that have weights. */
  records: Int32Array
  draws?: number
  /** Overwrites `weights`, one for each bin, with those of the record at this position in `records`. */
  write(index: number, weights: Float64Array): void
}

/** Draws times hours spanned, over all records: under a second's work. With many records the draws differ little. */
const MOST_TERMS = 1e8
const FEWEST_DRAWS = 100

/** The quantities that hold the hourly shares of a fit with these options. */
export function shareNamesOf({ cycle }: FittedCurve['options']): string[] {
  return sharesOf(cyclicBins(cycle === 'week' ? 'week' : 'day')).bins.map(({ name }) => name)
}

export function classicalWeights(bins: Bins, { from, to }: Spans): HourWeights {
  return {
    records: new Int32Array(from.length).map((_, record) => record),
    write: (record, weights) => addCyclicWeight(bins, weights.fill(0), from[record], to[record]),
  }
}

/** Records are cut to the fit's period, and short ones taken as exact, as they were in the fit. */
export function posteriorWeights(bins: Bins, spans: Spans, { options, shares }: FittedCurve): HourWeights {
  const parsed = curveOptions.safeParse(options).data
  if (!parsed) throw new InputError('The options of this fit cannot be read. Run the analysis again.')
  const study = cyclicStudy(spans, parsed)
  const [from, to] = [study.from.map(bins.locate), study.to.map(bins.locate)]
  // A daily curve repeats through the week, and the hours of a weekly one fold into those of the day.
  const fine = shares.length > bins.count ? cyclicBins('week') : bins
  const terms = from.reduce((total, start, i) => total + Math.min(fine.count, Math.ceil(to[i] - start)), 1)
  const mean = new MeanDensity(
    Array.from({ length: fine.count }, (_, bin) => shares[bin % shares.length]),
    Math.max(FEWEST_DRAWS, Math.floor(MOST_TERMS / terms)),
  )
  const [overlap, density] = [new Float64Array(fine.count), new Float64Array(fine.count)]
  return {
    records: study.records,
    draws: mean.draws,
    write(index, weights) {
      weights.fill(0)
      if (to[index] <= Math.floor(from[index]) + 1) return void (weights[binAt(bins, from[index])] = 1)
      addOverlap(fine, overlap.fill(0), from[index], to[index], 1)
      mean.write(overlap, density)
      for (let bin = 0; bin < fine.count; bin++) {
        if (overlap[bin] > 0) weights[bin % bins.count] += overlap[bin] * density[bin]
      }
    },
  }
}
