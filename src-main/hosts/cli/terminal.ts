/** Results go to standard output; progress and messages to standard error. */
import { once } from 'node:events'
import type { Progress } from '../../contract/analysis.ts'
import { formatPercent } from '../../contract/wording.ts'

const MS_BETWEEN_LOGGED_LINES = 5000

/** Text from a user's file must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd')
}

export async function write(content: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(content)) await once(process.stdout, 'drain')
}

export function print(text: string): Promise<void> {
  return write(`${printable(text)}\n`)
}

export function printJson(value: unknown): Promise<void> {
  return write(`${JSON.stringify(value)}\n`)
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K')
}

export function tell(message: string): void {
  clearProgress()
  process.stderr.write(`${printable(message)}\n`)
}

/** A terminal gets one line that is rewritten; a log gets a line every few seconds. */
export function progressPrinter(): (progress: Progress) => void {
  let lastLogged = performance.now()
  return ({ stage, fraction, secondsLeft }) => {
    const done = fraction === undefined ? '' : ` ${formatPercent(fraction)}`
    const line = `${stage}${done}${secondsLeft === undefined ? '' : `, about ${Math.ceil(secondsLeft)} s left`}`
    if (process.stderr.isTTY) {
      clearProgress()
      process.stderr.write(line)
    } else if (performance.now() - lastLogged > MS_BETWEEN_LOGGED_LINES) {
      lastLogged = performance.now()
      tell(line)
    }
  }
}
