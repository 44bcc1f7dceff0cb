import { execFileSync } from 'node:child_process'
import { symlinkSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { DOMParser } from 'linkedom'
import { exportCalls } from '../../src-main/contract/calls/export.ts'
import { blockFile } from '../../src-main/export/block-file.ts'
import { LAUNCHER, scratchFolder } from '../support/product.ts'

/** Text that means something to a spreadsheet, a page, a shell, SQL or a file system, and scripts other than Latin. */
export const AWKWARD = {
  formula: '=1+1',
  markup: '<b id="mine">bold</b> &amp; ]]>',
  shell: "it's $(echo no) `echo no` !x; \\ *",
  sql: "x'); DROP TABLE analyses; --",
  path: '../up/CON',
  scripts: 'Ελλάδα Москва 東京 مرحبا',
}

export const textOf = ({ bytes }: { bytes: Uint8Array }) => Buffer.from(bytes).toString()

/** As the page would ask for it, but on this thread. */
export function exported(figure: object, format: string, size = {}) {
  const request = exportCalls.exportBlock.parse({ figure, format, size })
  return blockFile(request.figure, request.format, request.size)
}

export function svgTexts(svg: string): string[] {
  const document = new DOMParser().parseFromString(svg, 'image/svg+xml')
  return [...document.querySelectorAll('text')].map((text: any) => text.textContent)
}

export function pngSize(bytes: Uint8Array) {
  const png = Buffer.from(bytes)
  const perMetre = png.readUInt32BE(png.indexOf('pHYs') + 4)
  return { width: png.readUInt32BE(16), height: png.readUInt32BE(20), dpi: Math.round(0.0254 * perMetre) }
}

export function csvText(rows: (string | number)[][]): string {
  return rows.map((row) => row.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(',')).join('\n')
}

export function writeIn(folder: string, name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content)
  return join(folder, name)
}

/** Runs a command as a reader would, with `whenabouts` on the path of a real shell. */
export function inShell(command: string, cwd: string): any {
  const programs = scratchFolder()
  symlinkSync(process.execPath, join(programs, 'node'))
  writeFileSync(join(programs, 'whenabouts'), '#!/bin/sh\nexec node "$LAUNCHER" "$@"\n', { mode: 0o755 })
  const env = { ...process.env, LAUNCHER, PATH: programs + delimiter + process.env.PATH }
  return JSON.parse(
    execFileSync('sh', ['-c', `${command} --json`], { cwd, env, stdio: 'pipe', maxBuffer: 1 << 28 }).toString(),
  )
}

export function reportDocument(html: string): any {
  return new DOMParser().parseFromString(html, 'text/html')
}

export function numbersOf({ estimates, blocks }: any) {
  return JSON.parse(JSON.stringify({ estimates, blocks: blocks.map(({ id, columns }: any) => ({ id, columns })) }))
}
