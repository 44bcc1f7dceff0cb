/** The log-rank test and the Cox model as parts of a result. */
import type { Estimate } from '../../../contract/result.ts'
import { countOf, formatNumber } from '../../../contract/wording.ts'
import { chiSquareTail, normalQuantile } from '../../../numerics/special.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateName, intervalWords } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { fitCox } from '../cox.ts'
import type { Design } from '../design.ts'
import { eventsOf } from '../follow-up.ts'
import type { Observed } from '../report/classical.ts'
import type { Settings } from '../report/settings.ts'
import { RiskSet } from '../risk-set.ts'
import { logRank } from './log-rank.ts'

const MAX_COX_FINDINGS = 4

function pWords(p: number): string {
  return p < 0.0001 ? 'p < 0.0001' : `p = ${formatNumber(p, 2)}`
}

function nothingBut(text: string): Conclusions {
  return { findings: [], estimates: {}, blocks: [], notices: [{ level: 'warning', text }] }
}

export function reportLogRank({ followUp, level }: Settings, groups: Observed[]): Conclusions {
  const { observed, expected, statistic, degreesOfFreedom } = logRank(
    new RiskSet(followUp.all),
    groups.map(({ risk }) => risk),
  )
  if (degreesOfFreedom === 0)
    return nothingBut('There is no log-rank test, because no event shows one group beside another.')
  const p = chiSquareTail(statistic, degreesOfFreedom)
  const verdict = p < 1 - level ? 'Survival differs' : 'Survival does not clearly differ'
  const test = `log-rank chi-square ${formatNumber(statistic)} on ${countOf(degreesOfFreedom, 'degree')} of freedom, ${pWords(p)}`
  return {
    findings: [`${verdict} between the groups of "${followUp.groupColumn}" (${test}).`],
    estimates: {
      logRank: { mean: statistic, label: 'Log-rank chi-square' },
      logRankP: { mean: p, label: 'Log-rank p-value' },
    },
    blocks: [
      {
        id: 'log-rank',
        title: 'Log-rank test',
        kind: 'table',
        placement: 'detail',
        headings: {
          group: { label: 'Group' },
          observed: { label: 'Events' },
          expected: { label: 'Expected if the groups were alike' },
        },
        columns: { group: groups.map(({ name }) => name), observed, expected },
      },
    ],
  }
}

export function reportCox(design: Design, level: number): Conclusions {
  const fit = fitCox(design)
  if (!fit) return nothingBut('There is no Cox model, because the events are too few to tell the effects apart.')
  const z = normalQuantile((1 + level) / 2)
  const rows = design.terms.map(({ name, label, level: category }, a) => {
    const [coefficient, se] = fit.diverges[a] ? [NaN, NaN] : [fit.coefficients[a], fit.standardErrors[a]]
    const [hazardRatio, lower, upper] = [0, -z, z].map((score) => Math.exp(coefficient + score * se))
    const p = fit.diverges[a] ? NaN : chiSquareTail((coefficient / se) ** 2, 1)
    return {
      name,
      term: category === undefined ? `${label}, per unit` : label,
      hazardRatio,
      lower,
      upper,
      p,
      coefficient,
      se,
    }
  })
  const finite = rows.filter(({ coefficient }) => Number.isFinite(coefficient))
  const estimates = finite.map(({ name, term, coefficient: mean, se: sd }): [string, Estimate] => [
    estimateName('cox', name),
    { mean, sd, lower: mean - z * sd, upper: mean + z * sd, label: `Cox log hazard ratio, ${term}` },
  ])
  const clear = finite.filter(({ p }) => p < 1 - level).sort((a, b) => a.p - b.p)
  const findings = clear
    .slice(0, MAX_COX_FINDINGS)
    .map(
      ({ term, hazardRatio: mean, lower, upper }) =>
        `In a Cox model, the risk is ${mean > 1 ? 'higher' : 'lower'} for "${term}": hazard ratio ${formatNumber(mean)} ${intervalWords({ lower, upper }, level)}.`,
    )
  const names = {
    term: 'Covariate',
    hazardRatio: 'Hazard ratio',
    lower: 'Lower limit',
    upper: 'Upper limit',
    p: 'p-value',
    coefficient: 'Log hazard ratio',
    se: 'Standard error',
  }
  const columns = columnsFrom(rows.map((row) => ({ ...row, name: undefined })))
  return {
    findings: clear.length === 0 && finite.length > 0 ? ['In a Cox model, no covariate has a clear effect.'] : findings,
    estimates: {
      ...Object.fromEntries(estimates),
      coxLogLikelihood: { mean: fit.logLikelihood, label: 'Cox log partial likelihood' },
      coxNullLogLikelihood: { mean: fit.nullLogLikelihood, label: 'The same with no covariates' },
    },
    blocks: [
      {
        id: 'cox',
        title: 'Cox model',
        caption: `From ${countOf(design.subjects.rows.length, 'subject')} and ${countOf(eventsOf(design.subjects), 'event')}. Each effect is taken to be the same throughout follow-up.`,
        kind: 'table',
        headings: Object.fromEntries(Object.entries(names).map(([column, label]) => [column, { label }])),
        columns,
      },
    ],
    notices: fit.notices,
  }
}
