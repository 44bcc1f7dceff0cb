/** The figures and tables of a report. */
import { type Table, tableOf } from '../../../src-figures/table.ts'
import { type Figure, formatsOf } from '../../contract/calls/export.ts'
import { toFailure } from '../../contract/errors.ts'
import { countOf, formatCount } from '../../contract/wording.ts'
import { cautionsOf } from '../cautions.ts'
import { sheetOf, svgElement } from '../figure/sheet.ts'
import { type Content, type Markup, xml } from '../markup.ts'

const FIGURE = { width: 720, fineness: 2 }
/** A table longer than `whole` is cut to `cut` rows. */
const ROWS = { whole: 120, cut: 20 }
const MANY_COLUMNS = 7

export function heading(depth: number, style: string, text: string): Markup {
  return xml`<h${depth} class="${style}" dir="auto">${text}</h${depth}>`
}

/** `isMarked` picks out the cells that fail some limit. */
export function tableMarkup(name: string, table: Table, isMarked?: (row: number, column: number) => boolean): Markup {
  const { length, columns } = table
  const shown = length > ROWS.whole ? ROWS.cut : length
  const heads = columns.map(
    ({ label, numeric }) => xml`<th scope="col"${numeric && xml` class="number"`}>${label}</th>`,
  )
  const rows = Array.from({ length: shown }, (_, row) => {
    const cells = columns.map(({ text, numeric }, column) => {
      const content = isMarked?.(row, column) ? xml`<span class="fails">${text(row)} (fails)</span>` : text(row)
      return numeric ? xml`<td class="number">${content}</td>` : xml`<td><bdi>${content}</bdi></td>`
    })
    return xml`<tr>${cells}</tr>\n`
  })
  const rest = `The first ${formatCount(shown)} of ${countOf(length, 'row')}. The table’s CSV export has them all.`
  return xml`<div class="scroller" role="group" aria-label="${name}" tabindex="0">
<table${columns.length > MANY_COLUMNS && xml` class="wide"`}><thead><tr>${heads}</tr></thead><tbody>${rows}</tbody></table></div>
${shown < length && xml`<p class="soft">${rest}</p>`}${length === 0 && xml`<p class="soft">No rows.</p>`}`
}

export function cautionMarkup(state: Pick<Figure, 'unconverged' | 'outOfDate'>): Content {
  return cautionsOf(state).map((text) => xml`<p class="soft caution">${text}</p>`)
}

/** A figure that cannot be drawn is given as its numbers, as in the window. */
export function exhibitOf(figure: Figure, id: string, depth: number): Markup {
  const { block, level, geography } = figure
  const frame = (style: string, body: Content): Markup =>
    xml`<figure class="${style}">${heading(depth, 'title', block.title)}${body}${block.caption && xml`<figcaption>${block.caption}</figcaption>`}</figure>\n`
  const numbers = (): Content => [cautionMarkup(figure), tableMarkup(block.title, tableOf(block, level))]
  if (!formatsOf(block, Boolean(geography?.window)).includes('svg')) return frame('table', numbers())
  try {
    const sheet = sheetOf(figure, { ...FIGURE, inReportAs: id })
    return frame(
      'drawn',
      svgElement(sheet, xml`role="img" aria-label="${[block.title, ...cautionsOf(figure)].join('. ')}"`),
    )
  } catch (error) {
    const excuse = xml`<p class="warning">This figure could not be drawn, so here are its numbers. ${toFailure(error).message}</p>`
    return frame('table', [excuse, numbers()])
  }
}
