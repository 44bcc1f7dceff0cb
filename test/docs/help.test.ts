import { expect, test } from 'vitest'
import { CONTENTS, titleAt } from '../../src-renderer/help/manual.ts'
import { sectionsOf } from '../../src-renderer/help/markdown.ts'
import { placeOf } from '../../src-renderer/help/place.ts'
import { search } from '../../src-renderer/help/search.ts'
import { TEXTS } from '../../src-renderer/help/sources.ts'

test('anchors are those of GitHub', () => {
  const page =
    '# Risk, in steps (`step-hazard`)\n## What now?\n```sh\n# no heading\n```\n## What now?\n### Myllymäki’s test'
  expect(sectionsOf(page).map(({ anchor }) => anchor)).toEqual([
    'risk-in-steps-step-hazard',
    'what-now',
    'what-now-1',
    'myllymäkis-test',
  ])
})

test('links are relative to their page', () => {
  expect(placeOf('../exporting.md#figures', 'docs/models/a.md')).toEqual({
    path: 'docs/exporting.md',
    anchor: 'figures',
  })
  expect(placeOf('#top', 'docs/a.md')).toEqual({ path: 'docs/a.md', anchor: 'top' })
  expect(placeOf('https://example.org/a.md', 'docs/a.md')).toBeUndefined()
})

test('the contents list every page of docs/ once, under titles that differ', () => {
  const listed = ['docs/index.md', ...[...CONTENTS.guides, ...CONTENTS.models].flatMap(({ paths }) => paths)]
  expect(listed.toSorted()).toEqual([...TEXTS.keys()].filter((path) => path.startsWith('docs/')).sort())
  expect(new Set(listed.map(titleAt)).size).toBe(listed.length)
})

test.each([
  ['step-hazard', 'docs/models/step-hazard.md', undefined],
  ['TIME ZONE', 'docs/reading-files.md', 'time-zones'],
  ['environment var', 'docs/command-line.md', 'environment-variables'],
  ['compatibility', 'docs/compatibility.md', undefined],
])('a search for "%s" finds its section first', (query, path, anchor) => {
  const [best] = search(query)
  expect([best.path, best.anchor]).toEqual([path, anchor])
})

test('a search ignores accents, marks its match, and takes any text as words', () => {
  expect(search('myllymaki')[0].excerpt[1]).toBe('Myllymäki')
  for (const query of ['', ' ([*\\ ', '__proto__ zzz', 'slurm zzz']) expect(search(query)).toEqual([])
})
