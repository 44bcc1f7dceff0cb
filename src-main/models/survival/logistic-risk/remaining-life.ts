/** Survival for a profile, and its median remaining life (29) after a time already survived. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { formatLevel, formatNumber, formatProbability } from '../../../contract/wording.ts'
import { countUpTo, shareOf } from '../../../numerics/statistics.ts'
import { columnsFrom, type Row } from '../../columns.ts'
import { estimateName, intervalWords } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import type { Profile } from '../../profiles.ts'
import { describeTime } from '../follow-up.ts'
import { DiscretePath, type Path } from '../paths.ts'
import { riskOf } from './cohort.ts'
import type { PreparedRisk } from './prepare.ts'
import type { JointDraw } from './sampler.ts'

const MAX_FINDINGS = 3

/** When half of those still there at t0 have had the event; Infinity if that is beyond the path. */
function halfwayTime(
  { medianRule }: PreparedRisk,
  { times, sizes, gamma }: JointDraw,
  x: Float64Array,
  t0: number,
): number {
  const risk = riskOf(x, gamma)
  for (let j = countUpTo(times, t0), gained = 0; j < times.length; j++) {
    gained += medianRule === 'hazard' ? risk * sizes[j] : -Math.log1p(-risk * sizes[j])
    if (gained >= Math.LN2) return times[j]
  }
  return Infinity
}

/** Its median follows the same rule as the remaining life, so that a result gives one answer. */
export function pathOf(prepared: PreparedRisk, draw: JointDraw, x: Float64Array): Path {
  const risk = riskOf(x, draw.gamma)
  let survival = 1
  const path = new DiscretePath(
    prepared.settings.followUp.start,
    draw.times,
    draw.sizes.map((size) => (survival *= 1 - risk * size)),
  )
  return Object.assign(path, { median: () => halfwayTime(prepared, draw, x, -Infinity) })
}

interface Remaining {
  row: Row
  estimates: Record<string, Estimate>
  finding: string
}

function remainingOf(prepared: PreparedRisk, drawn: JointDraw[], { name, x }: Profile, t0: number): Remaining {
  const {
    followUp: { end, unit },
    level,
  } = prepared.settings
  const times = Float64Array.from(drawn, (draw) => halfwayTime(prepared, draw, x, t0)).sort()
  const [median, lower, upper] = [0.5, (1 - level) / 2, (1 + level) / 2].map((share) => {
    const time = times[Math.round(share * (times.length - 1))]
    return Number.isFinite(time) ? time - t0 : undefined
  })
  const beyond = shareOf(times, (time) => time > end)
  const who = `${name}, after ${describeTime(t0, unit)}`
  const estimates: Remaining['estimates'] = {
    [estimateName('remainingBeyondFollowUp', t0, name)]: {
      mean: beyond,
      format: 'probability',
      label: `Probability that the median remaining life ends beyond follow-up, ${who}`,
    },
  }
  const subject = `For "${name}", still without the event at ${describeTime(t0, unit)}, the median remaining life`
  let finding = `${subject} ends beyond follow-up (probability ${formatProbability(beyond)}), so the data cannot say how long it is.`
  if (median !== undefined && beyond < 0.5) {
    const estimate = { mean: median, median, lower, upper, label: `Median remaining life (posterior median), ${who}` }
    estimates[estimateName('remainingLife', t0, name)] = estimate
    const caveat =
      beyond > (1 - level) / 2
        ? ` With probability ${formatProbability(beyond)} it ends beyond follow-up, so the upper limit rests on the prior.`
        : ''
    finding = `${subject} is ${formatNumber(median)}${unit ? ` ${unit}` : ''} ${intervalWords(estimate, level)}.${caveat}`
  }
  return {
    row: { profile: name, t0, median: median ?? null, lower: lower ?? null, upper: upper ?? null, beyond },
    estimates,
    finding,
  }
}

export function remainingLifeReport(prepared: PreparedRisk, drawn: JointDraw[]): Conclusions {
  const {
    profiles,
    t0,
    settings: { followUp, level },
  } = prepared
  const all = profiles.map((profile) => t0.map((time) => remainingOf(prepared, drawn, profile, time)))
  const unit = followUp.unit ? ` (${followUp.unit})` : ''
  const table: Block = {
    id: 'remaining-life',
    title: 'Median remaining life',
    caption: `The further time by which half of such subjects have the event. Whatever ends after ${describeTime(followUp.end, followUp.unit)} rests on the prior, and an empty cell is far beyond that.`,
    kind: 'table',
    headings: {
      profile: { label: 'For' },
      t0: { label: `Already survived${unit}` },
      median: { label: `Median remaining${unit}` },
      lower: { label: `Lower ${formatLevel(level)} limit` },
      upper: { label: `Upper ${formatLevel(level)} limit` },
      beyond: { label: 'Probability beyond follow-up', format: 'probability' },
    },
    columns: columnsFrom(all.flat().map(({ row }) => row)),
  }
  return {
    findings: all.slice(0, MAX_FINDINGS).map(([first]) => first.finding),
    estimates: Object.fromEntries(all.flat().flatMap(({ estimates }) => Object.entries(estimates))),
    blocks: [table],
  }
}
