/** The shared survival result is the ordered fit. Each of its curves has a twin from the fit without the order. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { formatNumber } from '../../../contract/wording.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { estimateName, intervalWords } from '../../estimates.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { priorRng, withPriors } from '../../priors.ts'
import { describeTime } from '../follow-up.ts'
import { StepHazardPath } from '../paths.ts'
import { type Hazards, hazardsOfPaths, looReport, underHazards, withoutLoo } from '../report/leave-one-out.ts'
import { contrastBlocks, hazardBlocks, type PosteriorCurve, survivalBlocks } from '../report/posterior-curves.ts'
import { posteriorNumbers } from '../report/posterior-numbers.ts'
import type { Settings } from '../report/settings.ts'
import { withSurvivalPrior } from '../report/survival-prior.ts'
import { survivalReport } from '../report/survival-report.ts'
import { agreement } from './agreement.ts'
import { drawNextLevel } from './pair.ts'
import { EDGE_SLACK, type PreparedOrder } from './prepare.ts'
import { priorPairs } from './prior-order.ts'
import { levelsIn } from './sampler.ts'

type Estimates = Conclusions['estimates']

/** Fewer ordered pairs than this from the prior would not place its limits. */
const LEAST_PRIOR_PAIRS = 200

/** Beyond follow-up the levels go on by the prior. */
function curvesOf(
  { settings, cells, width }: PreparedOrder,
  pairs: Float64Array[][],
  rng: Rng,
): PosteriorCurve<StepHazardPath>[] {
  const { followUp, times } = settings
  const beyond = Math.ceil((times[times.length - 1] - followUp.end) / width)
  const knots = new Float64Array(cells[0].events.length + beyond).map((_, k) => followUp.start + k * width)
  return followUp.groups.map(({ name }, group) => ({
    name,
    paths: pairs.map((pair) => {
      const drawn = pair[group]
      const levels = new Float64Array(knots.length)
      for (let k = 0; k < levels.length; k++)
        levels[k] = k < drawn.length ? drawn[k] / width : drawNextLevel(rng, levels[k - 1], cells[group].alpha)
      return new StepHazardPath(knots, levels)
    }),
  }))
}

function withTwin(block: Block, twins: Block[]): Block[] {
  const twin = twins.find(({ id }) => id === block.id)
  if (!twin) return [block]
  const ordered = { ...block, title: `${block.title}, assuming the order` }
  const free = {
    ...block,
    id: `unconstrained-${block.id}`,
    title: `${block.title}, without the order`,
    columns: twin.columns,
  }
  if (block.id === 'survival') {
    return [
      { ...ordered, caption: 'In every draw, one curve stays at or below the other throughout follow-up.' },
      {
        ...free,
        caption:
          'The same data and prior, with the curves free to cross. Any change from the ordered curves is the work of the assumption.',
      },
    ]
  }
  const placement = block.id === 'survival-difference' ? 'main' : 'detail'
  return [ordered, free].map((figure) => ({ ...figure, placement }))
}

/** "Which group is higher?" is settled by the assumption, so only the fit without it is asked. */
function orderedEstimates(estimates: Estimates): Estimates {
  return Object.fromEntries(Object.entries(estimates).filter(([name]) => !/^\w+Higher\[/.test(name)))
}

function unconstrainedEstimates(estimates: Estimates): Estimates {
  return Object.fromEntries(
    Object.entries(estimates).map(([name, estimate]) => [
      `unconstrained${name[0].toUpperCase()}${name.slice(1)}`,
      { ...estimate, label: `${estimate.label} (without the order)` },
    ]),
  )
}

function gainFinding(
  { followUp: { groups, unit }, horizon, level }: Settings,
  ordered: Estimates,
  free: Estimates,
): string {
  const [shorter, longer] = groups.map(({ name }) => name)
  const name = estimateName('restrictedMeanDifference', `${longer} - ${shorter}`)
  const size = (gain: Estimate): string =>
    `${formatNumber(gain.mean)}${unit ? ` ${unit}` : ''} ${intervalWords(gain, level)}`
  return (
    `Up to ${describeTime(horizon, unit)}, the mean time without the event in "${longer}" less that in "${shorter}" is ${size(ordered[name])} ` +
    `assuming the order, and ${size(free[name])} without it. The order itself rules out a loss, so only the second can show that the groups differ.`
  )
}

function looOf(
  { settings, exits, width, method }: PreparedOrder,
  curves: PosteriorCurve<StepHazardPath>[],
): Partial<Conclusions> {
  if (method === 'coupled')
    return withoutLoo('Coupled groups are not drawn from a posterior. Choose another value of the option "method".')
  const parts = settings.followUp.groups.map((group, g) => {
    const hazards = hazardsOfPaths(curves[g].paths)
    const at: Hazards['at'] = (subject, draw, time) => hazards.at(subject, draw, time - EDGE_SLACK * width)
    return underHazards(group, { ...hazards, at }, exits[g])
  })
  return looReport(settings.followUp, parts)
}

/** The order alone makes one curve lie above the other, which is what this shows. Coupled groups have no stated prior. */
function withPrior(conclusions: Conclusions, prepared: PreparedOrder): Conclusions {
  if (prepared.method === 'coupled') return conclusions
  const { settings, cells } = prepared
  const rng = priorRng()
  const { free, ordered } = priorPairs(rng, cells)
  const others = unconstrainedEstimates(posteriorNumbers(settings, curvesOf(prepared, free, rng)).estimates)
  if (ordered.length < LEAST_PRIOR_PAIRS) return withPriors(conclusions, others)
  return withSurvivalPrior(conclusions, settings, { curves: curvesOf(prepared, ordered, rng), isShared: false, others })
}

export function summarise(prepared: PreparedOrder, { draws, answers, rng }: Evidence<number>): Conclusions {
  if (!draws) throw new Error('The ordered curves have no draws to summarise.')
  const { settings } = prepared
  const [inOrder, curves] = [true, false].map((isConstrained) => {
    const pairs = draws.snapshots.map((snapshot) => [0, 1].map((group) => levelsIn(snapshot, isConstrained, group)))
    return curvesOf(prepared, pairs, rng)
  })
  const ordered = survivalReport(settings, inOrder, { draws })
  const twins = [survivalBlocks, hazardBlocks, contrastBlocks].flatMap((blocksOf) => blocksOf(settings, curves))
  const free = posteriorNumbers(settings, curves, draws).estimates
  const ofEachGroup = ordered.findings.slice(1).map((finding) => finding.replace(/^For/, 'Assuming the order, for'))
  const conclusions = combine([
    agreement(prepared, draws, answers),
    {
      findings: [gainFinding(settings, ordered.estimates, free), ...ofEachGroup],
      estimates: { ...orderedEstimates(ordered.estimates), ...unconstrainedEstimates(free) },
      blocks: ordered.blocks.flatMap((block) => withTwin(block, twins)),
      notices: ordered.notices,
    },
    looOf(prepared, inOrder),
  ])
  return withPrior(conclusions, prepared)
}
