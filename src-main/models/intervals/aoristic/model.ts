/** State estimation for aoristic models (van Lieshout and Markwitz 2023). */
import { formatCount } from '../../../contract/wording.ts'
import { MIN_ESS } from '../../../contract/result.ts'
import { combine, type Conclusions, defineModel, type Evidence } from '../../model.ts'
import { type Answer, estimationTasks, heldEta } from './estimation.ts'
import { reportEta } from './eta-report.ts'
import { reportLengths } from './length-report.ts'
import { aoristicOptions } from './options.ts'
import { prepare, type Problem } from './prepare.ts'
import { timesSampler } from './sampler.ts'
import { checkSimulation, reportSimulation } from './simulate.ts'
import { countBlocks, densityBlocks, eventsBlock } from './time-blocks.ts'
import { poissonPosterior, sampledPosterior } from './time-posterior.ts'

function reportTimes(problem: Problem, { draws, rng }: Evidence<Answer>): Conclusions {
  const posterior = draws ? sampledPosterior(problem, draws.snapshots) : poissonPosterior(problem, rng)
  const kept = posterior.realisations.length
  const text = `Each record's time is summarised from only ${formatCount(kept)} draws, so its limits are rough.`
  return {
    findings: [],
    estimates: {},
    blocks: [eventsBlock(problem, posterior), ...countBlocks(problem, posterior), ...densityBlocks(problem, posterior)],
    notices: draws && kept < MIN_ESS && problem.censored.length > 0 ? [{ level: 'info', text }] : [],
  }
}

function summarise(problem: Problem, evidence: Evidence<Answer>): Conclusions {
  const bunching = reportEta(problem, evidence.answers, evidence.draws)
  const parts = [bunching, reportTimes(problem, evidence), reportLengths(problem)]
  if (problem.options.simulate) parts.push(reportSimulation(problem, bunching.estimates.eta.mean, evidence.rng))
  return combine(parts)
}

export const aoristic = defineModel({
  id: 'aoristic',
  title: 'Bunching in time',
  questions: [{ text: 'Do these events bunch together in time?', timeScales: ['date-time', 'year', 'number'] }],
  summary:
    'Says whether events come in bursts, at random or evenly spaced, and uses that to estimate when in its interval ' +
    'each one happened.',
  assumptions: [
    'An interval says nothing about the time of its event beyond containing it.',
    'Every event in the study period was recorded.',
    'Unless rates are given, the underlying rate is steady: a daily rhythm, a trend or rounded times count as bunching.',
    'Events interact only when they are at most twice the range r apart, wherever they took place.',
  ],
  citation:
    'van Lieshout, M. N. M. and Markwitz, R. L. (2023). State estimation for aoristic models. ' +
    'Scandinavian Journal of Statistics 50, 1068-1089.',
  data: 'intervals',
  roles: [
    { role: 'start', required: true },
    { role: 'end', required: false },
  ],
  options: aoristicOptions,
  example: {
    title: 'A month of bunched break-ins (simulated)',
    description:
      'Simulated events that come in bursts (eta is 3 at a range of 3 hours), most known only to an interval.',
    file: 'simulated-bunched-break-ins.csv',
    simulated: true,
    credit: 'Simulated for Whenabouts.',
    options: { period: ['2025-06-01', '2025-07-01'], r: 3 },
  },
  prepare(data, options, draws): Problem {
    const problem = { ...prepare(data, options), draws }
    if (options.simulate) checkSimulation(problem)
    return problem
  },
  tasks: estimationTasks,
  sampler(problem, answers) {
    const eta = heldEta(problem, answers)
    const isClosedForm = eta === 0 || (eta !== undefined && problem.censored.length === 0)
    return isClosedForm ? undefined : timesSampler(problem.records, problem.r, eta, problem.draws)
  },
  summarise,
})
