/** Finds the sections of the manual that hold every word asked for, each at the start of a word. */
import { pageAt, titleAt } from './manual.ts'
import { textOf } from './markdown.ts'
import type { Place } from './place.ts'
import { TEXTS } from './sources.ts'

export interface Hit extends Place {
  title: string
  /** Absent for the opening of a page. */
  heading?: string
  /** Text before the first match, the match, and text after it. */
  excerpt: [string, string, string]
}

interface Entry {
  place: Omit<Hit, 'excerpt'>
  text: string
  folded: { title: string; heading: string; text: string }
}

const AT_START = '(?<![\\p{L}\\p{N}])'
const BETWEEN = '[^\\p{L}\\p{N}]+'
const EXCERPT = { before: 40, after: 110 }
const WEIGHT = { openingTitle: 30, heading: 10, title: 4, mostInText: 5 }

/** One letter for each, so that a position in the folded text holds in the original. */
function fold(text: string): string {
  return text.replace(/\p{L}/gu, (letter) => {
    const plain = letter.toLowerCase().normalize('NFD')[0]
    return plain.length === letter.length ? plain : letter
  })
}

function entriesOf(path: string): Entry[] {
  const title = titleAt(path)
  const sections = pageAt(path)
  return sections.map(({ heading, anchor, tokens }, index) => {
    const text = textOf(tokens.slice(1)).replace(/\s+/g, ' ').trim()
    const place = index === 0 ? { path, title } : { path, title, heading, anchor }
    return { place, text, folded: { title: fold(sections[0].heading), heading: fold(heading), text: fold(text) } }
  })
}

let entries: Entry[] | undefined

function excerptOf(text: string, start: number, length: number): Hit['excerpt'] {
  const end = start + length
  const before = text.slice(Math.max(0, start - EXCERPT.before), start)
  const after = text.slice(end, end + EXCERPT.after)
  return [
    start > EXCERPT.before ? before.replace(/^\S*\s?/, '…') : before,
    text.slice(start, end),
    end + EXCERPT.after < text.length ? after.replace(/\s?\S*$/, '…') : after,
  ]
}

/** The best first: a page about the words, then a section about them, then the sections that use them most. */
export function search(query: string): Hit[] {
  // A model's id or a flag is one word, though it matches with any mark between its parts.
  const words = fold(query)
    .split(/\s+/)
    .flatMap((word) => word.match(/[\p{L}\p{N}]+/gu)?.join(BETWEEN) ?? [])
  if (words.length === 0) return []
  const patterns = words.map((word) => new RegExp(AT_START + word, 'gu'))
  const phrase = new RegExp(AT_START + words.join(BETWEEN), 'u')
  entries ??= [...TEXTS.keys()].flatMap(entriesOf)
  const scored = entries.flatMap(({ place, text, folded }) => {
    const scores = patterns.map(
      (pattern) =>
        (folded.heading.match(pattern) ? (place.heading ? WEIGHT.heading : WEIGHT.openingTitle) : 0) +
        (folded.title.match(pattern) ? WEIGHT.title : 0) +
        Math.min(folded.text.match(pattern)?.length ?? 0, WEIGHT.mostInText),
    )
    const together = phrase.exec(folded.text)
    const match = together ?? patterns.flatMap((pattern) => [...folded.text.matchAll(pattern)])[0]
    // A word in the title alone should not bring up every section of that page.
    const isAbout = match || patterns.some((pattern) => folded.heading.match(pattern))
    if (scores.includes(0) || !isAbout) return []
    const score = scores.reduce((sum, each) => sum + each) + (together && words.length > 1 ? WEIGHT.heading : 0)
    return [{ score, hit: { ...place, excerpt: excerptOf(text, match?.index ?? 0, match?.[0].length ?? 0) } }]
  })
  return scored.sort((a, b) => b.score - a.score).map(({ hit }) => hit)
}
