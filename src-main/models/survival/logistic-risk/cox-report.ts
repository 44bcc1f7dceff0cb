/** Whether a bounded risk suits the data better than Cox's: the two likelihoods, kappa and the residuals. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block } from '../../../contract/result.ts'
import { formatLevel, formatNumber } from '../../../contract/wording.ts'
import { columnsFrom, type Row } from '../../columns.ts'
import type { Conclusions } from '../../model.ts'
import { KaplanMeier } from '../kaplan-meier.ts'
import { RiskSet } from '../risk-set.ts'
import { type Bridge, type Likelihoods, MAX_KAPPA } from './bridge.ts'
import type { Cohort } from './cohort.ts'
import { breslowOf, type PartialFit } from './partial-likelihood.ts'

const MAX_STEPS = 1000

/** At most about MAX_STEPS of a step curve's rows, with its last. */
export function thinned(rows: Row[]): Row[] {
  const stride = Math.ceil(rows.length / MAX_STEPS)
  return rows.filter((_, i) => i % stride === 0 || i === rows.length - 1)
}

function residualBlocks(cohort: Cohort, { bounded, cox }: Likelihoods): Block[] {
  const curveOf = (fit: PartialFit, series: string): Row[] => {
    const exit = breslowOf(cohort, fit).residuals
    const { times, cumulativeHazard } = new KaplanMeier(
      new RiskSet({ entry: new Float64Array(exit.length), exit, event: cohort.event }),
    )
    return thinned([
      { x: 0, mean: 0, series },
      ...Array.from(times, (x, j) => ({ x, mean: cumulativeHazard[j], series })),
    ])
  }
  const rows = [...curveOf(bounded, 'Bounded risk'), ...curveOf(cox, 'Cox')]
  const ends = [0, Math.max(...rows.map(({ x }) => Number(x)))]
  const axes = { x: { label: 'Residual (fitted cumulative hazard at exit)' }, y: { label: 'Nelson-Aalen estimate' } }
  return [
    {
      id: 'residuals',
      title: 'Residuals of the two models',
      caption: 'A model that fits follows the diagonal.',
      kind: 'curve',
      shape: 'step',
      rowLevel: true,
      placement: 'detail',
      over: ['diagonal'],
      axes,
      columns: columnsFrom(rows),
    },
    {
      id: 'diagonal',
      title: 'Perfect fit',
      legend: 'Perfect fit',
      kind: 'curve',
      placement: 'layer',
      // It ends at the largest residual.
      rowLevel: true,
      axes,
      columns: { x: ends, mean: ends },
    },
  ]
}

function profileBlock({ profile, cutoff }: Bridge, level: number): Block {
  return {
    id: 'kappa-profile',
    title: 'Cox or a bounded risk?',
    caption:
      "Kappa is 0 in Cox's model and 1 in the bounded one. Above 1, the risk rises and then falls. The data allow the values whose curve is above the level line.",
    legend: 'Profile likelihood',
    kind: 'curve',
    axes: { x: { label: 'Kappa' }, y: { label: 'Log partial likelihood', zero: false } },
    guides: [
      { axis: 'x', from: 0, label: 'Cox' },
      { axis: 'x', from: 1, label: 'Bounded' },
      { axis: 'y', from: cutoff, label: `${formatLevel(level)} confidence` },
    ],
    columns: columnsFrom(profile.map(({ kappa, logLikelihood }) => ({ x: kappa, mean: logLikelihood }))),
  }
}

function findingOf({ best, cutoff, lower, upper }: Bridge, { cox, bounded }: Likelihoods, level: number): string {
  const [allowsCox, allowsBounded] = [cox, bounded].map(({ logLikelihood }) => logLikelihood >= cutoff)
  const verdict = allowsBounded
    ? allowsCox
      ? "The data do not choose between a risk that levels off and Cox's model"
      : "The data favour a risk that levels off over Cox's model"
    : allowsCox
      ? "The data favour Cox's model over a risk that levels off, so treat these predictions with care"
      : "Neither a risk that levels off nor Cox's model fits well, so treat these predictions with care"
  const limits = `${lower === undefined ? '0 or less' : formatNumber(lower, 4)} to ${upper === undefined ? `${MAX_KAPPA} or more` : formatNumber(upper, 4)}`
  return `${verdict}: kappa, which is 0 for Cox and 1 for levelling off, is ${formatNumber(best.kappa, 4)} (${formatLevel(level)} confidence interval ${limits}).`
}

export function coxReport(cohort: Cohort, likelihoods: Likelihoods, level: number): Partial<Conclusions> {
  const { cox, bounded, bridge } = likelihoods
  if (!bridge) {
    const which = cox.standardErrors ? 'the bounded model' : bounded.standardErrors ? "Cox's model" : 'either model'
    const notice: Notice = {
      level: 'warning',
      text: `The partial likelihood has no single finite maximum in ${which}, as when the covariates sort the events perfectly. The comparison with Cox is left out.`,
    }
    return { notices: [notice] }
  }
  const { best, lower, upper } = bridge
  return {
    findings: [findingOf(bridge, likelihoods, level)],
    estimates: {
      kappa: {
        mean: best.kappa,
        lower,
        upper,
        label: 'Kappa (0 is Cox, 1 is bounded), with its profile likelihood interval',
      },
      logPartialLikelihood: { mean: bounded.logLikelihood, label: 'Log partial likelihood of the bounded model' },
      coxLogPartialLikelihood: { mean: cox.logLikelihood, label: "Log partial likelihood of Cox's model" },
    },
    blocks: [profileBlock(bridge, level), ...residualBlocks(cohort, likelihoods)],
  }
}
