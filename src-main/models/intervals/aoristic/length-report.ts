/** What the result says about the recording: the share of exact times, and the lengths of the intervals. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block, Estimate } from '../../../contract/result.ts'
import { countOf, formatCount, formatPercent } from '../../../contract/wording.ts'
import { extent, median } from '../../../numerics/statistics.ts'
import type { Conclusions } from '../../model.ts'
import { type FittedAbsence, type LengthFits, logLengthDensity, WEIBULL_SHAPES } from './forward.ts'
import { describeDuration, gammaRefusal, type Problem } from './prepare.ts'

const FAMILY_NAMES = { weibull: 'Weibull', gamma: 'Gamma' }
const CURVE_POINTS = 101

export function chosenAbsence({ lengthFits, options }: Problem): FittedAbsence | undefined {
  if (!lengthFits) return undefined
  const { weibull, gamma } = lengthFits
  if (options.lengths !== 'auto') return lengthFits[options.lengths]
  return gamma && gamma.logLikelihood > weibull.logLikelihood ? gamma : weibull
}

function lengthBlocks({ lengths, axis }: Problem, fits: FittedAbsence[]): Block[] {
  const [shortest, longest] = extent(lengths)
  const bins = Math.min(30, Math.ceil(2 * Math.cbrt(lengths.length)))
  const logWidth = Math.log(longest / shortest) / bins
  const lengthAt = (bin: number): number => shortest * Math.exp(bin * logWidth)
  const counts = new Array<number>(bins).fill(0)
  for (const length of lengths) counts[Math.min(bins - 1, Math.floor(Math.log(length / shortest) / logWidth))]++
  const points = fits.flatMap((fit) =>
    Array.from({ length: CURVE_POINTS }, (_, i) => {
      const x = lengthAt((bins * i) / (CURVE_POINTS - 1))
      return { x, count: lengths.length * logWidth * x * Math.exp(logLengthDensity(fit, x)), family: fit.family }
    }),
  )
  const axes = { x: { label: `Length of the interval (${axis.unitName})`, log: true }, y: { label: 'Records' } }
  return [
    {
      id: 'lengths',
      kind: 'curve',
      placement: 'detail',
      title: 'How long the intervals are',
      caption: 'The recorded lengths, and the number that each fitted model of the absences expects in a bar.',
      legend: 'Fitted',
      columns: {
        x: points.map(({ x }) => x),
        mean: points.map(({ count }) => count),
        series: points.map(({ family }) => FAMILY_NAMES[family]),
      },
      axes,
      over: ['lengths-observed'],
    },
    {
      id: 'lengths-observed',
      kind: 'bars',
      placement: 'layer',
      title: 'Recorded lengths',
      legend: 'Recorded',
      columns: {
        x: counts.map((_, bin) => lengthAt(bin)),
        xEnd: counts.map((_, bin) => lengthAt(bin + 1)),
        value: counts,
      },
      axes,
    },
    {
      id: 'absences',
      kind: 'table',
      placement: 'detail',
      title: 'Models of the absences',
      caption:
        'An absence is a spell in which an event would go unseen. Long ones catch more events, so recorded intervals ' +
        'run longer than absences do; these figures are corrected for that. The higher log-likelihood fits better.',
      columns: {
        family: fits.map(({ family }) => FAMILY_NAMES[family]),
        shape: fits.map(({ shape }) => shape),
        scale: fits.map(({ scale }) => scale),
        logLikelihood: fits.map(({ logLikelihood }) => logLikelihood),
      },
      headings: {
        family: { label: 'Model' },
        shape: { label: 'Shape' },
        scale: { label: `Scale (${axis.unitName})` },
        logLikelihood: { label: 'Log-likelihood' },
      },
    },
  ]
}

function fitNotices(fits: LengthFits): Notice[] {
  const texts = fits.gamma ? [] : [`${gammaRefusal(fits)} The Weibull model is used.`]
  const limit = WEIBULL_SHAPES.find((shape) => Math.abs(fits.weibull.shape / shape - 1) < 1e-4)
  if (limit) texts.push(`The Weibull shape of the absences stopped at its limit of ${limit}, so it fits them poorly.`)
  return texts.map((text) => ({ level: 'info', text }))
}

export function reportLengths(problem: Problem): Conclusions {
  const { records, used, lengths, lengthFits, axis } = problem
  const exactShare = records.atoms.length / used
  const estimates: Record<string, Estimate> = {
    exactShare: { mean: exactShare, label: 'Records with an exact time (p)', format: 'percent' },
  }
  if (lengths.length === 0) return { findings: ['Every record has an exact time.'], estimates, blocks: [] }
  const findings = [
    `Exact times are known for ${formatCount(records.atoms.length)} of ${countOf(used, 'record')} ` +
      `(${formatPercent(exactShare)}). The median interval is ` +
      `${describeDuration(axis, median(lengths))} long.`,
  ]
  const absence = chosenAbsence(problem)
  if (!lengthFits || !absence) {
    const text = 'No model of the absences was fitted, since that needs intervals of different lengths.'
    return { findings, estimates, blocks: [], notices: [{ level: 'info', text }] }
  }
  const family = FAMILY_NAMES[absence.family]
  estimates.absenceShape = { mean: absence.shape, label: `Absences: ${family} shape` }
  estimates.absenceScale = { mean: absence.scale, label: `Absences: ${family} scale (${axis.unitName})` }
  const fits = lengthFits.gamma ? [lengthFits.weibull, lengthFits.gamma] : [lengthFits.weibull]
  return { findings, estimates, blocks: lengthBlocks(problem, fits), notices: fitNotices(lengthFits) }
}
