import { existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { labelling } from '../../src-main/project/edits.ts'
import { mergeProjects, shareResults } from '../../src-main/service/copies.ts'
import { INCIDENTS, scratchFolder, whenabouts, whenaboutsJson } from '../support/product.ts'
import { contentsOf, fileIn, inProject, projectFixture, query } from '../support/projects.ts'

const namesIn = (path: string) =>
  inProject(path, (project) => [...project.datasets(), ...project.analyses()].map(({ name }) => name))

function merged(...inputs: string[]) {
  const path = join(scratchFolder(), 'all.whenabouts')
  return { path, ...mergeProjects(inputs, { path, replace: false }) }
}

test('fits of districts join in one project, with one copy of the data, and the same again when merged twice', async () => {
  const folder = scratchFolder()
  const file = fileIn(folder, 'incidents.csv', INCIDENTS)
  const [north, south, all] = ['North', 'South', 'all'].map((name) => join(folder, `${name}.whenabouts`))
  const fit = (ward: string, path: string) =>
    whenaboutsJson(['fit', 'aoristic-weights', file, '--where', `ward=${ward}`, '--project', path, '--name', 'Week'])
  const results = [await fit('North', north), await fit('South', south)]
  const before = [north, south].map((path) => readFileSync(path))

  expect(await whenaboutsJson(['merge', all, north, south])).toMatchObject({ datasets: 2, analyses: 2, duplicates: 0 })
  expect(namesIn(all)).toEqual([
    'incidents (ward = North)',
    'incidents (ward = South)',
    'Week (ward = North)',
    'Week (ward = South)',
  ])
  expect(query(all, 'SELECT 1 FROM source_parts')).toHaveLength(1)
  expect(inProject(all, (project) => [project.result(1), project.result(2)])).toEqual(results)
  expect(await whenaboutsJson(['rerun', all])).toMatchObject({
    reproduced: [true, true],
    analyses: [{ outOfDate: false }, {}],
  })

  const twice = merged(all, south, north, all)
  expect([twice.duplicates, contentsOf(twice.path)]).toEqual([4, contentsOf(all)])
  expect(contentsOf(merged(merged(north).path, south).path)).toEqual(contentsOf(all))

  expect(await whenabouts(['merge', '--out', all, north])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--replace'),
  })
  expect(await whenaboutsJson(['merge', '--project', all, north, '--replace'])).toMatchObject({ analyses: 1 })
  expect(() => mergeProjects([north, south], { path: south, replace: true })).toThrow('never written over')
  expect([north, south].map((path) => readFileSync(path))).toEqual(before)
})

test('one bad input means no output, and an output that was to be replaced stays', () => {
  const folder = scratchFolder()
  const path = join(folder, 'all.whenabouts')
  const cut = projectFixture()
  truncateSync(cut, 9000)
  for (const [bad, message] of [
    [cut, /copy.whenabouts": it is damaged/],
    [join(folder, 'absent'), /absent": there is no such/],
  ] as const) {
    expect(() => mergeProjects([projectFixture(), bad], { path, replace: false })).toThrow(message)
    expect([existsSync(path), readdirSync(folder)]).toEqual([false, []])
  }
  const old = projectFixture()
  const before = readFileSync(old)
  expect(() => mergeProjects([cut], { path: old, replace: true })).toThrow('damaged')
  expect(readFileSync(old).equals(before)).toBe(true)
})

test('draws, notes and entries that cannot be read all come across, from either format', () => {
  const annotated = projectFixture()
  inProject(annotated, (project) => project.change(() => labelling('analysis', 2, { note: 'Other' }).apply(project)))
  const damaged = projectFixture("UPDATE analyses SET recipe = '{' WHERE id = 1")
  const older = projectFixture('', 1)
  const before = readFileSync(older)
  const { path } = merged(older, annotated, damaged)
  expect(contentsOf(path).draws).toEqual(contentsOf(older).draws)
  expect(inProject(path, (project) => project.analyses())).toMatchObject([
    { note: undefined },
    { note: 'Other\n\nA note,\non two lines.' },
    { problem: expect.stringContaining('cannot be read') },
  ])
  expect(readFileSync(older).equals(before)).toBe(true)
})

test('entries that no selection tells apart are named for their files, and results only stay so', () => {
  const full = projectFixture()
  const path = join(scratchFolder(), 'theirs.whenabouts')
  inProject(full, (project) => shareResults(project, { path, replace: false }, false))
  const all = merged(full, path, path).path
  expect(namesIn(all).slice(0, 2)).toEqual(['simulated-incidents (copy)', 'simulated-incidents (theirs)'])
  expect(inProject(all, (project) => project.analyses().map(({ resultsOnly }) => resultsOnly))).toEqual([
    undefined,
    undefined,
    true,
    true,
  ])
})
