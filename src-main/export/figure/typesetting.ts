/**
 * Readies a figure's text for the rasteriser. That changes font within a line only when both fonts shape it into the
 * same number of glyphs, which joined scripts do not, so a line of several typefaces is set here run by run.
 */
import { Resvg } from '@resvg/resvg-wasm'
import { DOMParser } from 'linkedom'
import { xml } from '../markup.ts'
import { type Typeface, typefacesFor } from './fonts.ts'

export interface Typeset {
  svg: string
  fonts: { fontBuffers: Uint8Array[]; defaultFontFamily: string }
  /** The characters that no font has. Each is drawn as a question mark. */
  missing: string[]
}

/** The little of linkedom's elements that is used. */
interface TextElement {
  textContent: string
  innerHTML: string
  children: unknown[]
  closest(selector: string): TextElement | null
  getAttribute(name: string): string | null
}

/** Joiners and marks of direction, which need no glyph. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u
/** Between two runs, as shares of the size of the type. */
const GAPS = { space: 0.42, none: 0.12 }

const codeOf = (letter: string): number => letter.codePointAt(0) ?? 0

/** A run goes on while its typeface has the letters, so that punctuation does not split text that runs right to left. */
function runsOf(text: string, typefaces: Typeface[]): string[] {
  const runs: { text: string; typeface?: Typeface }[] = []
  for (const letter of text) {
    const [last, code] = [runs.at(-1), codeOf(letter)]
    if (last && (INVISIBLE.test(letter) || last.typeface?.covers(code))) last.text += letter
    else runs.push({ text: letter, typeface: typefaces.find(({ covers }) => covers(code)) })
  }
  return runs.map((run) => run.text)
}

function inkOf(text: string, size: number, font: Typeset['fonts']): { x: number; width: number } {
  const line = xml`<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><text font-size="${size}">${text}</text></svg>`
  const drawn = new Resvg(line.source, { font })
  const { x, width } = drawn.getBBox() ?? { x: 0, width: 0 }
  drawn.free()
  return { x, width }
}

function setInRuns(line: TextElement, runs: string[], fonts: Typeset['fonts']): void {
  const inherited = (name: string): string | undefined => line.closest(`[${name}]`)?.getAttribute(name) ?? undefined
  const size = Number(inherited('font-size'))
  let end = 0
  const pieces = runs.map((run, i) => {
    const ink = inkOf(run.trim(), size, fonts)
    const gap = i === 0 ? 0 : /\s$/.test(runs[i - 1]) || /^\s/.test(run) ? GAPS.space : GAPS.none
    end += gap * size + ink.width
    return { text: run.trim(), x: end - ink.width - ink.x }
  })
  const anchor = inherited('text-anchor')
  const start = Number(line.getAttribute('x')) - (anchor === 'middle' ? end / 2 : anchor === 'end' ? end : 0)
  line.innerHTML =
    xml`${pieces.map(({ text, x }) => xml`<tspan x="${start + x}" text-anchor="start">${text}</tspan>`)}`.source
}

export function typeset(svg: string): Typeset {
  const lettersIn = (text: string): string[] => [...new Set(text.match(/[^\0-~]/gu))]
  const special = lettersIn(svg).filter((letter) => !INVISIBLE.test(letter))
  const typefaces = typefacesFor(new Set([...special.map(codeOf), ...Array.from({ length: 95 }, (_, i) => 32 + i)]))
  const fonts = { fontBuffers: typefaces.flatMap(({ files }) => files), defaultFontFamily: 'Inter' }
  const missing = new Set(special.filter((letter) => !typefaces.some(({ covers }) => covers(codeOf(letter)))))
  const drawable = svg.replace(/[^\0-~]/gu, (letter) => (missing.has(letter) ? '?' : letter))
  if (typefaces.length === 1) return { svg: drawable, fonts, missing: [...missing] }

  const document = new DOMParser().parseFromString(drawable, 'image/svg+xml')
  for (const line of document.querySelectorAll('text, tspan') as TextElement[]) {
    const runs = line.children.length === 0 ? runsOf(line.textContent, typefaces) : []
    if (runs.length > 1) setInRuns(line, runs, fonts)
  }
  return { svg: document.documentElement.toString(), fonts, missing: [...missing] }
}
