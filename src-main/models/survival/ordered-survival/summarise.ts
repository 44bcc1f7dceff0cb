/** The shared survival result is the ordered fit. Each of its curves has a twin from the fit without the order. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { formatNumber } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { describeTime } from '../follow-up.ts'
import { StepHazardPath } from '../paths.ts'
import { contrastBlocks, hazardBlocks, type PosteriorCurve, survivalBlocks } from '../report/posterior-curves.ts'
import { intervalWords, posteriorNumbers } from '../report/posterior-numbers.ts'
import type { Settings } from '../report/settings.ts'
import { survivalReport } from '../report/survival-report.ts'
import { estimateName } from '../report/tables.ts'
import { agreement } from './agreement.ts'
import { drawNextLevel } from './pair.ts'
import type { PreparedOrder } from './prepare.ts'
import { levelsIn } from './sampler.ts'

type Estimates = Conclusions['estimates']

/** Beyond follow-up the levels go on by the prior. */
function curvesOf(
  { settings, cells, width }: PreparedOrder,
  draws: Draws,
  rng: Rng,
  isConstrained: boolean,
): PosteriorCurve[] {
  const { followUp, times } = settings
  const beyond = Math.ceil((times[times.length - 1] - followUp.end) / width)
  const knots = new Float64Array(cells[0].events.length + beyond).map((_, k) => followUp.start + k * width)
  return followUp.groups.map(({ name }, group) => ({
    name,
    paths: draws.snapshots.map((snapshot) => {
      const drawn = levelsIn(snapshot, isConstrained, group)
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

export function summarise(prepared: PreparedOrder, { draws, answers, rng }: Evidence<number>): Conclusions {
  if (!draws) throw new Error('The ordered curves have no draws to summarise.')
  const { settings } = prepared
  const ordered = survivalReport(settings, curvesOf(prepared, draws, rng, true), { draws })
  const curves = curvesOf(prepared, draws, rng, false)
  const twins = [survivalBlocks, hazardBlocks, contrastBlocks].flatMap((blocksOf) => blocksOf(settings, curves))
  const free = posteriorNumbers(settings, curves, draws).estimates
  const ofEachGroup = ordered.findings.slice(1).map((finding) => finding.replace(/^For/, 'Assuming the order, for'))
  return combine([
    agreement(prepared, draws, answers),
    {
      findings: [gainFinding(settings, ordered.estimates, free), ...ofEachGroup],
      estimates: { ...orderedEstimates(ordered.estimates), ...unconstrainedEstimates(free) },
      blocks: ordered.blocks.flatMap((block) => withTwin(block, twins)),
      notices: ordered.notices,
    },
  ])
}
