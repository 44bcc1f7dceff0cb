/** The values of the settings that are chosen from a list, with their words. */
import { DATASET_KINDS, type Reading } from '../../src-main/contract/reading.ts'
import { KINDS } from '../data/kinds.ts'

export const CHOICES = {
  as: DATASET_KINDS.map((kind) => [kind, KINDS[kind].title] as const),
  encoding: [
    ['utf-8', 'UTF-8'],
    ['utf-16le', 'UTF-16'],
    ['utf-16be', 'UTF-16, big-endian'],
    ['windows-1252', 'Western (1252)'],
    ['windows-1250', 'Central European (1250)'],
    ['windows-1251', 'Cyrillic (1251)'],
    ['windows-1253', 'Greek (1253)'],
    ['windows-1254', 'Turkish (1254)'],
    ['windows-1255', 'Hebrew (1255)'],
    ['windows-1256', 'Arabic (1256)'],
    ['windows-1257', 'Baltic (1257)'],
    ['windows-1258', 'Vietnamese (1258)'],
    ['windows-874', 'Thai (874)'],
    ['iso-8859-2', 'ISO 8859-2'],
    ['iso-8859-15', 'ISO 8859-15'],
    ['macintosh', 'Mac Roman'],
    ['cp850', 'DOS Western (850)'],
    ['cp866', 'DOS Cyrillic (866)'],
    ['koi8-r', 'Cyrillic (KOI8-R)'],
    ['shift_jis', 'Japanese (Shift JIS)'],
    ['gb18030', 'Chinese (GB 18030)'],
    ['big5', 'Chinese (Big5)'],
    ['euc-kr', 'Korean (EUC-KR)'],
  ],
  delimiter: [
    [',', 'Comma'],
    [';', 'Semicolon'],
    ['\t', 'Tab'],
    ['|', 'Vertical bar'],
    [' ', 'Spaces'],
    ['none', 'One column'],
  ],
  decimal: [
    ['.', 'Point: 1.5'],
    [',', 'Comma: 1,5'],
  ],
  dateOrder: [
    ['dmy', 'Day first'],
    ['mdy', 'Month first'],
    ['ymd', 'Year first'],
  ],
  timeNumbers: [
    ['plain', 'Plain numbers'],
    ['years', 'Calendar years'],
    ['bp', 'Years before 1950 (BP)'],
    ['serial', 'Spreadsheet dates'],
    ['serial1904', 'Spreadsheet dates (1904)'],
    ['epoch-s', 'Seconds since 1970'],
    ['epoch-ms', 'Milliseconds since 1970'],
  ],
  reversed: [
    ['set-aside', 'Set the row aside'],
    ['swap', 'Swap the two'],
    ['start', 'Use the start alone'],
  ],
  contiguity: [
    ['edge', 'Share an edge'],
    ['point', 'Touch anywhere'],
  ],
} as const satisfies { [Setting in keyof Reading]: readonly (readonly [Reading[Setting], string])[] }

export type ChoiceSetting = keyof typeof CHOICES

/** A value that is not in the list, as the command line may have saved, stands for itself. */
export function wordsFor(setting: ChoiceSetting, value: string | undefined): string | undefined {
  return CHOICES[setting].find(([each]) => each === value)?.[1] ?? value
}
