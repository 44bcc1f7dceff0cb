import type { Notice } from '../../../contract/notice.ts'
import type { Block, Estimate } from '../../../contract/result.ts'
import { countOf, formatNumber, listOf } from '../../../contract/wording.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { mean } from '../../../numerics/statistics.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { MAX_POINTS } from '../monotone/points.ts'
import { type Curves, curvesOf, curveTables, figuresOfRegion, sliceFigures } from './curves.ts'
import { borrowingReport, rowReport } from './error-report.ts'
import { memoOf } from './memo.ts'
import { Predictions } from './predict.ts'
import type { PreparedSpatial } from './prepare.ts'
import { rowsByRegion, siteOf } from './problem.ts'
import { levelText, regionReport, type Regions, regionsOf } from './region-report.ts'
import { type Report, whereText } from './report.ts'
import { isTold, type Threshold, thresholdReport, thresholdsOf, thresholdText } from './thresholds.ts'
import { type Answer, trialsOf, tuningOf } from './tuning.ts'

const FINE_DRAWS = 2000
/** Rows and grid points times draws, within the limits on draws. */
const COARSE = { budget: 4_000_000, perRegion: 250, least: 100, most: 400 }
/** Without a map to click on, this many regions can each have their figures among the details. */
const MOST_WITH_OWN_FIGURES = 12
/** Of the range of the marks, or of the limit on the points. */
const PRESSED = 0.97

function limitNotices({ prepared: { problem, neighbourhood, options }, coarse }: Report): Notice[] {
  const mark = new Float64Array(1)
  const byRegion = rowsByRegion(problem.rows, problem.regionCount)
  const named = (isSo: (region: number) => boolean): string[] =>
    neighbourhood.names.filter((_, region) => isSo(region)).map((name) => `"${name}"`)
  const pressed = named((region) => {
    const draws = evenlySpaced(coarse.regions[region], 20)
    return byRegion[region].some((row) => {
      const site = siteOf(problem.rows, row)
      return mean(draws.map(({ steps }) => steps.evaluate(site, mark)[0])) > PRESSED
    })
  })
  const full = named((region) => coarse.regions[region].some(({ steps }) => steps.count > PRESSED * MAX_POINTS))
  const warn = (names: string[], text: string): Notice[] =>
    names.length > 0 ? [{ level: 'warning', text: `In ${listOf(names)} ${text}` }] : []
  return [
    ...warn(
      pressed,
      `the curve presses against its greatest value, ${formatNumber(options.deltaMax ?? 0)}. Raise the option "deltaMax".`,
    ),
    ...warn(
      full,
      `the number of steps reaches the limit of ${MAX_POINTS}, at which the prior is cut off. Lower the option "eta".`,
    ),
  ]
}

function parameters(
  { prepared: { problem, neighbourhood, options }, draws, level }: Report,
  eta: number,
): Record<string, Estimate> {
  const withRows = neighbourhood.names.filter((_, region) => problem.rows.regions.includes(region))
  const noises = problem.sharesVariance ? ['noiseSd'] : withRows.map((name) => `noiseSd[${name}]`)
  const names = [
    ...neighbourhood.names.map((name) => `points[${name}]`),
    ...(problem.variance === undefined ? noises : []),
    ...(problem.base === undefined && problem.borders.length > 0 ? ['tau'] : []),
  ]
  return {
    ...(options.estimateEta && { eta: { mean: eta, label: 'Expected steps in a region, plus one (eta)' } }),
    ...Object.fromEntries(names.map((name) => [name, draws.estimate(name, level)])),
  }
}

function memoFor(report: Report, curves: Curves, regions: Regions, thresholds: Threshold[]): Float64Array | undefined {
  const { prepared } = report
  const { map } = prepared.neighbourhood
  const byRegion = rowsByRegion(prepared.problem.rows, prepared.problem.regionCount)
  const shapes = map?.map(({ name, region, polygons }) => {
    if (region < 0)
      return { polygons, findings: [`"${name}" has no rows and no path to a region with rows.`], blocks: [] }
    const findings = [
      `"${name}" has ${countOf(byRegion[region].length, 'row')} in the fit. Where ${whereText(prepared, prepared.profiles[0].values)}, its ${prepared.words.mean} is ${levelText(report, regions.atProfiles[0][region])}.`,
      ...thresholds
        .filter((each) => each.region === region && isTold(each))
        .map((each) => thresholdText(prepared, each)),
    ]
    return { polygons, findings, blocks: figuresOfRegion(report, curves, region) }
  })
  return shapes && memoOf(shapes)
}

export function summarise(prepared: PreparedSpatial, { draws, answers }: Evidence<Answer>): Conclusions {
  if (!draws) throw new Error('spatial-monotone needs draws.')
  const { names, map } = prepared.neighbourhood
  const affordable =
    COARSE.budget / (prepared.used + prepared.newRows.rowNumbers.length + COARSE.perRegion * names.length)
  const [fine, coarse] = [FINE_DRAWS, Math.max(COARSE.least, Math.min(COARSE.most, affordable))].map(
    (most) => new Predictions(prepared, evenlySpaced(draws.snapshots, most)),
  )
  const report: Report = { prepared, draws, level: prepared.options.level, fine, coarse }
  const { omega, eta } = tuningOf(prepared, answers)
  const [curves, regions, thresholds] = [curvesOf(report), regionsOf(report), thresholdsOf(report)]
  const own =
    map || names.length > MOST_WITH_OWN_FIGURES ? [] : names.flatMap((_, k) => figuresOfRegion(report, curves, k))
  const conclusions = combine([
    regionReport(report, regions, eta),
    { blocks: sliceFigures(report, curves, regions.ranked) },
    thresholdReport(report, thresholds),
    borrowingReport(report, trialsOf(answers), omega),
    rowReport(report),
    {
      estimates: parameters(report, eta),
      blocks: [...own.map((block): Block => ({ ...block, placement: 'detail' })), ...curveTables(report, curves)],
      notices: limitNotices(report),
    },
  ])
  return { ...conclusions, memo: memoFor(report, curves, regions, thresholds) }
}
