/** The fonts of a PNG: Inter, which comes with the program, and the computer's own for the scripts that it lacks. */
import { globSync, readFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, delimiter, join } from 'node:path'
import { FONTS } from '../assets.ts'
import { readAsset } from '../read-asset.ts'
import { type Coverage, fileCoverage, woff2Coverage } from './font-coverage.ts'

export interface Typeface {
  files: Uint8Array[]
  covers: Coverage
}

let inter: Typeface | undefined

function ownTypeface(): Typeface {
  const files = FONTS.map(readAsset)
  const parts = files.map(woff2Coverage)
  return { files, covers: (code) => parts.some((covers) => covers(code)) }
}

function fontFolders(): string[] {
  const { WHENABOUTS_FONTS, WINDIR = 'C:\\Windows', LOCALAPPDATA = '' } = process.env
  if (WHENABOUTS_FONTS !== undefined) return WHENABOUTS_FONTS.split(delimiter).filter(Boolean)
  if (process.platform === 'win32') return [join(WINDIR, 'Fonts'), join(LOCALAPPDATA, 'Microsoft', 'Windows', 'Fonts')]
  if (process.platform === 'darwin')
    return ['/System/Library/Fonts', '/Library/Fonts', join(homedir(), 'Library/Fonts')]
  return [
    '/usr/share/fonts',
    '/usr/local/share/fonts',
    join(homedir(), '.local/share/fonts'),
    join(homedir(), '.fonts'),
  ]
}

/** Upright sans-serif faces of normal weight sit best beside Inter. Apple's font of last resort has only boxes. */
function systemFontFiles(): string[] {
  const rank = (name: string): number =>
    2 * Number(/bold|black|heavy|light|thin|italic|oblique|condensed|narrow|mono/i.test(name)) +
    Number(!/sans|arial|segoe|gothic|hei|nirmala/i.test(name))
  return fontFolders()
    .flatMap((cwd) => globSync('**/*.{ttf,otf,ttc,TTF,OTF,TTC}', { cwd }).map((path) => join(cwd, path)))
    .filter((path) => !/LastResort/i.test(path))
    .sort((a, b) => rank(basename(a)) - rank(basename(b)) || a.length - b.length || (a < b ? -1 : 1))
}

/** Inter first, then as few others as hold the characters. */
export function typefacesFor(codePoints: Set<number>): Typeface[] {
  const typefaces = [(inter ??= ownTypeface())]
  let lacking = [...codePoints].filter((code) => !typefaces[0].covers(code))
  for (const path of lacking.length > 0 ? systemFontFiles() : []) {
    try {
      const covers = fileCoverage(path)
      const held = new Set([...codePoints].filter(covers))
      if (!lacking.some((code) => held.has(code))) continue
      typefaces.push({ files: [readFileSync(path)], covers: (code) => held.has(code) })
      lacking = lacking.filter((code) => !held.has(code))
      if (lacking.length === 0) break
    } catch {
      // A font that cannot be read is one that the computer does not have.
    }
  }
  return typefaces
}
