/** Whether the data agree with the order: its probability when it is not imposed, against its prior probability. */
import type { Estimate } from '../../../contract/result.ts'
import { formatNumber, formatProbability } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { mean } from '../../../numerics/statistics.ts'
import { estimateName } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import type { PreparedOrder } from './prepare.ts'
import { PRIOR_PAIRS } from './prior-order.ts'

/** A Bayes factor, or a change in the odds, is worth a mention beyond this or its reciprocal (Jeffreys 1961). */
const NOTABLE = 3
/** A share that rests on fewer draws than this is too rough to divide by, or to quote. */
const FEW_DRAWS = 10

function shareIn(draws: Draws, quantity: string, variant: string, label: string, format: Estimate['format']): Estimate {
  const { mean, mcse } = draws.estimate(estimateName(quantity, variant), 0.95)
  return { mean, ...(mcse !== undefined && { mcse }), label, format }
}

function samplerEstimates({ method }: PreparedOrder, draws: Draws): Conclusions['estimates'] {
  if (method === 'sweep') return {}
  const accepted = (variant: string, words: string): Estimate =>
    shareIn(draws, 'acceptance', variant, `Proposals accepted, ${words} the order`, 'percent')
  const coupled = 'Share of coupled draws in order (not a posterior probability)'
  return {
    acceptance: accepted('constrained', 'with'),
    unconstrainedAcceptance: accepted('unconstrained', 'without'),
    ...(method === 'coupled' && {
      coupledOrderShare: shareIn(draws, 'inOrder', 'unconstrained', coupled, 'probability'),
    }),
  }
}

/** The Bayes factor cannot pass 1/prior, so support is judged by the odds of the order against its failing. */
function verdictOf(posterior: number, prior: number): string {
  if (posterior * (1 - prior) > NOTABLE * prior * (1 - posterior)) return 'The data support'
  return posterior < prior / NOTABLE ? 'The data dispute' : 'The data neither clearly support nor dispute'
}

export function agreement(prepared: PreparedOrder, draws: Draws, priorShares: number[]): Partial<Conclusions> {
  const [shorter, longer] = prepared.settings.followUp.groups.map(({ name }) => `"${name}"`)
  const variant = prepared.method === 'coupled' ? 'independent' : 'unconstrained'
  const orderProbability = shareIn(draws, 'inOrder', variant, 'Probability of the order, given the data', 'probability')
  const [posterior, prior] = [orderProbability.mean, mean(priorShares)]
  const priorError = Math.sqrt((prior * (1 - prior)) / PRIOR_PAIRS)
  const estimates: Conclusions['estimates'] = {
    orderProbability,
    priorOrderProbability: {
      mean: prior,
      mcse: priorError,
      label: 'Prior probability of the order',
      format: 'probability',
    },
  }
  const order = `the order, that survival in ${shorter} is never above that in ${longer}`
  const chances = `probability is ${formatProbability(posterior)}, against ${formatProbability(prior)} before the data`
  const resolution = FEW_DRAWS / draws.count
  if (Math.max(posterior, prior / NOTABLE) < resolution || prior < FEW_DRAWS / PRIOR_PAIRS) {
    const text = `Too few draws were in order to give a Bayes factor. Ask for more draws, or give the groups priors that allow the order.`
    return {
      findings: [`For ${order}, the ${chances}.`],
      estimates: { ...estimates, ...samplerEstimates(prepared, draws) },
      notices: [{ level: 'warning', text }],
    }
  }

  const factor = posterior / prior
  estimates.orderBayesFactor = {
    mean: factor,
    ...(orderProbability.mcse !== undefined && {
      mcse: Math.hypot(orderProbability.mcse, factor * priorError) / prior,
    }),
    label: 'Bayes factor for the order, against assuming none',
  }
  const size =
    posterior < resolution ? `less than about ${formatNumber(resolution / prior, 1)}` : formatNumber(factor, 2)
  const disputed =
    `The data dispute the order (Bayes factor ${size}), so the ordered curves come from the assumption more than from the data. ` +
    `Check that ${shorter} is the shorter-lived group, and look at the curves without the order.`
  return {
    findings: [
      `${verdictOf(posterior, prior)} ${order}. When it is not assumed, its ${chances}: a Bayes factor of ${size} for assuming it.`,
    ],
    estimates: { ...estimates, ...samplerEstimates(prepared, draws) },
    notices: posterior < prior / NOTABLE ? [{ level: 'warning', text: disputed }] : [],
  }
}
