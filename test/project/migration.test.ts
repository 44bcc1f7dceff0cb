import { chmodSync, readdirSync, readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { labelling } from '../../src-main/project/edits.ts'
import { FORMAT } from '../../src-main/project/format.ts'
import { ProjectFile } from '../../src-main/project/project-file.ts'
import { contentsOf, inProject, projectFixture, query } from '../support/projects.ts'

const formatOf = (path: string) => query(path, 'PRAGMA user_version')[0].user_version
const annotate = (project: ProjectFile) =>
  project.change(() => labelling('analysis', 1, { note: 'New' }).apply(project))

test('the fixture of format 2 has its notes', () => {
  inProject(projectFixture('', 2), (project) => {
    expect([project.dataset(1), ...project.analyses()].map(({ note }) => note)).toEqual([
      'Simulated.',
      undefined,
      'A note,\non two lines.',
    ])
  })
})

test('the first change moves format 1 to the present one, with every row, and another reader follows', () => {
  const path = projectFixture('', 1)
  const before = contentsOf(path)
  inProject(path, (reader) => {
    expect([reader.analysis(1).note, formatOf(path)]).toEqual([undefined, 1])
    inProject(path, annotate)
    expect([reader.analysis(1).note, formatOf(path)]).toEqual(['New', FORMAT])
    annotate(reader)
  })
  expect(contentsOf(path)).toMatchObject(before)
  expect(inProject(path, (project) => project.analysis(1).note)).toBe('New')
})

test('a first change that fails leaves format 1 as it was', () => {
  const path = projectFixture('', 1)
  const before = readFileSync(path)
  inProject(path, (project) => {
    const failing = () => project.change(() => [annotate(project), project.dataset(99)])
    expect(failing).toThrow('no dataset 99')
    expect(project.analysis(1).note).toBeUndefined()
  })
  expect(readFileSync(path).equals(before)).toBe(true)
})

test('a read-only file of format 1 opens whole, and stays as it is', () => {
  const path = projectFixture('', 1)
  const before = readFileSync(path)
  chmodSync(path, 0o444)
  inProject(path, (project) => {
    expect(project.analyses().map(({ id }) => project.result(id).model)).toEqual(['aoristic-weights', 'aoristic-curve'])
    expect(() => annotate(project)).toThrow(/read-only. Save the project under another name/)
  })
  expect([readFileSync(path).equals(before), readdirSync(dirname(path))]).toEqual([true, ['copy.whenabouts']])
})

test('a project that a newer version changes while it is open is not written to', () => {
  const path = projectFixture()
  inProject(path, (project) => {
    inProject(path, ({ store }) => store.database.pragma(`user_version = ${FORMAT + 1}`))
    const before = readFileSync(path)
    expect(() => annotate(project)).toThrow('newer version')
    expect(readFileSync(path).equals(before)).toBe(true)
  })
})
