/** Models, readings, results and projects as plain text. */
import type { ModelInfo } from '../../contract/analysis.ts'
import { type Comparison, describeShift, type RankedFit } from '../../contract/comparison.ts'
import type { Notice } from '../../contract/notice.ts'
import type { InspectedRecord, Preview } from '../../contract/preview.ts'
import type { Estimate, PriorSummary, Result } from '../../contract/result.ts'
import { countOf, formatCount, formatNumber, listOf, listOfRows } from '../../contract/wording.ts'
import type { ProjectContents } from '../../service/batch-project.ts'
import { describeValue } from '../../service/comparison/shifts.ts'
import { flagOf } from './reading-flags.ts'

const MAX_ESTIMATES = 30

function columns(rows: string[][]): string {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column].length)))
  return rows
    .map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd())
    .join('\n')
}

function section(title: string, body: string): string {
  return body && `${title}\n${body}`
}

function paragraphs(...parts: string[]): string {
  return parts.filter(Boolean).join('\n\n')
}

function bullets(lines: string[]): string {
  return lines.map((line) => `  - ${line}`).join('\n')
}

function describeNotice({ level, text, rows, setting }: Notice): string {
  const where = rows && !/\brows? \d/i.test(text) ? ` (${listOfRows(rows)})` : ''
  return `${level === 'warning' ? 'Warning: ' : ''}${text}${where}${setting ? ` [${flagOf(setting)}]` : ''}`
}

export function describeModels(models: ModelInfo[]): string {
  const table = columns(models.map(({ id, question }) => [id, question]))
  return `${table}\n\n"whenabouts models MODEL" lists a model's options.`
}

interface OptionSchema {
  title?: string
  description?: string
  enum?: unknown[]
  default?: unknown
}

export function describeModel(model: ModelInfo): string {
  const options = Object.entries((model.options.properties ?? {}) as Record<string, OptionSchema>).map(
    ([name, option]) => {
      const values = option.enum && `One of: ${option.enum.join(', ')}.`
      const fallback = option.default !== undefined && `Default: ${JSON.stringify(option.default)}.`
      return [name, [`${option.title}.`, option.description, values, fallback].filter(Boolean).join(' ')]
    },
  )
  return paragraphs(
    `${model.id}: ${model.title}\n${model.summary}`,
    section('Questions', bullets(model.questions.map(({ text }) => text))),
    `Roles (--col ROLE=COLUMN): ${model.roles.map(({ role, required }) => (required ? role : `[${role}]`)).join(' ')}`,
    section('Options (--set OPTION=VALUE)', columns(options)),
    section(
      'Further files (--attach NAME=FILE)',
      columns((model.attachments ?? []).map(({ name, description }) => [name, description])),
    ),
    section('Assumptions', bullets(model.assumptions)),
    model.citation,
  )
}

function describeInterval({ lower, upper }: Partial<PriorSummary>, format: Estimate['format']): string {
  return lower === undefined ? '' : `${describeValue(lower, format)} to ${describeValue(upper, format)}`
}

function describeEstimates({ estimates, options }: Result): string {
  const all = Object.entries(estimates)
  if (all.length === 0) return ''
  const level = formatNumber(100 * (typeof options.level === 'number' ? options.level : 0.95))
  const hasPriors = all.some(([, { prior }]) => prior)
  const rows = all.slice(0, MAX_ESTIMATES).map(([name, estimate]) => {
    const { mean, label = '', format, prior = {} } = estimate
    const intervals = [estimate, ...(hasPriors ? [prior] : [])].map((limits) => describeInterval(limits, format))
    return [name, describeValue(mean, format), ...intervals, label]
  })
  const more = all.length > MAX_ESTIMATES ? `\n  and ${all.length - MAX_ESTIMATES} more` : ''
  return (
    columns([['', 'Estimate', `${level}% interval`, ...(hasPriors ? ['Before the data'] : []), ''], ...rows]) + more
  )
}

export function describeResult(result: Result): string {
  const { model, data, seed, convergence, blocks } = result
  const basis = data.rows === 0 ? '' : ` on ${countOf(data.used, 'record')} from ${countOf(data.rows, 'row')}`
  return paragraphs(
    `${model}${basis}, seed ${seed}\n${convergence.verdict ?? convergence.status}`,
    section('Findings', bullets(result.findings)),
    describeEstimates(result),
    section('Notices', bullets(result.notices.map(describeNotice))),
    `--json also gives the numbers behind the figures: ${listOf(
      blocks.map(({ id }) => id),
      Infinity,
    )}.`,
  )
}

export function describeReading({ facts, reading, crs, notices }: Preview, sample: InspectedRecord[]): string {
  const roles = Object.entries(facts.roles).flatMap(([role, names]) =>
    names.length > 0 ? [[role, names.join(', ')]] : [],
  )
  const settings = Object.entries({ ...reading, crs: crs?.name ?? reading.crs, window: reading.window?.kind })
    .filter(([setting, value]) => value !== undefined && setting !== 'columns' && setting !== 'as')
    .map(([setting, value]) => [setting, JSON.stringify(value)])
  const fields = [...new Set(sample.flatMap(Object.keys))].filter(
    (field) => field !== 'cells',
  ) as (keyof InspectedRecord)[]
  const cell = (value: unknown): string =>
    typeof value === 'number' ? String(Number(value.toPrecision(10))) : String(value ?? '')
  return paragraphs(
    `Read as ${facts.kind}: ${countOf(facts.rows, 'row')}, ${formatCount(facts.used)} usable.`,
    section('Roles', columns(roles)),
    section('Reading', columns(settings)),
    section('Notices', bullets(notices.map(describeNotice))),
    section('First records', columns([fields, ...sample.map((record) => fields.map((field) => cell(record[field])))])),
  )
}

/** `remark` adds a line to the heading of the result at that position. */
export function describeProject(
  { datasets, analyses, results }: ProjectContents,
  remark?: (index: number) => string,
): string {
  const readable = analyses.filter(({ problem }) => !problem)
  return paragraphs(
    datasets
      .map(
        ({ id, name, note, facts, problem }) =>
          `Dataset ${id}: ${facts ? `${name} (${facts.kind}, ${countOf(facts.used, 'record')})` : problem}${note ? `\nNote: ${note}` : ''}`,
      )
      .join('\n') || 'The project has no datasets.',
    ...readable.map(({ id, dataset, name, note, outOfDate, resultsOnly }, index) => {
      const heading = `Analysis ${id}${dataset === undefined ? '' : `, of dataset ${dataset}`}: ${name}${outOfDate ? ' (out of date: the reading has changed since)' : ''}`
      const withheld = resultsOnly && 'Results only: this copy holds no data.'
      return [heading, withheld, note && `Note: ${note}`, remark?.(index), describeResult(results[index])]
        .filter(Boolean)
        .join('\n')
    }),
  )
}

function describeRanking(ranking: RankedFit[]): string {
  const fixed = (value: number | undefined): string => value?.toFixed(1) ?? 'unknown'
  const rows = ranking.map(({ letter, difference, differenceSe, elpd, se, pLoo, highK }) => [
    letter,
    ...[difference, differenceSe, elpd, se, pLoo].map(fixed),
    formatCount(highK),
  ])
  return columns([['', 'Difference', 'Its SE', 'elpd', 'Its SE', 'p_loo', 'Rows with high Pareto k'], ...rows])
}

function describeSharedEstimates({ analyses, estimates }: Comparison): string {
  const rows = estimates.slice(0, MAX_ESTIMATES).flatMap(({ name, format, estimates: each, shifts }) =>
    each.flatMap((estimate, i) => {
      if (!estimate) return []
      const shift = shifts[i]
      const figures = [describeValue(estimate.mean, format), describeInterval(estimate, format)]
      return [[shift ? '' : name, analyses[i].letter, ...figures, shift ? describeShift(shift) : '']]
    }),
  )
  const more = estimates.length > MAX_ESTIMATES ? `\n  and ${estimates.length - MAX_ESTIMATES} more` : ''
  return columns(rows) + more
}

export function describeComparison(comparison: Comparison): string {
  const { analyses, findings, notices, differences, rankings, unranked } = comparison
  const listed = analyses.map(({ letter, analysis, model, name, status, outOfDate }) => [
    letter,
    `analysis ${analysis}`,
    model,
    `${name}${status === 'unconverged' ? ' (not converged)' : ''}${outOfDate ? ' (out of date)' : ''}`,
  ])
  const settings = differences.flatMap(({ name, values, isDerived }) =>
    values.map((value, i) => [i > 0 ? '' : `${name}${isDerived ? ' (by default)' : ''}`, analyses[i].letter, value]),
  )
  return paragraphs(
    section('Analyses', columns(listed)),
    section('Findings', bullets(findings)),
    ...rankings.map((ranking) => section('Leave-one-out, best first', describeRanking(ranking))),
    section('Not ranked', bullets(unranked.map(({ letter, reason }) => `${letter}: ${reason}`))),
    section('What differs', columns(settings)),
    section('Estimates', describeSharedEstimates(comparison)),
    section('Notices', bullets(notices.map(describeNotice))),
  )
}
