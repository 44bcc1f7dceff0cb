/** The figures that analyses share: curves and bars as one block with a series for each, and the rest side by side. */
import type { Comparison, PanelSet } from '../../contract/comparison.ts'
import type { Axis, Block, Cell } from '../../contract/result.ts'
import { formatLevel } from '../../contract/wording.ts'
import { columnsFrom } from '../../models/columns.ts'
import { areAlike, type Subject } from './subject.ts'

/** Up to this many groups each get a figure of their own, in which the analyses' bands can be told apart. */
const MOST_SPLIT = 4
const NOT_COMPARED: Block['kind'][] = ['table', 'timeline']
const CHARTS: Block['kind'][] = ['curve', 'bars', 'heatmap']

/** One analysis's version of a block. */
interface Version {
  subject: Subject
  block: Block
}

type Row = Record<string, Cell>

function columnName({ channels }: Block, channel: string): string {
  return channels?.[channel] ?? channel
}

function cellsOf(block: Block, channel: string): Cell[] | undefined {
  const name = columnName(block, channel)
  return Object.hasOwn(block.columns, name) ? block.columns[name] : undefined
}

function valueChannel({ kind }: Block): string {
  return kind === 'bars' ? 'value' : 'mean'
}

function seriesIn(block: Block): Cell[] {
  return [...new Set(cellsOf(block, 'series'))]
}

/** An axis that is not declared takes its name from a column, which an overlay renames. */
function axesOf(block: Block): Block['axes'] {
  const { axes, headings } = block
  const headingOf = (channel: string): Axis | undefined => headings?.[columnName(block, channel)]
  return { x: axes?.x ?? headingOf('x'), y: axes?.y ?? axes?.value ?? headingOf(valueChannel(block)) }
}

/** Inner bands are left out, since several of them would hide the curves. */
function rowsOf(block: Block): Row[] {
  const channels = ['x', 'xEnd', valueChannel(block), 'lower', 'upper', 'series'].flatMap((name) => {
    const cells = cellsOf(block, name)
    return cells ? [[name, cells] as const] : []
  })
  return (channels[0]?.[1] ?? []).map((_, i) => Object.fromEntries(channels.map(([name, cells]) => [name, cells[i]])))
}

/** The corners of a step curve, so that it can share a block with curves that are joined by lines. */
function cornersOf(rows: Row[]): Row[] {
  return rows.flatMap((row, i) => {
    const next = rows.at(i + 1)
    return next && next.series === row.series ? [row, { ...row, x: next.x }] : [row]
  })
}

/** Only figures in the same units, and of forms that can be mixed. */
function canOverlay(versions: Version[]): boolean {
  const blocks = versions.map(({ block }) => block)
  const isBinned = blocks.map((block) => Boolean(cellsOf(block, 'xEnd')))
  const areLines = !isBinned[0] && blocks.every(({ shape = 'line' }) => shape === 'line' || shape === 'step')
  return (
    blocks.every(({ kind, shape }) => (kind === 'curve' || kind === 'bars') && shape !== 'stacked') &&
    areAlike(blocks.map(axesOf).map((axes) => [axes?.x?.label, axes?.x?.format, axes?.y?.label, axes?.y?.format])) &&
    areAlike(isBinned) &&
    (areLines || areAlike(blocks.map(({ shape }) => shape)))
  )
}

/** With `only`, the rows of that group, no longer named for it. A block with no groups keeps all its rows. */
function rowsIn(block: Block, only?: Cell): Row[] {
  if (only === undefined) return rowsOf(block)
  return rowsOf(block).flatMap(({ series = only, ...row }) => (series === only ? [row] : []))
}

/** The rows of every version, each series named for its analysis. */
function pooledRows(versions: Version[], only?: Cell): Row[] {
  const isMixed = !areAlike(versions.map(({ block }) => block.shape === 'step'))
  return versions.flatMap(({ subject, block }) => {
    const own = rowsIn(block, only)
    return (isMixed && block.shape === 'step' ? cornersOf(own) : own).map(({ series, ...row }) => ({
      ...row,
      series: series === undefined ? subject.label : `${subject.label}, ${series}`,
    }))
  })
}

function bandOf(versions: Version[]): string | undefined {
  const banded = versions.filter(({ block }) => cellsOf(block, 'lower'))
  const names = banded.map(({ subject, block }) => block.band ?? `${formatLevel(subject.level)} interval`)
  return areAlike(names) ? names[0] : names.map((name, i) => `${banded[i].subject.letter}: ${name}`).join('; ')
}

/** A step curve also has rows at the times that were asked about, which change nothing in it. */
function changesIn(block: Block): Row[] {
  const rows = rowsOf(block)
  if (block.shape !== 'step' || cellsOf(block, 'xEnd')) return rows
  return rows.filter((row, i) => i === 0 || row.mean !== rows[i - 1].mean || row.series !== rows[i - 1].series)
}

/** The familiar estimate: once where the analyses agree on it, and otherwise once for each. */
function familiarOf(versions: Version[], id: string, only?: Cell): Block[] {
  const wanted = versions.find(({ block }) => block.over?.length)?.block.over?.[0]
  const found = versions.flatMap(({ subject }) =>
    subject.result.blocks.filter((layer) => layer.id === wanted).map((block) => ({ subject, block })),
  )
  if (found.length === 0) return []
  const [{ block: first }] = found
  const common = { ...first, id, placement: 'layer' as const, over: undefined }
  if (!canOverlay(found)) return areAlike(found.map(({ block }) => block.columns)) ? [common] : []
  const rows = areAlike(found.map(({ block }) => changesIn(block))) ? rowsIn(first, only) : pooledRows(found, only)
  return rows.length > 0 ? [{ ...common, channels: undefined, axes: axesOf(first), columns: columnsFrom(rows) }] : []
}

/** A version's guides can mark its own estimates, so only those that all have are kept. */
function sharedGuides([first, ...others]: Version[]): Block['guides'] {
  return first.block.guides?.filter((guide) =>
    others.every(({ block }) => block.guides?.some((other) => areAlike([guide, other]))),
  )
}

/** A title can name one model's assumption, so where they differ the shortest is the one that fits all. */
function titleOf(versions: Version[]): string {
  return versions.map(({ block }) => block.title).sort((a, b) => a.length - b.length)[0]
}

function placementOf(versions: Version[]): 'main' | 'detail' {
  return versions.some(({ block: { placement = 'main' } }) => placement === 'main') ? 'main' : 'detail'
}

function overlaysOf(versions: Version[]): Block[] {
  const [{ block: lead }] = versions
  const groups = versions.map(({ block }) => seriesIn(block).toSorted())
  const isSplit = areAlike(groups) && groups[0].length > 0 && groups[0].length <= MOST_SPLIT
  const title = titleOf(versions)
  return (isSplit ? seriesIn(lead) : [undefined]).flatMap((only) => {
    const id = only === undefined ? lead.id : `${lead.id}[${only}]`
    const layers = familiarOf(versions, `${id}/familiar`, only)
    const isSame = areAlike(versions.map(({ block }) => rowsIn(block, only)))
    const overlay: Block = {
      id,
      title: only === undefined ? title : `${title} (${only})`,
      caption: isSame ? 'The analyses give the same numbers here, so one hides the others.' : undefined,
      kind: lead.kind,
      shape: areAlike(versions.map(({ block }) => block.shape)) ? lead.shape : undefined,
      axes: axesOf(lead),
      band: bandOf(versions),
      guides: sharedGuides(versions),
      placement: placementOf(versions),
      over: layers.map((layer) => layer.id),
      columns: columnsFrom(pooledRows(versions, only)),
    }
    return [overlay, ...layers]
  })
}

/** The columns of a map that measure the same thing in every panel get the same `group`, and so one colour scale. */
function withScaleGroups(block: Block): Block {
  const value = columnName(block, 'value')
  const implied = cellsOf(block, 'value') && [
    { label: value, ...block.headings?.[value], ...block.axes?.value, column: value },
  ]
  const layers: Block['layers'] = block.layers ?? implied
  if (!layers || CHARTS.includes(block.kind)) return block
  const groupOf = (layer: (typeof layers)[number]): string => {
    const leader = layers.find(({ group }) => group !== undefined && group === layer.group) ?? layer
    // The first is what the map is of, whatever each model calls its column.
    return JSON.stringify([leader === layers[0] ? '' : leader.column, leader.scale, leader.log, leader.format])
  }
  return { ...block, layers: layers.map((layer) => ({ ...layer, group: groupOf(layer) })) }
}

function panelsOf(versions: Version[]): PanelSet {
  return {
    id: versions[0].block.id,
    title: titleOf(versions),
    placement: placementOf(versions),
    panels: versions.map(({ subject: { analysis, result }, block }) => ({
      analysis,
      block: withScaleGroups(block),
      layers: (block.over ?? []).flatMap((id) => result.blocks.filter((layer) => layer.id === id)),
      geography: result.geography,
    })),
  }
}

export function sharedFigures(subjects: Subject[]): Pick<Comparison, 'blocks' | 'panels'> {
  const versions = subjects.flatMap((subject) =>
    subject.result.blocks
      .filter(({ kind, placement }) => placement !== 'layer' && !NOT_COMPARED.includes(kind))
      .map((block) => ({ subject, block })),
  )
  // Models for different kinds of data give one id, such as "density", to unrelated things.
  const keyOf = ({ subject, block }: Version): string => JSON.stringify([subject.info?.data, block.kind, block.id])
  const shared = [...Map.groupBy(versions, keyOf).values()].filter((some) => some.length > 1)
  return {
    blocks: shared.filter(canOverlay).flatMap(overlaysOf),
    panels: shared.filter((some) => !canOverlay(some)).map(panelsOf),
  }
}
