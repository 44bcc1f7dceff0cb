/** Kills the built product, started here, in the middle of its work, and checks what it leaves on the disk. */
import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, watch } from 'node:fs'
import { basename, join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from 'vitest'
import { decodeMessage, encodeMessage } from '../../src-main/contract/wire.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import type { ProjectFile } from '../../src-main/project/project-file.ts'
import { Workspace } from '../../src-main/service/workspace.ts'
import { INCIDENTS, installation, scratchFolder } from '../support/product.ts'
import { fileIn, inProject, query } from '../support/projects.ts'

/** The last is a command that creates or adds to a project; the others are calls to the browser host. */
export const PHASES = ['import', 'fit', 'note', 'remove', 'save-as', 'command'] as const
type Phase = (typeof PHASES)[number]

const HALF_WRITTEN = /(-journal|\.partial)$/
/** A journal begins so once the project itself may have been written to. */
const HOT_JOURNAL = 'd9d505f920a163d7'
const RUN = { chains: 2, warmup: 10, draws: 50 }

/** Wide rows make a write last long enough to be hit. */
const textOf = (name: string) =>
  INCIDENTS.split('\n')
    .map((line, row) => `${line},${row === 0 ? 'remarks' : `${name} `.repeat(5000)}`)
    .join('\n')

export class Killer {
  readonly tally = { kills: 0, insideWrites: 0, rolledBack: 0 }
  private readonly folder = scratchFolder()
  private readonly inputs = scratchFolder()
  private readonly home = scratchFolder()
  private readonly folders = [this.folder, join(this.home, 'untitled')]
  private readonly rng = seededRng(1, 'kills')
  /** What the product has reported as saved: each dataset's name, with its analysis and note. */
  private readonly saved = new Map<string, { result?: unknown; note?: string }>()
  private readonly removed = new Set<string>()
  /** How long each phase took when it last ran to its end. */
  private readonly lengths = new Map<Phase, number>()
  private child!: ChildProcess
  private names = 0

  constructor() {
    mkdirSync(this.folders[1])
  }

  /** With `isAimed` the kill follows the start of a write by a few random milliseconds; else it may fall anywhere. */
  async kill(phase: Phase, isAimed: boolean) {
    const path = join(this.folder, `command-${Math.floor(this.tally.kills / 18)}.whenabouts`)
    const before = existsSync(path) ? inProject(path, (project) => project.analyses().length) : 0
    const hasReported =
      phase === 'command' ? await this.killCommand(path, isAimed) : await this.killHost(phase, isAimed)
    expect(this.child.signalCode).toBe('SIGKILL')
    this.count()
    this.checkFiles(this.checkWindow())
    const after = existsSync(path) ? inProject(path, (project) => project.analyses().length) : 0
    expect(after).toBeGreaterThanOrEqual(before + Number(hasReported))
  }

  private start(args: string[], preload: string[] = []) {
    const env = { ...process.env, WHENABOUTS_HOME: this.home }
    this.child = spawn(process.execPath, [...preload, join(installation.root, 'dist', 'cli.cjs'), ...args], { env })
    return once(this.child, 'close')
  }

  /** Kills during `work`, or at its end if the moment chosen is later. */
  private async during(phase: Phase, isAimed: boolean, work: Promise<unknown>) {
    const watchers = this.folders.map((folder) => watch(folder))
    const delay = this.rng() * (isAimed ? 12 : (this.lengths.get(phase) ?? 500))
    const writing = new Promise((resolve) => {
      for (const watcher of watchers)
        watcher.on('change', (_, name) => HALF_WRITTEN.test(String(name)) && resolve(name))
    })
    const moment = (isAimed ? writing : Promise.resolve()).then(() => (delay < 1 ? undefined : sleep(delay)))
    try {
      await Promise.race([moment, work])
    } finally {
      this.child.kill('SIGKILL')
      for (const watcher of watchers) watcher.close()
    }
    // It fails when its process dies, having first recorded all that it was told.
    await work.catch(() => {})
  }

  private async killCommand(path: string, isAimed: boolean) {
    const file = fileIn(this.inputs, 'command.csv', textOf(`c${this.names++}`))
    const flags = ['--chains', '2', '--warmup', '10', '--draws', '50', '--workers', '1', '--project', path]
    // The timer keeps the process there to be killed.
    const closed = this.start(
      ['fit', 'aoristic-curve', file, ...flags],
      ['--import', 'data:text/javascript,setInterval(()=>{},1e3)'],
    )
    let log = ''
    this.child.stdout!.resume()
    const told = new Promise((resolve) => {
      this.child.stderr!.on('data', (text) => (log += text).includes('Saved in') && resolve(log))
    })
    await this.during('command', isAimed, Promise.race([told, closed]))
    await closed
    return log.includes('Saved in')
  }

  private async killHost(target: Phase, isAimed: boolean) {
    const closed = this.start(['--browser', '--no-open', '--workers', '1'])
    try {
      const [url] = await once(createInterface(this.child.stdout!), 'line')
      for (const [phase, work] of this.stepsAt(url)) {
        if (phase === target) {
          await this.during(phase, isAimed, work())
          break
        }
        const started = performance.now()
        await work()
        this.lengths.set(phase, performance.now() - started)
      }
    } finally {
      this.child.kill('SIGKILL')
      await closed
    }
    return false
  }

  private stepsAt(url: string): [Phase, () => Promise<unknown>][] {
    const call = async (name: string, args: object = {}) => {
      const body = Buffer.concat(encodeMessage({ name, args }))
      const outcome: any = decodeMessage(await (await fetch(`${url}api/call`, { method: 'POST', body })).bytes())
      if (!outcome.ok) throw new Error(outcome.message)
      return outcome.value
    }
    const name = `d${this.names++}`
    const entry: { result?: unknown; note?: string } = {}
    let dataset: number
    let analysis: number
    const add = async () => {
      const { source } = await call('receiveFiles', { files: [{ name: 'a.csv', bytes: Buffer.from(textOf(name)) }] })
      ;({ dataset } = await call('addDataset', { source, reading: {}, name }))
      this.saved.set(name, entry)
    }
    const fit = async () => {
      await call('fit', { dataset, model: 'aoristic-curve', name, options: {}, run: RUN })
      let view
      while ((view = await call('project')).jobs.some(({ state }: any) => state !== 'failed')) await sleep(20)
      analysis = view.analyses.find((each: any) => each.name === name).id
      entry.result = { model: 'aoristic-curve' }
      entry.result = await call('result', { analysis })
    }
    const note = async () => {
      await call('labelAnalysis', { analysis, note: `On ${name}` })
      entry.note = `On ${name}`
    }
    const remove = async () => {
      for (const old of (await call('project')).datasets.slice(0, -1)) {
        this.saved.delete(old.name)
        await call('removeDataset', { dataset: old.id })
        this.removed.add(old.name)
      }
    }
    const saveAs = () => call('saveProjectAs', { path: join(this.folder, `${name}.whenabouts`) })
    return [
      ['import', add],
      ['fit', fit],
      ['note', note],
      ['remove', remove],
      ['save-as', saveAs],
    ]
  }

  private files(pattern: RegExp) {
    return this.folders
      .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
      .filter((path) => pattern.test(path))
  }

  private count() {
    const left = this.files(HALF_WRITTEN)
    this.tally.kills++
    if (left.length > 0) this.tally.insideWrites++
    if (left.some((path) => readFileSync(path).toString('hex', 0, 8) === HOT_JOURNAL)) this.tally.rolledBack++
  }

  /** As the next start of the application finds it. Gives the path of the project that it opens. */
  private checkWindow() {
    const workspace = new Workspace(this.home)
    const { project } = workspace
    const [datasets, analyses] = [project.datasets(), project.analyses()]
    expect(datasets.map(({ name }) => name)).toEqual(expect.arrayContaining([...this.saved.keys()]))
    expect(datasets.filter(({ name }) => this.removed.has(name))).toEqual([])
    for (const [name, { result, note }] of this.saved) {
      const analysis = analyses.find((each) => each.name === name)
      if (result) expect(project.result(analysis!.id)).toMatchObject(result)
      if (note) expect(analysis!.note).toBe(note)
    }
    workspace.close()
    return project.path
  }

  private checkFiles(open: string | undefined) {
    const projects = this.files(/\.whenabouts$/)
    for (const path of projects) {
      inProject(path, checkWhole)
      expect(query(path, 'PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }])
      expect(query(path, 'PRAGMA foreign_key_check')).toEqual([])
    }
    // A folder with no project has none to reopen; it is tidied when the next is written.
    if (projects.some((path) => path.startsWith(this.folder))) expect(this.files(/./)).toEqual(projects)
    expect(readdirSync(this.home).filter((name) => HALF_WRITTEN.test(name))).toEqual([])
    // Copies that are no longer worked in need not be checked again.
    for (const path of projects) if (path !== open && !basename(path).startsWith('command')) rmSync(path)
  }
}

/** Whatever is there, reported or not, is there whole. */
function checkWhole(project: ProjectFile) {
  for (const { source } of project.datasets()) {
    const text = Buffer.from(project.sourceFiles(source)[0].bytes).toString()
    expect(text === textOf(text.trimEnd().split(' ').at(-1)!)).toBe(true)
  }
  for (const { id } of project.analyses()) {
    for (const { name } of project.result(id).convergence.monitors!.slice(0, 24)) {
      expect(project.draws(id, name)).toHaveLength(RUN.chains * RUN.draws)
    }
  }
}
