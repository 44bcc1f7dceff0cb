/** Reading the values of flags. */
import { InputError } from '../../contract/errors.ts'

/** Gathers a repeatable flag. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value]
}

export function splitPair(pair: string, flag: string, form: string): [string, string] {
  const at = pair.indexOf('=')
  if (at < 1) throw new InputError(`${flag} needs ${form}, not "${pair}".`)
  return [pair.slice(0, at), pair.slice(at + 1)]
}

export function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}

/** JSON where it parses as JSON, else text. An option that takes a list also takes bare values, as in `at=180,365`. */
export function optionValue(text: string, takesList: boolean): unknown {
  const value = jsonOrText(text)
  const isBare = typeof value !== 'object' && !/[[\]{}]/.test(text)
  return takesList && isBare ? text.split(',').map((item) => numberOrText(item.trim())) : value
}

/** Text that is no number stays text, so that validation can quote it. */
export function numberOrText(text: string): number | string {
  return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text
}
