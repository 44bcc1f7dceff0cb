/** How figures look outside the window: the light theme's colours, and text measured without a page. */
import { COLOUR_NAMES, type ColourName, type Palette } from '../../../src-figures/palette.ts'
import { type Markup, xml } from '../markup.ts'

const COLOURS: Record<ColourName, number> = {
  'series-1': 0x0072b2,
  'series-2': 0xd55e00,
  'series-3': 0x009e73,
  'series-4': 0xcc79a7,
  'series-5': 0xb8860b,
  'series-6': 0x5d4fa3,
  familiar: 0xc5cad3,
  page: 0xf5f6f8,
  surface: 0xffffff,
  'surface-hover': 0xeef0f4,
  line: 0xdde1e7,
  'line-strong': 0x8b94a3,
  ink: 0x1b2230,
  'ink-soft': 0x566072,
  accent: 0x0b63a8,
  'accent-wash': 0xe6f0f9,
}

function rgb(colour: number): string {
  return `rgb(${colour >> 16}, ${(colour >> 8) & 255}, ${colour & 255})`
}

export const PAPER: Palette = {
  ...(Object.fromEntries(COLOUR_NAMES.map((name) => [name, rgb(COLOURS[name])])) as Record<ColourName, string>),
  font: 'Inter, Helvetica, Arial, sans-serif',
  dark: false,
}
export const WARNING_COLOUR = rgb(0x855200)

/** A part of a figure, drawn from its own top left corner. */
export interface Panel {
  markup: Markup
  height: number
}

export function placed({ markup }: Pick<Panel, 'markup'>, x: number, y: number): Markup {
  return xml`<g transform="translate(${x} ${y})">${markup}</g>`
}

/** Widths as shares of the size of the type, a little over Inter's, which is wider than the typefaces after it. */
const WIDTHS: [RegExp, number][] = [
  [/\p{M}/u, 0],
  [/[ iljI.,:;'!|]/, 0.28],
  [/[ftr()[\]/"-]/, 0.39],
  [/[mwMW%@жшщюфЖШЩЮФ]/u, 0.94],
  [/[\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff00-\uffef\p{Emoji_Presentation}]/u, 1.02],
  [/\p{Lu}/u, 0.71],
  [/\P{ASCII}|\d/u, 0.63],
]

export function textWidth(text: string, size: number): number {
  let width = 0
  for (const letter of text) width += WIDTHS.find(([pattern]) => pattern.test(letter))?.[1] ?? 0.585
  return width * size
}

/** Breaks a text between words, and within a word that is wider than a line. */
function linesWithin(text: string, size: number, width: number): string[] {
  const lines = ['']
  for (const word of text.trim().split(/\s+/)) {
    const pieces = textWidth(word, size) > width ? (word.match(/\P{M}\p{M}*/gu) ?? []) : [word]
    pieces.forEach((piece, i) => {
      const last = lines[lines.length - 1]
      const joined = last + (last && i === 0 ? ' ' : '') + piece
      if (last && textWidth(joined, size) > width) lines.push(piece)
      else lines[lines.length - 1] = joined
    })
  }
  return lines
}

export function paragraph(text: string, size: number, colour: string, width: number): Panel & { width: number } {
  const lines = linesWithin(text, size, width)
  const leading = Math.round(1.3 * size)
  return {
    markup: xml`${lines.map((line, i) => xml`<text y="${size + i * leading}" font-size="${size}" fill="${colour}">${line}</text>`)}`,
    height: lines.length * leading,
    width: Math.max(...lines.map((line) => textWidth(line, size))),
  }
}

/** One beneath another. */
export function stacked(panels: Panel[], gap: number): Panel {
  let top = -gap
  const parts = panels.map((panel) => placed(panel, 0, (top += gap + panel.height) - panel.height))
  return { markup: xml`${parts}`, height: Math.max(0, top) }
}
