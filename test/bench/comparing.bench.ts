/** What the leave-one-out scores and the prior add to a fit of step-hazard, in CPU time. */
import { runSchema } from '../../src-main/contract/analysis.ts'
import type { Dataset } from '../../src-main/contract/dataset.ts'
import { formatCount, formatNumber } from '../../src-main/contract/wording.ts'
import type { Draws } from '../../src-main/inference/draws.ts'
import { FitSession } from '../../src-main/jobs/fit-session.ts'
import { runFit } from '../../src-main/jobs/fit.ts'
import { StepHazardPath } from '../../src-main/models/survival/paths.ts'
import { looOfGroups } from '../../src-main/models/survival/report/leave-one-out.ts'
import { withSurvivalPrior } from '../../src-main/models/survival/report/survival-prior.ts'
import { stepHazard } from '../../src-main/models/survival/step-hazard/model.ts'
import type { PreparedSteps } from '../../src-main/models/survival/step-hazard/prepare.ts'
import { priorReport } from '../../src-main/models/survival/step-hazard/prior-report.ts'
import { unpackHazards } from '../../src-main/models/survival/step-hazard/snapshots.ts'
import { drawExponential } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import type { Row } from './measure.ts'

/** Simulated: exponential times, censored by exponential ones. */
function followUp(rows: number): Dataset {
  const rng = seededRng(1)
  const left = Float64Array.from({ length: rows }, () => drawExponential(rng))
  const right = left.map((time) => (rng() < 0.75 ? time : Infinity))
  const rowNumbers = Int32Array.from(left, (_, i) => i + 1)
  return { kind: 'survival', rows, rowNumbers, roles: {}, notices: [], variables: {}, survival: { left, right } }
}

async function cpuSecondsOf(work: () => unknown): Promise<number> {
  const started = process.cpuUsage()
  await work()
  const { user, system } = process.cpuUsage(started)
  return (user + system) / 1e6
}

export default async function* (): AsyncIterable<Row> {
  for (const rows of [200, 1_000_000]) {
    let seen!: { prepared: PreparedSteps; draws: Draws }
    const model: typeof stepHazard = {
      ...stepHazard,
      summarise(prepared, evidence) {
        seen = { prepared, draws: evidence.draws! }
        return stepHazard.summarise(prepared, evidence)
      },
    }
    const [data, run] = [followUp(rows), runSchema.parse({ draws: 2000 })]
    const whole = await cpuSecondsOf(() => runFit(model.id, run, [new FitSession(model, data, {}, run)], () => {}))
    const { prepared, draws } = seen
    const { settings } = prepared
    const paths = unpackHazards(prepared, draws.snapshots)[0].map(
      ({ knots, levels }) => new StepHazardPath(knots, levels),
    )
    const parts = {
      'Leave-one-out': () => looOfGroups(settings.followUp, [{ name: '', paths }]),
      'The prior': () =>
        withSurvivalPrior({ findings: [], estimates: {}, blocks: [] }, settings, priorReport(prepared, draws)),
    }
    for (const [name, work] of Object.entries(parts)) {
      const found = `${formatNumber(await cpuSecondsOf(work), 2)} s of the fit's ${formatNumber(whole, 2)} s`
      yield { measure: `${name}, ${formatCount(rows)} rows`, found }
    }
  }
}
