/** A result and its recipe without all that tells of single records. A field that is not named here is left out. */
import type { Recipe } from '../../contract/analysis.ts'
import type { Notice } from '../../contract/notice.ts'
import type { Reading, ReadingSetting } from '../../contract/reading.ts'
import { type Block, isRowLevel, type Result } from '../../contract/result.ts'
import { countOf, listOf } from '../../contract/wording.ts'
import { followsThePoints, withRoundedGrid } from './extent.ts'
import { isSafeNotice, namesRow } from './texts.ts'

/** Those that choose no rows and hold no cells, but for the values that mark an event. */
const KEPT_SETTINGS: readonly ReadingSetting[] = [
  ...(['as', 'columns', 'encoding', 'delimiter', 'headerRow', 'sheet', 'layer', 'decimal', 'dateOrder'] as const),
  ...(['zone', 'ignoreOffset', 'timeNumbers', 'reversed', 'keepFarDates', 'crs', 'swapAxes', 'contiguity'] as const),
  ...(['window', 'event', 'timeUnit'] as const),
]

/** Further fields of a result that hold totals alone. One that names a row in its words is left out all the same. */
const TOTALS: readonly string[] = ['loo']

/** What was taken out of one result. */
export interface Removed {
  /** Titles. */
  blocks: string[]
  notices: Notice[]
  /** Findings, estimates, monitors and lines of tables. */
  statements: number
  window: boolean
}

export function readingWithoutRows(reading: Reading): Reading {
  return Object.fromEntries(Object.entries(reading).filter(([name]) => KEPT_SETTINGS.includes(name as ReadingSetting)))
}

function optionsWithoutRows(options: Result['options']): Result['options'] {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name !== 'row' && name !== 'rows'))
}

export function recipeWithoutRows({ model, reading, options, run }: Recipe): Recipe {
  return { model, reading: readingWithoutRows(reading), options: optionsWithoutRows(options), run }
}

/** A line of a table that sums up one row, such as a cluster of one, is that row. */
function singleLines({ kind, columns }: Block): boolean[] {
  return kind === 'table' && Object.hasOwn(columns, 'rows') ? columns.rows.map((count) => count === 1) : []
}

function withoutSingleLines(block: Block): Block {
  const isSingle = singleLines(block)
  if (!isSingle.includes(true)) return block
  const columns = Object.entries(block.columns).map(([name, cells]) => [name, cells.filter((_, i) => !isSingle[i])])
  const caption = `${block.caption ?? ''} Lines of a single row are left out of this copy.`.trim()
  return { ...block, columns: Object.fromEntries(columns), caption }
}

/** A layer goes with the figures that it lay beneath, whose axis it may share. */
function isStranded({ id, placement }: Block, all: Block[], kept: Block[]): boolean {
  const isOver = ({ over }: Block): boolean => over?.includes(id) ?? false
  return placement === 'layer' && all.some(isOver) && !kept.some(isOver)
}

/** The recipient must know that warnings are missing. */
function noticeOfRemoval({ blocks, notices }: Removed): Notice {
  const warnings = notices.filter(({ level }) => level === 'warning').length
  const parts = [
    'the data and any selection of rows',
    'the draws',
    ...(blocks.length > 0 ? [countOf(blocks.length, 'figure or table', 'figures or tables')] : []),
    ...(warnings > 0 ? [`${countOf(warnings, 'warning')} about the data`] : []),
  ]
  return {
    level: warnings > 0 ? 'warning' : 'info',
    text: `This copy holds results only. It leaves out ${listOf(parts)}.`,
  }
}

/** `columns` are the names of the dataset's columns. It is undefined for a simulation, which has no points to follow. */
export function resultWithoutRows(
  full: Result,
  { reading }: Recipe,
  columns: string[] | undefined,
): { result: Result; removed: Removed } {
  const { model, version, seed, data, assumptions, seconds, geography } = full
  const hidesWindow = columns !== undefined && geography?.window !== undefined && followsThePoints(reading.window)

  // Segments, such as the edges of tiles, end on the sides of the window.
  const isSafe = (block: Block): boolean =>
    !isRowLevel(block) && !namesRow(block.title, block.caption) && !(hidesWindow && block.kind === 'segments')
  const safe = full.blocks.filter(isSafe)
  const kept = safe.filter((block) => !isStranded(block, full.blocks, safe))
  const blocks = kept.map((block) => ({
    ...withoutSingleLines(hidesWindow ? withRoundedGrid(block, geography) : block),
    over: block.over?.filter((id) => kept.some((other) => other.id === id)),
    probe: undefined,
  }))

  const findings = full.findings.filter((finding) => !namesRow(finding))
  const estimates = Object.entries(full.estimates).filter(([name, { label }]) => !namesRow(name, label))
  const monitors = full.convergence.monitors?.filter(({ name, label }) => !namesRow(name, label))
  const { status, maxRhat, minEss, verdict, run } = full.convergence

  const totals = Object.entries(full).filter(
    ([name, value]) => TOTALS.includes(name) && !namesRow(JSON.stringify(value)),
  )

  const quoted = findings.flatMap((finding) => Array.from(finding.matchAll(/"([^"]*)"/g), ([, name]) => name))
  const names = new Set([...(columns ?? []), ...Object.keys(full.options), ...quoted])
  const notices = full.notices.filter((notice) => isSafeNotice(notice, names))

  const statementsIn = (...lists: (unknown[] | undefined)[]): number =>
    lists.reduce((total: number, list) => total + (list?.length ?? 0), 0)
  const removed = {
    blocks: full.blocks.filter((block) => !safe.includes(block)).map(({ title }) => title),
    notices: full.notices.filter((notice) => !notices.includes(notice)),
    statements:
      statementsIn(full.findings, Object.keys(full.estimates), full.convergence.monitors) -
      statementsIn(findings, estimates, monitors) +
      kept.flatMap(singleLines).filter(Boolean).length,
    window: hidesWindow,
  }
  return {
    removed,
    result: {
      ...{ model, version, seed, options: optionsWithoutRows(full.options), data },
      notices: [noticeOfRemoval(removed), ...notices],
      findings,
      assumptions,
      convergence: { status, maxRhat, minEss, verdict: namesRow(verdict) ? undefined : verdict, run, monitors },
      estimates: Object.fromEntries(estimates),
      blocks,
      geography: hidesWindow ? { plane: geography.plane } : geography,
      ...Object.fromEntries(totals),
      seconds,
    },
  }
}
