/** The encoding of a .dbf: the analyst's choice, the .cpg, the language byte, UTF-8 if it fits, else Windows-1252. */
import { isUtf8, type Buffer } from 'node:buffer'
import iconv from 'iconv-lite'
import type { Notice } from '../../contract/notice.ts'
import {
  accentedWord,
  assumedEncodingNotice,
  checkEncoding,
  isKnownEncoding,
  isMostlyUtf8,
  undecodableNotice,
} from './encoding.ts'

/** Code pages with the language driver ids that stand for them. The ids 0 and 0x57 say nothing. */
const LANGUAGE_BYTES: [encoding: string, ids: number[]][] = [
  ['cp437', [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b]],
  ['cp850', [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37]],
  ['cp852', [0x1f, 0x22, 0x23, 0x40, 0x64, 0x87]],
  ['cp737', [0x6a, 0x86]],
  ['cp857', [0x6b, 0x88]],
  ['cp860', [0x24]],
  ['cp861', [0x67]],
  ['cp863', [0x1c, 0x6c]],
  ['cp865', [0x08, 0x17, 0x66]],
  ['cp866', [0x26, 0x65]],
  ['cp874', [0x50, 0x7c]],
  ['cp932', [0x13, 0x7b]],
  ['cp936', [0x4d, 0x7a]],
  ['cp949', [0x4e, 0x79]],
  ['cp950', [0x4f, 0x78]],
  ['macintosh', [0x04]],
  ['maccyrillic', [0x96]],
  ['windows-1250', [0xc8]],
  ['windows-1251', [0xc9]],
  ['windows-1252', [0x03, 0x58, 0x59]],
  ['windows-1253', [0xcb]],
  ['windows-1254', [0xca]],
  ['windows-1255', [0x7d]],
  ['windows-1256', [0x7e]],
  ['windows-1257', [0xcc]],
]

/** A .cpg may say UTF-8, 65001, 1250, ANSI 1251, OEM 866, 88591 or ISO 8859-1. */
function encodingOfCpg(cpg: string): string | undefined {
  const name = cpg
    .replace(/^(?:ansi|oem|cp|windows)[-_ ]*(?=\d)/i, '')
    .replace(/^65001$/, 'utf-8')
    .replace(/^(?:iso)?[-_ ]*8859[-_ ]?(\d+)$/i, 'iso-8859-$1')
    .replace(/^125\d$/, 'windows-$&')
    .replace(/^\d+$/, 'cp$&')
  return isKnownEncoding(name) ? name.toLowerCase() : undefined
}

export interface EncodingClues {
  chosen?: string
  cpg?: string
  languageByte: number
  /** Some of the names and cells that are not plain ASCII. */
  sample: Buffer
}

export function dbfEncoding({ chosen, cpg, languageByte, sample }: EncodingClues): [string, Notice[]] {
  const declared =
    chosen === undefined
      ? ((cpg && encodingOfCpg(cpg)) ?? '') || LANGUAGE_BYTES.find(([, ids]) => ids.includes(languageByte))?.[0]
      : checkEncoding(chosen)
  const encoding = declared ?? (isMostlyUtf8(sample) ? 'utf-8' : 'windows-1252')
  const text = iconv.decode(sample, encoding)
  if (declared === undefined && encoding !== 'utf-8') return [encoding, [assumedEncodingNotice(accentedWord(text))]]
  if (text.includes('\ufffd')) return [encoding, [undecodableNotice(encoding)]]
  if (chosen !== undefined || !isUtf8(sample) || text === sample.toString()) return [encoding, []]
  const doubt = `The file says that its text is ${encoding}, which gives "${accentedWord(text)}", but it looks like UTF-8. If letters look wrong, choose utf-8.`
  return [encoding, [{ level: 'warning', text: doubt, setting: 'encoding' }]]
}
