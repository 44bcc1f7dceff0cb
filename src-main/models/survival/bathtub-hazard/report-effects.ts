/** Hazard ratios beside Cox's. */
import type { Estimate } from '../../../contract/result.ts'
import { formatNumber } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { normalQuantile } from '../../../numerics/special.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateName, intervalWords } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import type { PreparedBathtub } from './prepare.ts'

const MAX_FINDINGS = 4
const HEADINGS = {
  term: 'Covariate',
  hazardRatio: 'Hazard ratio',
  lower: 'Lower limit',
  upper: 'Upper limit',
  cox: 'Cox hazard ratio',
  coxLower: 'Cox lower limit',
  coxUpper: 'Cox upper limit',
}

export function reportEffects(
  { design, cox, settings: { level } }: PreparedBathtub,
  draws?: Draws,
): Partial<Conclusions> {
  if (!design || !draws) return {}
  const z = normalQuantile((1 + level) / 2)
  const estimates: Record<string, Estimate> = {}
  const rows = design.terms.map(({ name, label, level: category, scale }, a) => {
    const term = category === undefined ? `${label}, per unit` : label
    const logs = draws.column(estimateName('beta', name)).map((beta) => beta / scale)
    const effect = { ...draws.estimateOf(logs, level), label: `Log hazard ratio, ${term}` }
    estimates[estimateName('logHazardRatio', name)] = effect
    const [hazardRatio, lower, upper] = [effect.median, effect.lower, effect.upper].map((log) => Math.exp(log ?? NaN))
    const [classical, coxLower, coxUpper] = [0, -z, z].map((score) =>
      cox && !cox.diverges[a] ? Math.exp(cox.coefficients[a] + score * cox.standardErrors[a]) : NaN,
    )
    return { term, hazardRatio, lower, upper, cox: classical, coxLower, coxUpper }
  })
  const clear = rows.filter(({ lower, upper }) => lower > 1 || upper < 1)
  const findings = clear
    .slice(0, MAX_FINDINGS)
    .map(
      ({ term, hazardRatio: mean, lower, upper }) =>
        `The risk is ${mean > 1 ? 'higher' : 'lower'} for "${term}": hazard ratio ${formatNumber(mean)} ${intervalWords({ lower, upper }, level)}.`,
    )
  return {
    findings: clear.length > 0 ? findings : ['No covariate has a clear effect on the risk.'],
    estimates,
    blocks: [
      {
        id: 'effects',
        title: 'Hazard ratios',
        kind: 'table',
        caption: 'Posterior medians and credible limits, beside the Cox model, which assumes no shape for the risk.',
        headings: Object.fromEntries(Object.entries(HEADINGS).map(([column, label]) => [column, { label }])),
        columns: columnsFrom(rows),
      },
    ],
    notices: cox?.notices,
  }
}
