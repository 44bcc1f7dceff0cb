/** The pages of the manual, each parsed when it is first needed, and its table of contents. */
import { type Section, sectionsOf, tokensOfType } from './markdown.ts'
import { INDEX, placeOf } from './place.ts'
import { TEXTS } from './sources.ts'

const CHOOSING = 'docs/choosing-a-model.md'
const parsed = new Map<string, Section[]>()

/** A file that is not Markdown, such as the licence, takes its first line as its title. */
function markdownAt(path: string): string {
  const text = TEXTS.get(path) ?? '# Page not found\n\nThe manual has no such page. Try the contents or the search.'
  return text.startsWith('# ') ? text : `# ${text}`
}

export function pageAt(path: string): Section[] {
  const sections = parsed.get(path) ?? sectionsOf(markdownAt(path))
  parsed.set(path, sections)
  return sections
}

/** Without the id that follows a model's title. */
export function titleAt(path: string): string {
  const [{ heading }] = sectionsOf(markdownAt(path).split('\n', 1)[0])
  return heading.replace(/ \([a-z-]+\)$/, '')
}

export interface Chapter {
  title: string
  paths: string[]
}

/** Each page is listed under the first heading that links to it. */
function chaptersOf(path: string, isListed: (path: string) => boolean): Chapter[] {
  const listed = new Set([path])
  const chapters = pageAt(path)
    .filter(({ depth }) => depth === 2)
    .map(({ heading, tokens }) => {
      const targets = tokensOfType(tokens, 'link').flatMap(({ href }) => placeOf(href, path)?.path ?? [])
      const isNew = (target: string): boolean => !listed.has(target) && Boolean(listed.add(target))
      return {
        title: heading,
        paths: targets.filter((target) => TEXTS.has(target) && isListed(target) && isNew(target)),
      }
    })
  return chapters.filter(({ paths }) => paths.length > 0)
}

const isModel = (path: string): boolean => path.startsWith('docs/models/')

export const CONTENTS = {
  guides: chaptersOf(INDEX, (path) => !isModel(path)),
  models: chaptersOf(CHOOSING, isModel),
}
