import { globSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { tokensOfType } from '../../src-renderer/help/markdown.ts'
import { installation } from '../support/product.ts'
import { pageAt, readText } from './pages.ts'

test('the credits name every example file, and no file that is not there', () => {
  const files = globSync('**', { cwd: installation.examples })
    .filter((file) => file !== 'CREDITS.md' && statSync(join(installation.examples, file)).isFile())
    .map((file) => file.replaceAll('\\', '/'))
  const named = tokensOfType(pageAt('resources/examples/CREDITS.md')!.tokens, 'codespan').map(({ text }) => text)
  const [scripts, data] = [true, false].map((is) => named.filter((name) => name.startsWith('scripts/') === is))
  expect(data.filter((name) => !name.endsWith('/')).sort()).toEqual(files.sort())
  for (const script of scripts) expect(readText(script)).toContain('resources/examples/')
})

test('CITATION.cff agrees with package.json', () => {
  const { productName, author, version, license } = JSON.parse(readText('package.json'))
  const lines = [`title: ${productName}`, `  - name: ${author}`, `version: ${version}`, `license: ${license}`]
  expect(readText('CITATION.cff').split('\n')).toEqual(expect.arrayContaining(lines))
})
