/** A pen that writes SVG, so that maps and timelines are drawn by the same code as in the window. */
import { HATCH, type Pen, type Pixels } from '../../../src-figures/pen.ts'
import { Markup, xml } from '../markup.ts'
import { textWidth } from './paper.ts'
import { encodePng } from './png-file.ts'

const ANCHORS = { start: 'start', left: 'start', center: 'middle', right: 'end', end: 'end' }
/** How far below `y` the baseline lies, as a share of the size of the type. Few editors know dominant-baseline. */
const BASELINES: Record<string, number | undefined> = { middle: 0.35, top: 0.8 }

function point(x: number, y: number): string {
  return `${Math.round(100 * x) / 100} ${Math.round(100 * y) / 100}`
}

/** The settings that `save` keeps. */
class Settings {
  fillStyle: string | object = 'black'
  strokeStyle: string | object = 'black'
  globalAlpha = 1
  lineWidth = 1
  lineCap: Pen['lineCap'] = 'butt'
  lineJoin: Pen['lineJoin'] = 'miter'
  font = '11px sans-serif'
  textAlign: Pen['textAlign'] = 'start'
  textBaseline = 'alphabetic'
  protected dash: number[] = []
  protected clipId?: string = undefined
}
const SETTINGS = Object.keys(new Settings()) as (keyof Settings)[]

export class SvgPen extends Settings implements Pen {
  readonly fineness: number
  private readonly newId: () => string
  private readonly parts: string[] = []
  private readonly saved: object[] = []
  private path = ''
  /** The clip of the group that is open. Groups are never nested: the rasteriser crops one inside a far larger one. */
  private openClip?: string
  /** The last thing drawn, where that was a fill: a stroke of the same path joins it, which halves the file. */
  private lastFill?: { at: number; path: string; paint: Markup }

  constructor(newId: () => string, fineness: number) {
    super()
    this.newId = newId
    this.fineness = fineness
  }

  markup(): Markup {
    return new Markup(this.parts.join('') + (this.openClip ? '</g>' : ''))
  }

  save(): void {
    this.saved.push(Object.fromEntries(SETTINGS.map((name) => [name, this[name]])))
  }

  restore(): void {
    Object.assign(this, this.saved.pop())
  }

  setLineDash(lengths: number[]): void {
    this.dash = lengths
  }

  beginPath(): void {
    this.path = ''
  }

  closePath(): void {
    if (this.path) this.path += 'Z'
  }

  moveTo(x: number, y: number): void {
    if (Number.isFinite(x + y)) this.path += `M${point(x, y)}`
  }

  lineTo(x: number, y: number): void {
    if (Number.isFinite(x + y)) this.path += `${this.path ? 'L' : 'M'}${point(x, y)}`
  }

  rect(x: number, y: number, width: number, height: number): void {
    if (!Number.isFinite(x + y + width + height)) return
    this.path += `M${point(x, y)}l${point(width, 0)} ${point(0, height)} ${point(-width, 0)}Z`
  }

  /** In two halves, since one arc of SVG cannot be a whole circle. */
  arc(x: number, y: number, radius: number, from: number, to: number): void {
    if (!Number.isFinite(x + y + radius)) return
    const [start, ...ends] = [from, (from + to) / 2, to].map((angle) =>
      point(x + radius * Math.cos(angle), y + radius * Math.sin(angle)),
    )
    if (!this.path.endsWith(`M${start}`)) this.path += `${this.path ? 'L' : 'M'}${start}`
    // Rounded down, as SVG then enlarges it just enough to reach. Rounded up, it would flatten the circle.
    const reach = to - from >= 2 * Math.PI ? Math.max(0.01, radius - 0.02) : radius
    for (const end of ends) this.path += `A${point(reach, reach)} 0 0 1 ${end}`
  }

  fill(rule?: 'evenodd'): void {
    if (!this.path) return
    const paint = xml`${this.paint('fill')}${rule && xml` fill-rule="evenodd"`}`
    this.add(xml`<path d="${this.path}" ${paint}/>`)
    this.lastFill = { at: this.parts.length - 1, path: this.path, paint }
  }

  stroke(): void {
    if (!this.path) return
    const { lastFill, parts, path } = this
    const joins = lastFill?.at === parts.length - 1 && lastFill.path === path && this.clipId === this.openClip
    if (joins) parts.pop()
    this.lastFill = undefined
    this.add(xml`<path d="${path}" ${joins ? lastFill.paint : xml`fill="none"`} ${this.line()}/>`)
  }

  clip(rule?: 'evenodd'): void {
    const id = this.newId()
    const shape = xml`<path d="${this.path}" clip-rule="${rule ?? 'nonzero'}"/>`
    const within = this.clipId && xml` clip-path="url(#${this.clipId})"`
    this.add(xml`<clipPath id="${id}"${within}>${shape}</clipPath>`)
    this.clipId = id
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    const { path } = this
    this.beginPath()
    this.rect(x, y, width, height)
    this.fill()
    this.path = path
  }

  fillText(text: string, x: number, y: number): void {
    this.write(text, x, y, this.paint('fill'))
  }

  strokeText(text: string, x: number, y: number): void {
    this.write(text, x, y, xml`fill="none" ${this.line()}`)
  }

  measureText(text: string): { width: number } {
    return { width: textWidth(text, parseFloat(this.font)) }
  }

  drawPixels(pixels: Pixels, fineness: number = 1): void {
    const size = xml`width="${pixels.width / fineness}" height="${pixels.height / fineness}"`
    const address = `data:image/png;base64,${encodePng(pixels).toString('base64')}`
    this.add(xml`<image ${size} opacity="${this.globalAlpha}" xlink:href="${address}"/>`)
  }

  hatching(colour: string): string {
    const id = this.newId()
    const stripe = xml`<path d="M0 ${HATCH}L${HATCH} 0" stroke="${colour}" stroke-width="0.7"/>`
    this.add(
      xml`<pattern id="${id}" width="${HATCH}" height="${HATCH}" patternUnits="userSpaceOnUse">${stripe}</pattern>`,
    )
    return `url(#${id})`
  }

  private add({ source }: Markup): void {
    const { clipId, openClip, parts } = this
    if (clipId !== openClip)
      parts.push(xml`${openClip && xml`</g>`}${clipId && xml`<g clip-path="url(#${clipId})">`}`.source)
    this.openClip = clipId
    parts.push(source)
  }

  private paint(part: 'fill' | 'stroke'): Markup {
    const opacity = this.globalAlpha < 1 && xml` ${part}-opacity="${this.globalAlpha}"`
    return xml`${part}="${String(this[`${part}Style`])}"${opacity}`
  }

  private line(): Markup {
    const { lineWidth, lineCap, lineJoin, dash } = this
    const extras = [
      lineCap !== 'butt' && xml` stroke-linecap="${lineCap}"`,
      lineJoin !== 'miter' && xml` stroke-linejoin="${lineJoin}"`,
      dash.length > 0 && xml` stroke-dasharray="${dash.join(' ')}"`,
    ]
    return xml`${this.paint('stroke')} stroke-width="${lineWidth}"${extras}`
  }

  private write(text: string, x: number, y: number, paint: Markup): void {
    const size = parseFloat(this.font)
    const place = xml`x="${x}" y="${y + size * (BASELINES[this.textBaseline] ?? 0)}"`
    this.add(xml`<text ${place} font-size="${size}" text-anchor="${ANCHORS[this.textAlign]}" ${paint}>${text}</text>`)
  }
}
