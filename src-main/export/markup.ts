/** SVG and HTML from templates. Whatever is put into one is text, unless it is itself markup. */

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' }

export class Markup {
  readonly source: string

  /** For what is known to be well formed. All else goes through `xml`. */
  constructor(source: string) {
    this.source = source
  }
}

export type Content = Markup | string | number | false | undefined | Content[]

/** XML has no way to write most control characters, or half of a surrogate pair. */
export function writable(text: string): string {
  return text.toWellFormed().replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, '\ufffd')
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source
  if (Array.isArray(content)) return content.map(sourceOf).join('')
  if (typeof content === 'number') return String(Number(content.toFixed(3)))
  return content ? writable(content).replace(/[&<>"']/g, (sign) => ENTITIES[sign]) : ''
}

/** Attributes must be quoted in the template. Numbers are coordinates, and keep three decimals. */
export function xml(fixed: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(fixed.map((piece, i) => piece + sourceOf(contents[i])).join(''))
}

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text)
}
