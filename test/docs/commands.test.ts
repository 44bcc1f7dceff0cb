import { execFile } from 'node:child_process'
import { globSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { describe, expect, test } from 'vitest'
import { optionValue, splitPair } from '../../src-main/hosts/cli/flag-values.ts'
import { readingFromFlags } from '../../src-main/hosts/cli/reading-flags.ts'
import { describeModel } from '../../src-main/models/options.ts'
import { findModel } from '../../src-main/models/registry.ts'
import { tokensOfType } from '../../src-renderer/help/markdown.ts'
import { installation, LAUNCHER, scratchFolder } from '../support/product.ts'
import { hasStandIn, provide, SHORT_RUN } from './analysts-files.ts'
import { type Page, pageAt, PAGES, readText, scriptsOf } from './pages.ts'
import { COMMANDS, flagsOf, parseArguments, program } from './program.ts'
import { argumentsOf, commandsOf, opensWindow } from './shell.ts'

const spansOf = ({ tokens }: Page) => tokensOfType(tokens, 'codespan').map(({ text }) => text)
const shownOn = (page: Page, languages?: string[]) => scriptsOf(page, languages).flatMap(commandsOf)

/** Throws unless the command, its flags, and for a fit its model, options and files, are all real. */
function check(args: string[]) {
  const { name, operands, flags } = parseArguments(args)
  if (name !== 'fit' && name !== 'inspect') return
  const files = [operands[name === 'fit' ? 1 : 0], readingFromFlags(flags).windowFile?.path]
  if (name === 'fit') {
    const model = findModel(operands[0])
    const { options, attachments = [] } = describeModel(model)
    const given = (flags.set ?? []).map((pair: string) => {
      const [option, value] = splitPair(pair, '--set', 'OPTION=VALUE')
      return [option, optionValue(value, (options.properties as any)[option]?.type === 'array')]
    })
    model.options.parse(Object.fromEntries(given))
    for (const [attachment, file] of (flags.attach ?? []).map((pair: string) => pair.split('='))) {
      expect(attachments.map(({ name }) => name)).toContain(attachment)
      files.push(file)
    }
  }
  expect(
    files.filter((file) => file && !hasStandIn(file)),
    'files to add to analysts-files.ts',
  ).toEqual([])
}

describe('the commands shown', () => {
  test('are split into words as a shell would', () => {
    const script = `npm start -- fit m --set 'a=[{"b": 1}]' \\\n  --name "x y" # why\nparallel whenabouts show {#} :::: f && ls > g`
    expect(commandsOf(script).map((command) => argumentsOf(command) ?? command)).toEqual([
      ['fit', 'm', '--set', 'a=[{"b": 1}]', '--name', 'x y'],
      ['show', '{#}'],
      { words: ['ls'], output: 'g' },
    ])
  })

  test.each([
    'fit step-hazard lung.csv --chain 2',
    'fit step-hazards lung.csv',
    'fit step-hazard lung.csv --set change=5',
    'fit step-hazard lung.csv --set shape=rising',
    'fit step-hazard lung.csv --col arm=sex',
    'fit step-hazard lungs.csv',
    'fit qtl-mapping cross.csv --attach markers=map.csv',
    'export study.whenabouts --format pdf',
    'share study.whenabouts',
  ])('would be refused if one were: %s', (line) => expect(() => check(line.split(' '))).toThrow())

  test('all parse, with real models, options and files', () => {
    const all = PAGES.flatMap((page) => shownOn(page, ['sh', '', 'text']).map((command) => ({ page, command })))
    expect(all.length).toBeGreaterThan(50)
    for (const { page, command } of all) {
      const args = argumentsOf(command)
      if (args) expect.soft(() => check(args), `${page.path}: ${args.join(' ')}`).not.toThrow()
    }
  })

  test('name only scripts, commands and flags that exist, also within sentences', () => {
    const { scripts } = JSON.parse(readText('package.json'))
    for (const page of PAGES) {
      for (const { words } of [...shownOn(page), ...spansOf(page).flatMap(commandsOf)]) {
        const where = `${page.path}: ${words.join(' ')}`
        if (words[0] === 'npm' && words[1] === 'run') expect.soft(Object.keys(scripts), where).toContain(words[2])
        if (words[0] === 'node' && words[1]) expect.soft(() => readText(words[1]), where).not.toThrow()
        if (words[0] !== 'whenabouts' && !words[0].startsWith('--')) continue
        const name = words[0] === 'whenabouts' && /^[a-z]+$/.test(words[1] ?? '') && words[1]
        const commands = COMMANDS.filter((command) => !name || command.name() === name)
        const flags = words.join(' ').match(/--[a-z-]+/g) ?? []
        expect.soft(commands.length, where).toBeGreaterThan(0)
        expect.soft(['--help', ...commands.flatMap(flagsOf)], where).toEqual(expect.arrayContaining(flags))
      }
    }
  })

  test('say so on their page when they are not run', () => {
    const unrun = PAGES.filter((page) => scriptsOf(page, ['text']).some((text) => /whenabouts|npm /.test(text)))
    for (const { path, text } of unrun) expect(text, path).toMatch(/not (been )?run/i)
  })
})

test('the page on the command line has every command, flag and environment variable', () => {
  const page = pageAt('docs/command-line.md')!
  const words = spansOf(page).flatMap((span) => span.split(' '))
  const sources = globSync(['src-main/**/*.ts', 'bin/*'], { cwd: installation.root }).map(readText)
  const variables = sources.join().match(/\b(WHENABOUTS_[A-Z_]+|NODE_COMPILE_CACHE)\b/g)!
  expect([...COMMANDS.flatMap(flagsOf), ...variables].filter((word) => !words.includes(word))).toEqual([])
  for (const command of program.commands) expect(page.text).toContain(`| \`whenabouts ${command.name()} `)
})

/** Left to commands.validate.ts: what no run flag shortens, and the examples, which the registry's tests fit. */
const TOO_SLOW = /fit spatial-monotone|--out results\/|--example/

function briefCommandsOn(page: Page) {
  if (shownOn(page).some(({ words }) => words[0] === 'parallel')) return []
  return shownOn(page).flatMap((command) => {
    const args = argumentsOf(command)
    if (!args || opensWindow(args) || TOO_SLOW.test(args.join(' '))) return []
    return [{ ...command, args: args[0] === 'fit' ? [...args, ...SHORT_RUN] : args }]
  })
}

test.for(PAGES.filter((page) => briefCommandsOn(page).length > 0).map(({ path }) => path))(
  'the commands of %s run, with their fits cut short',
  async (path) => {
    const commands = briefCommandsOn(pageAt(path)!)
    const cwd = scratchFolder()
    await provide(cwd, commands.flatMap(({ args }) => args).join(' '))
    for (const { args, output } of commands) {
      const env = { ...process.env, WHENABOUTS_HOME: cwd }
      const run = promisify(execFile)(process.execPath, [LAUNCHER, ...args], { cwd, env, maxBuffer: 1 << 28 })
      const { stdout, stderr } = await run
      expect(stdout + stderr, args.join(' ')).not.toBe('')
      if (output) writeFileSync(join(cwd, output), stdout)
    }
  },
)
