import type { Notice } from '../../../contract/notice.ts'
import type { Block } from '../../../contract/result.ts'
import { formatPercent, listOf } from '../../../contract/wording.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { columnsFrom } from '../../columns.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { describeTime } from '../follow-up.ts'
import { looReport } from '../report/leave-one-out.ts'
import { type PosteriorCurve, survivalBlocks } from '../report/posterior-curves.ts'
import { survivalReport } from '../report/survival-report.ts'
import { effectTable, type Named, sensitivityBlock, shareBlocks, tauBlock } from './effect-blocks.ts'
import { effectEstimates, effectFindings } from './effect-numbers.ts'
import { effectsOf, hasSurvivors, LEAST_ALIVE, type Question } from './effects.ts'
import { lpmlReport, pointwiseOf, scoredParts } from './lpml.ts'
import { type Mixture, unpack } from './mixture.ts'
import type { Population } from './population.ts'
import type { PreparedTrial } from './prepare.ts'
import { MixturePath } from './survival-path.ts'

/** The effect costs more than a sweep, and neighbouring draws add little. */
const MAX_DRAWS = 500
const LEAST_STRIDE = 4
const CURVE_TIMES = 12
const RHO_GRID = [0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9]
const MAIN_SHARED = ['survival', 'at-risk']

interface Posterior extends PreparedTrial {
  /** Draw by draw, for each arm. */
  mixtures: Mixture[][]
  naives: Mixture[][]
}

function middleOf<Item>(items: Item[]): Item {
  return items[Math.floor((items.length - 1) / 2)]
}

function ascending(values: number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b)
}

function ask(
  { options }: Posterior,
  draws: Mixture[][],
  population: Population,
  question: Omit<Question, 'level'>,
): Named[][] {
  const anywhere = `rho anywhere from ${options.rhoRange.join(' to ')}`
  return effectsOf(draws, population, { ...question, level: options.level }).map((effects) =>
    effects.map((effect) => ({ ...effect, series: effect.rho === undefined ? anywhere : `rho ${effect.rho}` })),
  )
}

/** Evenly spaced in the square root of time, with each chosen time in place of one that it nearly repeats. */
function curveTimes({ span, settings: { at } }: Posterior): number[] {
  const chosen = at.filter((time) => Math.log(time) >= span[0] && Math.log(time) <= span[1])
  const [from, to] = span.map((log) => Math.exp(log / 2))
  const step = (to - from) / (CURVE_TIMES - 1)
  const grid = Array.from({ length: CURVE_TIMES }, (_, j) => Number(((from + j * step) ** 2).toPrecision(4)))
  return ascending([
    ...chosen,
    ...grid.filter((time) => chosen.every((other) => Math.abs(time ** 0.5 - other ** 0.5) > step / 2)),
  ])
}

function curvesOf(
  { settings }: Posterior,
  draws: Mixture[][],
  population: Population,
  prefix: string = '',
): PosteriorCurve[] {
  return settings.followUp.groups.map(({ name }, arm) => ({
    name: prefix + name,
    paths: draws.map((arms) => new MixturePath(arms[arm], population)),
  }))
}

function profileBlocks(posterior: Posterior, times: number[], reported: number[]): Block[] {
  const { profiles, mixtures, settings, options } = posterior
  if (profiles.length === 0) return []
  const effects = profiles.flatMap(({ name, population }) =>
    ask(posterior, mixtures, population, { times, rhos: options.rho })
      .filter(hasSurvivors)
      .flat()
      .map((effect) => ({ ...effect, profile: name })),
  )
  const [survival] = survivalBlocks(
    settings,
    profiles.flatMap(({ name, population }) => curvesOf(posterior, mixtures, population, `${name}: `)),
  )
  const rho = middleOf(options.rho)
  const caption = `Shown while at least ${formatPercent(LEAST_ALIVE)} of such patients would be alive under either arm.`
  const listed = effects.filter(({ time }) => reported.includes(time))
  const drawn = effects.filter((effect) => effect.rho === rho).map((effect) => ({ ...effect, series: effect.profile }))
  return [
    ...(listed.length > 0
      ? [
          effectTable(
            settings.followUp,
            { id: 'profile-effects', title: 'The effect for each profile', caption },
            listed,
          ),
        ]
      : []),
    ...(drawn.length > 0
      ? [
          tauBlock(
            settings.followUp,
            {
              id: 'profile-tau',
              title: `The effect over time for each profile (rho ${rho})`,
              caption,
              placement: 'detail',
            },
            drawn,
          ),
        ]
      : []),
    { ...survival, id: 'profile-survival', title: 'Survival for each profile', placement: 'detail' },
  ]
}

function windowNotices({ settings: { at, followUp } }: Posterior, curve: Named[][]): Notice[] {
  const outside = at.filter((time) => !curve.some(([effect]) => effect.time === time))
  const least = formatPercent(LEAST_ALIVE)
  const notices: Notice[] = []
  if (!hasSurvivors(curve[0]))
    notices.push({
      level: 'warning',
      text: `Under ${least} of patients would be alive under either arm even when progressions begin, so the effect describes hardly anyone.`,
    })
  if (outside.length > 0)
    notices.push({
      level: 'info',
      text: `No effect on progression is given at ${listOf(outside.map((time) => describeTime(time, followUp.unit)))}. It is given once a twentieth of the progressions have happened, while both arms are followed and at least ${least} of patients would be alive under either.`,
    })
  return notices
}

function effectReport(posterior: Posterior, drawnRhos: number[]): Conclusions {
  const { mixtures, naives, everyone, settings, options } = posterior
  const { followUp, at } = settings
  const rhos = options.rho
  const curve = ask(posterior, mixtures, everyone, { times: curveTimes(posterior), rhos, drawnRhos }).filter(
    (effects, u) => u === 0 || hasSurvivors(effects),
  )
  const times = curve.map(([{ time }]) => time)
  const chosen = times.filter((time) => at.includes(time))
  const reported = chosen.length > 0 ? chosen : [middleOf(times)]
  const landmark = times.indexOf(middleOf(reported))
  const naive = ask(posterior, naives, everyone, { times, rhos })
  const [across] = ask(posterior, mixtures, everyone, {
    times: [times[landmark]],
    rhos: ascending([...RHO_GRID, ...rhos, ...options.rhoRange]),
  })

  const middle = rhos.indexOf(middleOf(rhos))
  const series = (effects: Named[][], r: number): Named[] => effects.map((row) => row[r])
  const byRho = (effects: Named[][]): Named[] => rhos.flatMap((_, r) => series(effects, r))
  const listed = (effects: Named[][]): Named[] => effects.flat().filter(({ time }) => reported.includes(time))
  const title = 'Effect on progression among always-survivors'
  const caption =
    'At each time, among the patients who would then be alive under either arm: a group that shrinks as time passes. Below 1, the treatment lowers the risk of having progressed. Each curve assumes a value of rho, which the data cannot tell.'
  return {
    findings: effectFindings(
      settings,
      curve[landmark][middle],
      across,
      curve[landmark][rhos.length],
      naive[landmark][middle],
    ),
    estimates: {
      ...effectEstimates(settings, listed(curve), 'tau'),
      ...effectEstimates(settings, listed(naive), 'naiveTau'),
    },
    notices: windowNotices(posterior, curve),
    blocks: [
      tauBlock(followUp, { id: 'tau', title, caption }, byRho(curve)),
      sensitivityBlock(followUp, across),
      effectTable(
        followUp,
        { id: 'effects', title: 'Progression among always-survivors', caption: 'Posterior medians.' },
        listed(curve),
      ),
      tauBlock(
        followUp,
        { id: 'tau-prior', title: 'The effect, averaged over rho', placement: 'detail' },
        series(curve, rhos.length),
      ),
      ...shareBlocks(followUp, byRho(curve), series(curve, middle)),
      tauBlock(
        followUp,
        {
          id: 'naive-tau',
          title: 'The effect by the naive model',
          caption: 'The same question, answered by a single log-normal regression in each arm.',
          placement: 'detail',
        },
        byRho(naive),
      ),
      ...profileBlocks(posterior, times, reported),
    ],
  }
}

function patternTable({ settings, mixture }: Posterior): Block {
  const rows = mixture.map(({ progressed, died }, arm) => {
    const count = (progression: number, death: number): number =>
      died.filter((status, i) => status === death && progressed[i] === progression).length
    return {
      arm: settings.followUp.groups[arm].name,
      both: count(1, 1),
      progressed: count(1, 0),
      died: count(0, 1),
      neither: count(0, 0),
    }
  })
  return {
    id: 'patterns',
    title: 'What was seen',
    kind: 'table',
    placement: 'detail',
    headings: {
      arm: { label: 'Arm' },
      both: { label: 'Progressed, then died' },
      progressed: { label: 'Progressed, last seen alive' },
      died: { label: 'Died with no progression seen' },
      neither: { label: 'Neither' },
    },
    columns: columnsFrom(rows),
  }
}

export function summarise(prepared: PreparedTrial, { draws, rng }: Evidence<never>): Conclusions {
  if (!draws) throw new Error('The semi-competing risks model has no draws to summarise.')
  const { settings, mixture, naive, everyone, options } = prepared
  const count = Math.min(MAX_DRAWS, Math.ceil(draws.count / LEAST_STRIDE))
  const drawn = evenlySpaced(draws.snapshots, count).map((packed) => unpack([...mixture, ...naive], packed))
  const posterior = {
    ...prepared,
    mixtures: drawn.map((arms) => arms.slice(0, 2)),
    naives: drawn.map((arms) => arms.slice(2)),
  }
  const [least, most] = options.rhoRange
  const pointwise = pointwiseOf(mixture, posterior.mixtures)

  const shared = survivalReport(settings, curvesOf(posterior, posterior.mixtures, everyone), { draws })
  const [naiveSurvival] = survivalBlocks(settings, curvesOf(posterior, posterior.naives, everyone))
  return combine([
    effectReport(
      posterior,
      drawn.map(() => least + (most - least) * rng()),
    ),
    {
      ...shared,
      findings: shared.findings.map((finding) => `Death: ${finding}`),
      blocks: [
        ...shared.blocks.map((block): Block =>
          block.placement || MAIN_SHARED.includes(block.id) ? block : { ...block, placement: 'detail' },
        ),
        {
          ...naiveSurvival,
          id: 'naive-survival',
          title: 'Survival by the naive model',
          over: shared.blocks[0].over,
          placement: 'detail',
        },
        patternTable(posterior),
      ],
    },
    lpmlReport(settings.followUp.groups, pointwise, pointwiseOf(naive, posterior.naives)),
    looReport(settings.followUp, scoredParts(settings.followUp.groups, pointwise)),
  ])
}
