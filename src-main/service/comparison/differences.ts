/** What was done differently: the model, the data, the options and the run. */
import type { OptionMeta, Run } from '../../contract/analysis.ts'
import type { Difference } from '../../contract/comparison.ts'
import type { Reading, Role } from '../../contract/reading.ts'
import { formatNumber, listOf } from '../../contract/wording.ts'
import { areAlike, type Candidate } from './subject.ts'

const LONGEST_VALUE = 80
/** More differences than this are left to the table. */
const MOST_STATED = 4
const RUN_TITLES = { seed: 'Seed', chains: 'Chains', warmup: 'Warm-up', draws: 'Draws per chain' }
const READING_TITLES: Partial<Record<keyof Reading, string>> = {
  where: 'Rows kept',
  rows: 'Rows selected',
  from: 'Rows from',
  to: 'Rows up to',
  window: 'Study window',
  event: 'Values that mark the event',
  timeUnit: 'Unit of time',
  zone: 'Time zone',
  crs: 'Coordinate system',
}

type Words = Pick<Partial<OptionMeta>, 'labels' | 'placeholder'>

function inWords(value: unknown, words: Words = {}): string {
  if (value === undefined || value === null) return words.placeholder ?? 'Not set'
  if (typeof value === 'number') return formatNumber(value, 4)
  if (typeof value === 'boolean') return value ? 'Yes' : 'No'
  if (typeof value === 'string') return words.labels && Object.hasOwn(words.labels, value) ? words.labels[value] : value
  const nested = (part: unknown): string =>
    typeof part === 'object' && part !== null ? `(${inWords(part, words)})` : inWords(part, words)
  const parts = Array.isArray(value)
    ? value.slice(0, LONGEST_VALUE).map(nested)
    : Object.entries(value).map(([name, part]) => `${name} ${nested(part)}`)
  return parts.join(', ') || 'None'
}

/** Values that differ never read the same, although they are rounded and cut short. */
function textsOf(values: unknown[], words: (Words | undefined)[]): string[] {
  const keys = values.map((value) => JSON.stringify(value))
  const texts = values
    .map((value, i) => inWords(value, words[i]))
    .map((text) => (text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text))
  return texts.map((text, i) => {
    const variants = [...new Set(keys.filter((_, j) => texts[j] === text))]
    if (variants.length === 1) return text
    return typeof values[i] === 'number' ? String(values[i]) : `${text} (version ${variants.indexOf(keys[i]) + 1})`
  })
}

function differenceIn(
  head: Pick<Difference, 'kind' | 'name' | 'title'>,
  values: unknown[],
  words: (Words | undefined)[] = [],
): Difference[] {
  return areAlike(values) ? [] : [{ ...head, values: textsOf(values, words), isDerived: false }]
}

function keysOf(records: (object | undefined)[]): string[] {
  return [...new Set(records.flatMap((record) => Object.keys(record ?? {})))]
}

function dataDifferences(candidates: Candidate[]): Difference[] {
  const data = (name: string, title: string, read: (candidate: Candidate) => unknown): Difference[] =>
    differenceIn({ kind: 'data', name, title }, candidates.map(read))
  const readings = candidates.map(({ recipe }) => recipe.reading)
  const datasetOf = ({ dataset }: Candidate): string => {
    const isAmbiguous = candidates.some(
      (other) => other.dataset?.name === dataset?.name && other.dataset?.id !== dataset?.id,
    )
    return isAmbiguous ? `${dataset?.name} (dataset ${dataset?.id})` : (dataset?.name ?? 'No data')
  }
  const columnsOf = ({ recipe, info }: Candidate, role: Role): string[] => {
    // A reading keeps the dataset's groups and covariates even for a model that has no use for them.
    const isUsed = !info || info.roles.some((used) => used.role === role)
    return (isUsed && recipe.reading.columns?.[role]) || []
  }
  const roles = keysOf(readings.map(({ columns }) => columns)) as Role[]
  // Different files are bound to be read differently.
  const isOneFile = areAlike(candidates.map(({ dataset }) => dataset?.name))
  const settings = keysOf(readings).filter(
    (key) => key !== 'columns' && key !== 'as' && (isOneFile || Object.hasOwn(READING_TITLES, key)),
  ) as (keyof Reading)[]
  return [
    ...data('dataset', 'Dataset', datasetOf),
    ...roles.flatMap((role) => data(role, `Columns for ${role}`, (candidate) => columnsOf(candidate, role))),
    ...settings.flatMap((key) =>
      data(key, READING_TITLES[key] ?? `Reading: ${key}`, ({ recipe }) => recipe.reading[key]),
    ),
    ...keysOf(candidates.map(({ recipe }) => recipe.attachments)).flatMap((name) =>
      data(name, `Further file: ${name}`, ({ recipe }) => recipe.attachments?.[name]),
    ),
  ]
}

/** Two models may give one name to different things, so an option counts only where all have it under one title. */
function optionDifferences(candidates: Candidate[]): Difference[] {
  const declared = candidates.map(
    ({ info }) => (info?.options.properties ?? {}) as Record<string, OptionMeta & { default?: unknown }>,
  )
  const isOneModel = areAlike(candidates.map(({ result }) => result.model))
  return keysOf([declared[0], ...candidates.map(({ result }) => result.options)]).flatMap((name) => {
    const schemas = declared.map((options) => (Object.hasOwn(options, name) ? options[name] : undefined))
    if (!isOneModel && !(schemas[0] && areAlike(schemas.map((schema) => schema?.title)))) return []
    const defaults = schemas.map((schema) => schema?.default)
    const given = candidates.map(({ recipe }, i) => recipe.options[name] ?? defaults[i])
    const resolved = candidates.map(({ result }, i) => result.options[name] ?? given[i])
    const isDerived = areAlike(given) || given.every((value, i) => areAlike([value, defaults[i]]))
    const head = { kind: 'option', name, title: schemas[0]?.title ?? name } as const
    return differenceIn(head, resolved, schemas).map((difference) => ({ ...difference, isDerived }))
  })
}

export function differencesOf(candidates: Candidate[]): Difference[] {
  const ofRun = (name: string, title: string): Difference[] =>
    differenceIn(
      { kind: 'run', name, title },
      candidates.map(({ recipe }) => recipe.run[name as keyof Run]),
      candidates.map(() => ({ placeholder: 'Automatic' })),
    )
  return [
    ...differenceIn(
      { kind: 'model', name: 'model', title: 'Model' },
      candidates.map(({ info, result }) => info?.title ?? result.model),
    ),
    ...dataDifferences(candidates),
    ...optionDifferences(candidates),
    ...Object.entries(RUN_TITLES).flatMap(([name, title]) => ofRun(name, title)),
  ].sort((a, b) => Number(a.isDerived) - Number(b.isDerived))
}

export function differencesFinding(letters: string[], differences: Difference[]): string {
  const chosen = differences.filter(({ isDerived }) => !isDerived)
  const all = listOf(letters)
  if (chosen.length === 0) return `${all} were set up in the same way.`
  const onlyRun = differences.every(({ kind }) => kind === 'run')
    ? ' Any difference in the answers is Monte Carlo error.'
    : ''
  const stated = chosen.map(({ title, values }) =>
    letters.length === 2 && chosen.length <= 2
      ? `"${title}" (${letters.map((letter, i) => `${letter}: ${values[i]}`).join('; ')})`
      : `"${title}"`,
  )
  return `${all} differ ${chosen.length === 1 ? 'only ' : ''}in ${listOf(stated, MOST_STATED)}.${onlyRun}`
}
