/** The built product, as tests start it. `npm test` builds it first. */
import { execFile } from 'node:child_process'
import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'
import type { Answers, Arguments, CallName, ServiceEvent } from '../../src-main/contract/api.ts'
import { fromFailure } from '../../src-main/contract/errors.ts'
import { installationAt } from '../../src-main/service/installation.ts'
import { Service } from '../../src-main/service/service.ts'

export const installation = installationAt(fileURLToPath(new URL('../..', import.meta.url)), 'build')
export const LAUNCHER = join(installation.root, 'bin', 'whenabouts.js')

/** An empty folder that is removed when the test ends. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'whenabouts-')))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export function whenabouts(args: string[], env = {}): Promise<{ code: number; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [LAUNCHER, ...args],
      { env: { ...process.env, ...env }, maxBuffer: 1 << 28 },
      (error, stdout, stderr) => resolve({ code: error ? Number(error.code) : 0, stdout, stderr }),
    )
  })
}

/** The JSON that a command prints. Any exit but 0 is an error. */
export async function whenaboutsJson(args: string[], env = {}): Promise<any> {
  const { code, stdout, stderr } = await whenabouts([...args, '--json'], env)
  if (code !== 0) throw new Error(`Exit ${code}: ${stderr}`)
  return JSON.parse(stdout)
}

/** A service whose calls throw on failure. It is closed when the test ends. */
export function startService(home = scratchFolder()) {
  const service = new Service({ installation, home, workers: 2 })
  onTestFinished(() => service.close())
  const events: ServiceEvent[] = []
  service.listen((event) => events.push(event))

  async function call<Name extends CallName>(name: Name, args = {} as Arguments<Name>): Promise<Answers[Name]> {
    const outcome = await service.call(name, args)
    if (!outcome.ok) throw fromFailure(outcome)
    return outcome.value
  }

  /** Waits for a job, and gives the id of its analysis. */
  async function finish({ job }: { job: number }): Promise<number> {
    for (;;) {
      for (const event of events) if (event.type === 'finished' && event.job === job) return event.analysis
      const failure = service.view().jobs.find(({ id }) => id === job)?.failure
      if (failure) throw fromFailure(failure)
      await new Promise((resolve) => setTimeout(resolve, 10))
    }
  }

  async function receive(name: string, text: string): Promise<string> {
    const received = await call('receiveFiles', { files: [{ name, bytes: new TextEncoder().encode(text) }] })
    if (received.kind !== 'data') throw new Error('Not taken as data.')
    return received.source
  }

  return { service, events, call, finish, receive }
}

/** Simulated: 40 intervals of two to six hours, in two wards. */
export const INCIDENTS = [
  'start,end,ward',
  ...Array.from({ length: 40 }, (_, i) => {
    const day = `2024-03-${String(1 + (i % 28)).padStart(2, '0')}`
    return `${day} ${10 + (i % 7)}:00,${day} ${12 + (i % 7) + (i % 5)}:30,${i % 4 ? 'North' : 'South'}`
  }),
].join('\n')

export function withoutTiming<Value extends { seconds: unknown }>(result: Value): Omit<Value, 'seconds'> {
  return JSON.parse(JSON.stringify({ ...result, seconds: undefined }))
}
