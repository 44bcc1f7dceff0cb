import { existsSync, globSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { tokensOfType } from '../../src-renderer/help/markdown.ts'
import { placeOf } from '../../src-renderer/help/place.ts'
import { DOWNLOADS, PICTURES, TEXTS } from '../../src-renderer/help/sources.ts'
import { installation } from '../support/product.ts'
import { pageAt, PAGES } from './pages.ts'

const MOST_PICTURE_BYTES = 150_000
const fromRoot = (path: string) => join(installation.root, path)

function targetsOf(type: 'link' | 'image') {
  return PAGES.flatMap(({ path: from, tokens }) =>
    tokensOfType(tokens, type).map(({ href, text }) => ({ from, href, text, place: placeOf(href, from) })),
  )
}

test('every link leads to a file that exists, and to a heading in it', () => {
  const links = targetsOf('link')
  expect(links.length).toBeGreaterThan(100)
  const broken = links.filter(({ href, place }) => {
    if (!place) return !href.startsWith('https://')
    if (!place.anchor) return !existsSync(fromRoot(place.path))
    return !pageAt(place.path)?.sections.some(({ anchor }) => anchor === place.anchor)
  })
  expect(broken.map(({ from, href }) => `${from}: ${href}`)).toEqual([])
})

test('the help holds every page and example file that the manual links to', () => {
  const lacking = targetsOf('link').filter(
    ({ from, place: { path = '' } = {} }) =>
      from !== 'README.md' && /^(docs|resources)\//.test(path) && !TEXTS.has(path) && !DOWNLOADS.has(path),
  )
  expect(lacking.map(({ from, href }) => `${from}: ${href}`)).toEqual([])
})

test('every picture exists, is described, is small and is shown somewhere', () => {
  const pictures = targetsOf('image')
  for (const { from, href, text, place } of pictures) {
    expect([...PICTURES.keys()], `${from}: ${href}`).toContain(place?.path)
    expect(text, `the description of ${href}`).not.toBe('')
    expect(statSync(fromRoot(place!.path)).size, href).toBeLessThan(MOST_PICTURE_BYTES)
  }
  expect(new Set(pictures.map(({ place }) => place!.path)).size).toBe(globSync(fromRoot('docs/images/*')).length)
})

test('every page starts with its title, and has no HTML that the help would leave out', () => {
  for (const { path, text, tokens } of PAGES.filter(({ path }) => path !== 'README.md')) {
    expect(text, path).toMatch(/^# \S/)
    const html = tokensOfType(tokens, 'html').filter(({ text }) => !/^<!--[^]*-->\s*$/.test(text))
    const entities = tokensOfType(tokens, 'text').filter(({ text, tokens }) => !tokens && /&#?\w+;/.test(text))
    expect(
      [...html, ...entities].map(({ raw }) => raw),
      path,
    ).toEqual([])
  }
})
