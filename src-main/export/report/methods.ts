/** How a result was made, in words that could stand in a paper, and the way to make it again. */
import { levelOf } from '../../../src-figures/figure.ts'
import { describeRun } from '../../../src-figures/monitors.ts'
import type { ModelInfo, OptionMeta } from '../../contract/analysis.ts'
import { PROJECT_EXTENSION } from '../../contract/api.ts'
import { type DatasetKind, ROLE_TITLES, type Role, WHEN_ROLES } from '../../contract/reading.ts'
import { MAX_RHAT, MIN_ESS, type Result } from '../../contract/result.ts'
import { countOf, formatCount, formatLevel, listOf } from '../../contract/wording.ts'
import { type Content, type Markup, xml } from '../markup.ts'
import { fitCommand, rerunCommand } from './command.ts'
import type { Reported } from './subject.ts'

const VEHTARI =
  'Vehtari, A., Gelman, A., Simpson, D., Carpenter, B. and Bürkner, P.-C. (2021). Rank-normalization, folding, and ' +
  'localization: an improved R-hat for assessing convergence of MCMC. Bayesian Analysis 16, 667-718.'

const inQuotes = (text: string): string => `“${text}”`

/** The roles that make each kind of record, in whatever form the file has them. */
const OF_THE_RECORD: Partial<Record<DatasetKind, Role[]>> = {
  intervals: [...WHEN_ROLES],
  points: ['x', 'y', 'location'],
  survival: ['time', 'event', 'censored', 'entry', 'left', 'right', 'origin', 'eventDate', 'lastSeen'],
}

/** A dataset may give a column a role that this model makes no use of. */
function isUsed(role: Role, model?: ModelInfo): boolean {
  return !model || [...model.roles.map((own) => own.role), ...(OF_THE_RECORD[model.data] ?? [])].includes(role)
}

function dataSentences({ analysis, dataset, model }: Reported, { data }: Result): string[] {
  if (!dataset) return ['It used no data file.']
  const { where = [], from, to, rows, columns = {} } = analysis.recipe?.reading ?? {}
  const limits = [
    ...where.map(({ column, values }) => `${inQuotes(column)} is ${values.map(inQuotes).join(' or ')}`),
    ...(rows === undefined ? [] : ['the row is among those that the analyst selected']),
    ...(from === undefined ? [] : [`the time is ${from} or later`]),
    ...(to === undefined ? [] : [`the time is ${to} or earlier`]),
  ]
  const roles = Object.entries(columns)
    .filter(([role, names]) => names.length > 0 && isUsed(role as Role, model))
    .map(([role, names]) => `${listOf(names.map(inQuotes), 30)} (${ROLE_TITLES[role as Role].toLowerCase()})`)
  const kept = limits.length > 0 ? `, keeping those where ${limits.join(' and ')}` : ''
  return [
    `It used ${formatCount(data.used)} of the ${countOf(data.rows, 'row')} of ${inQuotes(dataset.name)}${kept}.`,
    ...(roles.length > 0 ? [`The columns were ${listOf(roles, 30)}.`] : []),
  ]
}

function computingSentences(result: Result): string[] {
  const { run, status } = result.convergence
  if (!run) return [`The result was calculated directly or from independent draws, with the seed ${result.seed}.`]
  return [
    `The posterior was sampled by Markov chain Monte Carlo from the seed ${result.seed}: ${describeRun(run)}`,
    `Convergence was judged by rank-normalised split R-hat (at most ${MAX_RHAT}) and by bulk and tail effective sample ` +
      `sizes (at least ${MIN_ESS}), following Vehtari et al. (2021); this run ${status === 'converged' ? 'met' : 'did not meet'} those limits.`,
    `Intervals are ${formatLevel(levelOf(result))} credible intervals unless they are named otherwise.`,
  ]
}

/** The paragraph, and the works that it cites. */
export function methodsOf(reported: Reported, result: Result): Markup {
  const { model, dataset } = reported
  const sentences = [
    `The analysis was made with Whenabouts ${result.version}, by the method ${inQuotes(model?.title ?? result.model)}` +
      (model ? ' (reference 1).' : '.'),
    ...dataSentences(reported, result),
    ...computingSentences(result),
  ]
  const works = [...(model ? [model.citation] : []), ...(result.convergence.run ? [VEHTARI] : [])]
  const credit =
    model && model.example.title === dataset?.name && xml`<p class="soft">Data: ${model.example.credit}</p>`
  return xml`<p>${sentences.join(' ')}</p>
<ol class="works" aria-label="References">${works.map((work) => xml`<li>${work}</li>`)}</ol>${credit}`
}

function valueText(value: unknown, labels: Record<string, string> = {}): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No'
  if (typeof value === 'string') return Object.hasOwn(labels, value) ? labels[value] : value
  if (typeof value === 'number') return String(Number(value.toPrecision(6)))
  if (!Array.isArray(value)) return JSON.stringify(value)
  return value.map((item) => (Array.isArray(item) ? `(${valueText(item)})` : valueText(item))).join(', ') || 'None'
}

/** Each option that the form would show, as it calls it, with the value that was used. */
export function settingsOf({ model }: Reported, { options }: Result): [string, string][] {
  const known = (model?.options.properties ?? {}) as Record<string, OptionMeta | undefined>
  const applies = ([other, values]: [string, unknown[]]): boolean =>
    // An option that was left empty may since have been filled in from the data.
    values.includes(null) || values.includes(options[other])
  return Object.entries(options)
    .filter(([name]) => Object.entries(known[name]?.shownWhen ?? {}).every(applies))
    .map(([name, value]) => [known[name]?.title ?? name, valueText(value, known[name]?.labels)])
}

export function reproductionOf({ analysis, dataset, files }: Reported, result: Result, file?: string): Content {
  if (analysis.resultsOnly || !analysis.recipe) {
    return xml`<p>This copy holds results only. Running the analysis again needs the full project from its author.</p>`
  }
  const fit = fitCommand({ ...analysis.recipe, options: result.options }, files, dataset !== undefined)
  const project = file ?? `project.${PROJECT_EXTENSION}`
  const saved = file === undefined ? ', once it is saved under this name' : ''
  return [
    fit &&
      xml`<p>${dataset ? 'In the folder of the data file' : 'Anywhere'}, in a POSIX shell:</p><pre class="fit">${fit}</pre>`,
    xml`<p>${fit ? 'Or from' : 'From'} the project file, which holds the data and every setting${saved}:</p>`,
    xml`<pre class="rerun">${rerunCommand(project, analysis.id)}</pre>`,
  ]
}
