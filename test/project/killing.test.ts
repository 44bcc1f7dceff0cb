import { spawnSync } from 'node:child_process'
import { readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import Database from 'better-sqlite3'
import { expect, test } from 'vitest'
import { newProcessTag } from '../../src-main/project/process-tag.ts'
import { inProject, projectFixture } from '../support/projects.ts'
import { Killer } from './killing.ts'

test('a process killed as it writes loses nothing that it reported as saved', async () => {
  const killer = new Killer()
  for (const phase of ['import', 'fit', 'save-as', 'command'] as const) await killer.kill(phase, true)
})

test('opening clears what a dead process left, and nothing of a live one or of another computer', () => {
  const path = projectFixture()
  const tag = newProcessTag()
  const dead = tag.replace(`-${process.pid}-`, `-${spawnSync(process.execPath, ['--version']).pid}-`)
  const staying = [`whenabouts-${tag}.partial`, `whenabouts-00000000${dead.slice(8)}.partial`, 'mine.partial']
  for (const name of [...staying, `whenabouts-${dead}.partial`, 'copy.whenabouts-journal']) {
    writeFileSync(join(dirname(path), name), Buffer.alloc(600))
  }
  inProject(path, () => {})
  expect(readdirSync(dirname(path)).sort()).toEqual([...staying, 'copy.whenabouts'].sort())

  const writer = new Database(path).exec("BEGIN; UPDATE datasets SET name = 'Being written'")
  inProject(path, () => {})
  expect(readdirSync(dirname(path))).toContain('copy.whenabouts-journal')
  writer.close()
})
