import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import Database from 'better-sqlite3'
import { expect, test } from 'vitest'
import { FORMAT } from '../../src-main/project/format.ts'
import { ProjectFile } from '../../src-main/project/project-file.ts'
import { showProject } from '../../src-main/service/batch-project.ts'
import { restoreSource, sourceFromFiles } from '../../src-main/service/sources.ts'
import { scratchFolder, whenaboutsJson } from '../support/product.ts'
import { projectFixture as fixture } from '../support/projects.ts'

const facts = { kind: 'table' as const, rows: 0, used: 0, located: 0, onGlobe: false, roles: {}, columns: [] }

test.each(Array.from({ length: FORMAT }, (_, index) => index + 1))(
  'a project of format %i opens whole and unchanged',
  async (format) => {
    const path = fixture('', format)
    const before = readFileSync(path)
    const { datasets, analyses, results } = await showProject(path)
    expect(datasets).toMatchObject([{ name: 'simulated-incidents', facts: { kind: 'intervals', used: 40 } }])
    expect(analyses.map(({ problem, outOfDate }) => problem ?? outOfDate)).toEqual([false, false])

    // Nothing that was stored is lost in validation.
    const raw = new Database(path, { readonly: true })
    expect(results).toEqual(
      raw
        .prepare<[], string>('SELECT result FROM analyses ORDER BY id')
        .pluck()
        .all()
        .map((json) => JSON.parse(json)),
    )
    raw.close()
    expect(results.map(({ model }) => model)).toEqual(['aoristic-weights', 'aoristic-curve'])

    const project = ProjectFile.open(path)
    const { monitors, run } = results[1].convergence
    expect(project.draws(analyses[1].id, monitors![0].name)).toHaveLength(run!.chains * run!.draws)
    project.close()
    const rerun = await whenaboutsJson(['rerun', path])
    expect([rerun.results.length, rerun.reproduced[0]]).toEqual([2, true])
    expect(readFileSync(path).equals(before)).toBe(true)
    expect(readdirSync(dirname(path))).toEqual(['copy.whenabouts'])
  },
)

test.each([
  ['from a newer version', () => fixture(`PRAGMA user_version = ${FORMAT + 1}`), /newer version.*Update/],
  ["that is another program's database", () => fixture('PRAGMA application_id = 7'), /not a Whenabouts project/],
  [
    'with a trigger of its own',
    () => fixture('CREATE TRIGGER t AFTER INSERT ON analyses BEGIN DELETE FROM datasets; END'),
    /altered/,
  ],
  ['that lacks a table', () => fixture('DROP TABLE draws'), /altered/],
  ['cut short', () => cut(fixture(), 9000), /damaged or incomplete/],
  ['that lacks its last byte', () => cut(fixture(), -1), /damaged or incomplete/],
  ['that is empty', () => cut(fixture(), 0), /not a Whenabouts project/],
])('a file %s is refused untouched', (_, make, message) => {
  const path = make()
  const before = readFileSync(path)
  expect(() => ProjectFile.open(path)).toThrow(message)
  expect(readFileSync(path).equals(before)).toBe(true)
})

function cut(path: string, length: number): string {
  truncateSync(path, length < 0 ? statSync(path).size + length : length)
  return path
}

test.each(["result = '{'", 'result = \'{"model": 3}\'', "recipe = 'null'"])(
  'one analysis with %s does not block the other',
  async (damage) => {
    const { analyses, results } = await showProject(fixture(`UPDATE analyses SET ${damage} WHERE id = 1`))
    expect(analyses.map(({ problem }) => problem)).toEqual([expect.stringMatching(/cannot be read/), undefined])
    expect(results.map(({ model }) => model)).toEqual(['aoristic-curve'])
  },
)

test('damaged source bytes are noticed', async () => {
  const project = ProjectFile.open(fixture("UPDATE source_parts SET bytes = CAST('start' AS BLOB)"))
  const { source } = project.dataset(1)
  await expect(restoreSource(source, project.sourceFiles(source))).rejects.toThrow('damaged')
  project.close()
})

test('a source of several parts and files comes back byte for byte, and goes with its last dataset', async () => {
  const big = Buffer.alloc(17 << 20, 'confidential, ')
  const source = await sourceFromFiles([
    { name: "a'; DROP TABLE datasets; --", bytes: big },
    { name: 'empty', bytes: new Uint8Array(0) },
  ])
  const path = join(scratchFolder(), 'big.whenabouts')
  const project = ProjectFile.openOrCreate(path)
  const ids = ['one', 'two'].map((name) => project.addDataset({ name, source, reading: {}, facts }))
  project.remove('dataset', ids[0])
  const files = project.sourceFiles(source.key)
  expect(files.map(({ name }) => name)).toEqual(["a'; DROP TABLE datasets; --", 'empty'])
  expect([big.equals(files[0].bytes), files[1].bytes.length]).toEqual([true, 0])
  project.remove('dataset', ids[1])
  project.close()
  expect(readFileSync(path).includes('confidential')).toBe(false)
})

test('a change that fails half way leaves nothing', () => {
  const project = ProjectFile.open(fixture())
  const failing = () =>
    project.change(() => {
      project.remove('analysis', 1)
      project.dataset(99)
    })
  expect(failing).toThrow('no dataset 99')
  expect(project.analyses()).toHaveLength(2)
  project.close()
})

test('saving over a file also removes the journal of its last crash', () => {
  const path = fixture()
  writeFileSync(`${path}-journal`, 'left over')
  ProjectFile.blank().copyTo(path).close()
  expect(readdirSync(dirname(path))).toEqual(['copy.whenabouts'])
})
