/** How a failure is told apart (the input's fault or ours) and how it crosses a process as plain data. */
import type { ReadingSetting } from './reading.ts'

/** Bad input. The message names the cause and the remedy in words that suit both the window and the command line. */
export class InputError extends Error {
  /** The reading setting that settles it: the command line names its flag, the window points at its control. */
  readonly setting?: ReadingSetting

  constructor(message: string, setting?: ReadingSetting) {
    super(message)
    this.setting = setting
  }
}

export class CancelledError extends Error {
  constructor() {
    super('Cancelled.')
  }
}

export interface Failure {
  code: 'input' | 'cancelled' | 'internal'
  message: string
  setting?: ReadingSetting
}

export type Outcome<Value> = { ok: true; value: Value } | ({ ok: false } & Failure)

export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) return { code: 'input', message: error.message, setting: error.setting }
  if (error instanceof CancelledError) return { code: 'cancelled', message: error.message }
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) }
}

export function fromFailure({ code, message, setting }: Failure): Error {
  if (code === 'input') return new InputError(message, setting)
  return code === 'cancelled' ? new CancelledError() : new Error(message)
}

export async function outcomeOf<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { ok: true, value: await work() }
  } catch (error) {
    return { ok: false, ...toFailure(error) }
  }
}
