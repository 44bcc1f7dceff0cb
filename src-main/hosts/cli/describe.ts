/** Models, readings, results and projects as plain text. */
import type { ModelInfo } from '../../contract/analysis.ts'
import type { Notice } from '../../contract/notice.ts'
import type { InspectedRecord, Preview } from '../../contract/preview.ts'
import type { Estimate, Result } from '../../contract/result.ts'
import { formatHourOfDay, formatHourOfWeek } from '../../contract/wall-clock.ts'
import {
  countOf,
  formatCount,
  formatNumber,
  formatPercent,
  formatProbability,
  listOf,
  listOfRows,
} from '../../contract/wording.ts'
import type { ProjectContents } from '../../service/batch-project.ts'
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

function describeValue(value: number | undefined, format: Estimate['format']): string {
  if (value === undefined) return 'unknown'
  if (format === 'percent') return formatPercent(value, 1)
  if (format === 'probability') return formatProbability(value)
  if (format === 'hour-of-day') return formatHourOfDay(value)
  return format === 'hour-of-week' ? formatHourOfWeek(value) : formatNumber(value, 4)
}

function describeEstimates({ estimates, options }: Result): string {
  const all = Object.entries(estimates)
  if (all.length === 0) return ''
  const level = formatNumber(100 * (typeof options.level === 'number' ? options.level : 0.95))
  const rows = all.slice(0, MAX_ESTIMATES).map(([name, { mean, lower, upper, label = '', format }]) => {
    const limits = lower === undefined ? '' : `${describeValue(lower, format)} to ${describeValue(upper, format)}`
    return [name, describeValue(mean, format), limits, label]
  })
  const more = all.length > MAX_ESTIMATES ? `\n  and ${all.length - MAX_ESTIMATES} more` : ''
  return columns([['', 'Estimate', `${level}% interval`, ''], ...rows]) + more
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
        ({ id, name, facts, problem }) =>
          `Dataset ${id}: ${facts ? `${name} (${facts.kind}, ${countOf(facts.used, 'record')})` : problem}`,
      )
      .join('\n') || 'The project has no datasets.',
    ...readable.map(({ id, dataset, name, outOfDate }, index) => {
      const heading = `Analysis ${id}${dataset === undefined ? '' : `, of dataset ${dataset}`}: ${name}${outOfDate ? ' (out of date: the reading has changed since)' : ''}`
      return [heading, remark?.(index), describeResult(results[index])].filter(Boolean).join('\n')
    }),
  )
}
