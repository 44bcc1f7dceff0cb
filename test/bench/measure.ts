/** Measures whole processes, and states each figure against its target. */
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import type { Result } from '../../src-main/contract/result.ts'
import { formatNumber } from '../../src-main/contract/wording.ts'

export interface Row {
  measure: string
  found: string
  target?: string
  verdict?: 'met' | 'MISSED' | 'not run'
}

/** The default export of each `*.bench.ts`. `scratch` is an empty folder. */
export type Suite = (scratch: string) => Iterable<Row> | AsyncIterable<Row>

export interface Usage {
  seconds: number
  cpuSeconds: number
  megabytes: number
  stdout: string
}

const REPORT_USAGE = `import { writeSync } from 'node:fs'
import { isMainThread } from 'node:worker_threads'
if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())))`

export const here = (path: string) => fileURLToPath(new URL(path, import.meta.url))

export function runNode(args: string[], env = {}): Usage {
  const started = performance.now()
  const hook = ['--import', `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`]
  const child = spawnSync(process.execPath, [...hook, ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    maxBuffer: 1 << 29,
    env: { ...process.env, ...env },
  })
  const seconds = (performance.now() - started) / 1000
  if (child.status !== 0) throw new Error(`${args.join(' ')} failed: ${child.stderr}`)
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(String(child.output[3]))
  return {
    seconds,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: (maxRSS * 1024) / 1e6,
    stdout: String(child.stdout),
  }
}

/** `whenabouts fit` on two workers, from start to exit. */
export function runFit(args: string[], env = {}): Usage & { result: Result } {
  const usage = runNode([here('../../bin/whenabouts.js'), 'fit', ...args, '--workers', '2', '--json'], env)
  return { ...usage, result: JSON.parse(usage.stdout) }
}

/** The run of median duration. */
export function medianRun<Run extends { seconds: number }>(run: () => Run, times = 3): Run {
  return Array.from({ length: times }, run).sort((a, b) => a.seconds - b.seconds)[Math.floor(times / 2)]
}

export function atMost(measure: string, found: number, limit: number, unit: string): Row {
  const verdict = found <= limit ? 'met' : 'MISSED'
  return { measure, found: `${formatNumber(found)} ${unit}`, target: `at most ${formatNumber(limit)} ${unit}`, verdict }
}

export function atLeast(measure: string, found: number, limit: number, unit: string): Row {
  const verdict = found >= limit ? 'met' : 'MISSED'
  return {
    measure,
    found: `${formatNumber(found)} ${unit}`,
    target: `at least ${formatNumber(limit)} ${unit}`,
    verdict,
  }
}

/** A kernel in native/ stays only while it makes a whole fit 1.3 times as fast as its twin does. */
export function nativeGain(measure: string, args: string[]): Row {
  const [twin, native] = ['0', '1'].map((WHENABOUTS_NATIVE) => runFit(args, { WHENABOUTS_NATIVE }).cpuSeconds)
  return atLeast(`${measure}: WebAssembly against TypeScript, in CPU time`, twin / native, 1.3, 'times as fast')
}

/** A fast answer that has not converged meets no target. */
export function convergesWithin(measure: string, args: string[], limit: number, times = 3): Row {
  const { seconds, megabytes, result } = medianRun(() => runFit(args), times)
  const row = atMost(measure, seconds, limit, 's')
  const found = `${row.found}, ${Math.round(megabytes)} MB`
  return result.convergence.status === 'unconverged'
    ? { ...row, found: `${found}, unconverged`, verdict: 'MISSED' }
    : { ...row, found }
}
