/** Curves, bars and heatmaps, drawn by Plot on a document that needs no browser. */
import * as Plot from '@observablehq/plot'
import { parseHTML } from 'linkedom'
import { blockChart } from '../../../src-figures/block-chart.ts'
import { InputError } from '../../contract/errors.ts'
import { Markup, writable, xml } from '../markup.ts'
import type { Artist, Stage } from './drawing.ts'
import { PAPER } from './paper.ts'

const HIDDEN_BANDS = 'Intervals are not drawn for so many curves. They are among the figure’s numbers.'
const LEAST_PLOT = 40

/** Without Plot's styles and labels, which mean nothing to an editor, and with ids that do not depend on earlier charts. */
function marksOf(options: Plot.PlotOptions, { newId }: Stage): Markup {
  const { width = 0, height = 0, marginLeft = 0, marginRight = 0, marginTop = 0, marginBottom = 0 } = options
  if (Math.min(width - marginLeft - marginRight, height - marginTop - marginBottom) < LEAST_PLOT) {
    throw new InputError('At this size the labels of the axes leave no room for the figure. Make it larger.')
  }
  const { document } = parseHTML('<html></html>')
  const svg = Plot.plot({ ...options, document })
  svg.querySelector('style')?.remove()
  for (const group of svg.querySelectorAll('[aria-label]')) group.removeAttribute('aria-label')
  for (const clip of svg.querySelectorAll('[id]')) {
    const id = newId()
    for (const user of svg.querySelectorAll(`[clip-path="url(#${clip.id})"]`))
      user.setAttribute('clip-path', `url(#${id})`)
    clip.setAttribute('id', id)
  }
  return xml`<g font-size="11" text-anchor="middle" fill="${PAPER.ink}">${new Markup(writable(svg.innerHTML))}</g>`
}

export const chartArtist: Artist =
  ({ block, layers, level, colours, focus }) =>
  (stage) => {
    const { width, height } = stage
    const { plot, legend, colourScale, hidesBands } = blockChart(block, layers, level, {
      width,
      height: height ?? Math.round(Math.max(200, Math.min(380, 0.5 * width + 30))),
      fillsHeight: height !== undefined,
      palette: PAPER,
      colours: colours && new Map(colours),
      focus,
    })
    return {
      legend: {
        ramps: colourScale ? [{ label: colourScale.label, scale: colourScale }] : [],
        items: legend,
        notes: hidesBands ? [HIDDEN_BANDS] : [],
      },
      draw: () => ({ markup: marksOf(plot, stage), height: plot.height ?? 0 }),
    }
  }
