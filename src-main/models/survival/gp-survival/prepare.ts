import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { type Notice, rowNotices } from '../../../contract/notice.ts'
import { countOf, formatCount, formatNumber } from '../../../contract/wording.ts'
import { extent, mean, quantileOfSorted, sorted, variance } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { type Profile, profilesOf } from '../../profiles.ts'
import { type Design, designOf } from '../design.ts'
import { bracketedFollowUpOf, describeTime, eventsOf } from '../follow-up.ts'
import { covariatesWithGroup, pooledFollowUp, profilesToShow } from '../pooling.ts'
import { type Settings, settingsOf } from '../report/settings.ts'
import type { GpOptions } from './options.ts'
import { patternsOf } from './patterns.ts'
import { type Case, cellEdges, type Problem, type ProcessPrior, typicalTime } from './problem.ts'
import { type View, viewOf } from './view.ts'

/** Bounds closer than this share of their size cannot be told apart in a difference of hazards. */
const NARROWEST = 1e-9
/** Points at which a curved effect is drawn. */
const EFFECT_POINTS = 25
const MAX_ROWS = { thinning: 1000, 'thinning-exact': 40 }
/** Processor time of a typical run on 100 rows. More rows also need more leapfrog steps, as their square root. */
const MINUTES = { perVisit: 1e-5, perVisitAndProcess: 2e-6, perRow: 1.5e-4, perPoint: 2e-4 }
const SLOW_MINUTES = 2
const MAX_MINUTES = 120

export interface PreparedGp extends Prepared {
  options: GpOptions
  settings: Settings
  design: Design
  /** One with no name when there are no covariates. */
  profiles: Profile[]
  problem: Problem
  /** Its subjects are the profiles and then the average subject. */
  view: View
  /** The median follow-up time, at which the chains are watched. */
  middle: number
}

/** Every term to mean 0 and sd 1, indicators too; or back to the recorded values. */
function rescaled(design: Design, standardise: boolean): Design {
  const terms = design.terms.map((term) => {
    const recorded = term.values.map((value) => term.centre + term.scale * value)
    const [centre, scale] = standardise ? [term.centre, term.scale * Math.sqrt(variance(term.values))] : [0, 1]
    return { ...term, centre, scale, values: recorded.map((value) => (value - centre) / scale) }
  })
  return { ...design, terms }
}

/** In the data's units. The Weibull hazard is 0 or infinite at time 0, so an event then is put before the next time. */
function casesOf(
  { subjects: { entry, exit, event, lower = exit, rows }, terms }: Design,
  unit?: string,
): [Case[], Notice[]] {
  const [soonest] = extent([...exit, ...lower].filter((time) => time > 0))
  const cases = Array.from(exit, (time, i): Case => {
    const left = time - lower[i] < NARROWEST * time ? time : lower[i]
    return {
      entry: entry[i],
      left,
      right: event[i] ? time || soonest : Infinity,
      x: [1, ...terms.map(({ values }) => values[i])],
    }
  })
  const atZero = Array.from(rows.filter((_, i) => event[i] === 1 && exit[i] === 0))
  const text = `Took ${countOf(atZero.length, 'event')} at time 0 to have happened by ${describeTime(soonest, unit)}, the first time after it.`
  return [cases, rowNotices(atZero, { level: 'info', text })]
}

function processesOf({ terms }: Design, options: GpOptions, timeScale: number): ProcessPrior[] {
  const count = terms.length + 1
  const fixed = (name: 's2' | 'phi', j: number): number | undefined => {
    const values = options[name]
    if (values && values.length !== count && values.length > Math.min(2, count))
      throw new InputError(
        `The option "${name}" has ${values.length} values. Give ${count}: one for time, and one for each term.`,
      )
    return values?.[Math.min(j, values.length - 1)]
  }
  return Array.from({ length: count }, (_, j) => {
    const isOfTime = j === 0 || options.kernel === 'interaction'
    const phi = fixed('phi', j)
    return {
      isOfTime,
      ...(j === 0 ? { shape: 2, rate: 1 } : { shape: 1, rate: 2 }),
      s2: fixed('s2', j),
      phi: isOfTime ? (phi ?? options.smoothness ?? timeScale) / timeScale : (phi ?? 1),
      isPhiFixed: phi !== undefined,
    }
  })
}

function checkOptions({ subjects, terms }: Design, options: GpOptions): void {
  const { method, compare, folds, baseline, alpha, profiles, standardise } = options
  const rows = subjects.rows.length
  if (eventsOf(subjects) === 0) {
    throw new InputError(
      'The rows used hold no events, so the course of the risk cannot be estimated. Check which value marks an event, or use "step-hazard" to bound the risk.',
      'columns',
    )
  }
  if (terms.length === 0 && (compare || profiles))
    throw new InputError(
      `The option "${profiles ? 'profiles' : 'compare'}" needs covariates or a group. Choose some, or clear it.`,
    )
  if (compare && rows < 2 * folds)
    throw new InputError(
      `With ${countOf(rows, 'row')}, ${folds} folds would not each hold a pair to rank. Lower the option "folds", or clear "compare".`,
    )
  if (baseline === 'exponential' && alpha !== undefined && alpha !== 1)
    throw new InputError(
      'The exponential baseline has shape 1. Clear the option "alpha", or set "baseline" to "weibull".',
    )
  if (method !== 'quadrature' && rows > MAX_ROWS[method]) {
    throw new InputError(
      `The method "${method}" would take hours on ${countOf(rows, 'row')}, and is limited to ${formatCount(MAX_ROWS[method])}. ` +
        'Set the option "method" to "quadrature", which gives the same answer.',
    )
  }
  const large = !standardise && terms.find(({ values }) => values.some((value) => Math.abs(value) > 10))
  if (large)
    throw new InputError(
      `Unscaled, the values of "${large.name}" are too large for the prior. Turn the option "standardise" on.`,
    )
}

function speedNotices(problem: Problem, { method, compare, folds }: GpOptions): Notice[] {
  const { cases, processes } = problem
  if (method !== 'quadrature')
    return [
      {
        level: 'info',
        text: 'Thinning mixes slowly on more than a few dozen rows. The method "quadrature" gives the same answer sooner.',
      },
    ]
  const { visits, points, rows } = patternsOf(problem)
  const perStep =
    visits * (MINUTES.perVisit + MINUTES.perVisitAndProcess * processes.length) +
    MINUTES.perRow * rows.length +
    MINUTES.perPoint * points.reduce((total, { length }) => total + length, 0)
  const minutes = perStep * Math.sqrt(cases.length / 100) * (compare ? 1 + folds / 6 : 1)
  const text =
    `These ${countOf(cases.length, 'row')} need about ${formatNumber(minutes, 1)} minutes of processor time. Equal rows are worked on ` +
    'together, so round the covariates and times, use fewer covariates, or use a sample of the rows.'
  if (minutes > MAX_MINUTES) throw new InputError(text, 'columns')
  return minutes > SLOW_MINUTES ? [{ level: 'info', text }] : []
}

/** Covariates that run evenly over each term's range, for drawing curved effects. */
function sweepOf({ terms }: Design): number[][] {
  const ranges = terms.map(({ values }) => extent(values))
  return Array.from({ length: EFFECT_POINTS }, (_, i) => [
    1,
    ...ranges.map(([low, high]) => low + ((high - low) * i) / (EFFECT_POINTS - 1)),
  ])
}

export function prepare(data: Dataset, options: GpOptions): PreparedGp {
  const given = bracketedFollowUpOf(data, options.startTime)
  const [variables, groupNotices] = covariatesWithGroup(data)
  const design = rescaled(designOf(variables, given.all), options.standardise)
  checkOptions(design, options)
  const pooled = pooledFollowUp(given, design)
  const asked =
    variables.length > 0 ? profilesOf(design, options.profiles) : [{ name: '', values: {}, x: new Float64Array(0) }]
  const [profiles, shown] = profilesToShow(given, design, asked)
  const settings = settingsOf(shown, options)

  const [recorded, zeroNotices] = casesOf(design, given.unit)
  const times = sorted(recorded.map(typicalTime))
  const timeScale = options.standardise ? mean(times) : 1
  const cases = recorded.map(({ entry, left, right, x }) => ({
    entry: entry / timeScale,
    left: left / timeScale,
    right: right / timeScale,
    x,
  }))
  const { start, end } = pooled
  const { ab, bb, alphaMax, m, cells, method } = options
  const problem: Problem = {
    cases,
    edges: cellEdges(cases, start / timeScale, end / timeScale, cells),
    processes: processesOf(design, options, timeScale),
    alpha: options.baseline === 'exponential' ? 1 : options.alpha,
    ...{ ab, bb, alphaMax, m },
  }

  // Curves are worked out on finer cells than the fit, except where each costs a row of the exact kernel.
  const fine = cellEdges(
    recorded,
    start,
    settings.times[settings.times.length - 1],
    method === 'thinning-exact' ? cells : 3 * cells,
  )
  const subjects = [...profiles.map(({ x }) => [1, ...x]), [1, ...design.terms.map(({ values }) => mean(values))]]
  return {
    options: {
      ...options,
      ...settings.options,
      smoothness: options.smoothness ?? timeScale,
      profiles: variables.length > 0 ? profiles.map(({ values }) => values) : undefined,
    },
    used: cases.length,
    notices: [...given.notices, ...design.notices, ...groupNotices, ...zeroNotices, ...speedNotices(problem, options)],
    ...{ settings, design, profiles, problem },
    view: viewOf(problem, { edges: fine, timeScale, subjects }, sweepOf(design)),
    middle: quantileOfSorted(
      times.filter((time) => time > start),
      0.5,
    ),
  }
}
