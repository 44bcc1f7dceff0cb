/** The README and every page of the manual, as the help parses them. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { sectionsOf, tokensOfType } from '../../src-renderer/help/markdown.ts'
import { TEXTS } from '../../src-renderer/help/sources.ts'
import { installation } from '../support/product.ts'

export const readText = (path: string) => readFileSync(join(installation.root, path), 'utf8')

export const PAGES = ['README.md', ...TEXTS.keys()]
  .filter((path) => path.endsWith('.md'))
  .map((path) => {
    const text = readText(path)
    const sections = sectionsOf(text)
    return { path, text, sections, tokens: sections.flatMap(({ tokens }) => tokens) }
  })

export type Page = (typeof PAGES)[number]

export const pageAt = (path: string) => PAGES.find((page) => page.path === path)

/** A block marked `text` is not run, and its page must say so. One marked `sh`, or with no language, is. */
export function scriptsOf({ tokens }: Page, languages = ['sh', '']): string[] {
  return tokensOfType(tokens, 'code').flatMap(({ lang = '', text }) => (languages.includes(lang) ? [text] : []))
}
