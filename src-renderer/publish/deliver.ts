/** Getting an exported file to the analyst: a save dialog on the desktop, and a download or printing in a browser. */
import { type ExportedFile, FILE_TYPES } from '../../src-main/contract/calls/export.ts'
import type { FileToSave } from '../../src-main/contract/desktop.ts'
import { fromFailure } from '../../src-main/contract/errors.ts'
import { desktop } from '../service/client.svelte.ts'

export interface Delivered {
  /** What happened, where the host does not show it by itself. */
  text?: string
  warnings: string[]
}

/** Long enough for any browser to have begun the download. */
const ADDRESS_KEPT_MS = 60_000

function download({ name, format, bytes }: FileToSave): void {
  const { extensions, media } = FILE_TYPES[format]
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: media }))
  Object.assign(document.createElement('a'), { href, download: `${name}.${extensions[0]}` }).click()
  setTimeout(() => URL.revokeObjectURL(href), ADDRESS_KEPT_MS)
}

/** The frame stays until the next report, since some browsers print after `print` has returned. */
let printed: HTMLIFrameElement | undefined

function print({ bytes }: FileToSave): Promise<void> {
  printed?.remove()
  const frame = (printed = document.createElement('iframe'))
  Object.assign(frame, { title: 'Report to print', tabIndex: -1, ariaHidden: 'true' })
  frame.sandbox.add('allow-same-origin', 'allow-modals')
  frame.style.cssText = 'position: fixed; width: 0; height: 0; border: 0'
  frame.srcdoc = new TextDecoder().decode(bytes)
  return new Promise((resolve) => {
    frame.onload = () => resolve(frame.contentWindow?.print())
    document.body.append(frame)
  })
}

/** `asPdf` is for a report. */
export async function deliver(
  { name, format, bytes, warnings }: ExportedFile,
  asPdf: boolean = false,
): Promise<Delivered> {
  const file: FileToSave = { name, format: asPdf ? 'pdf' : format, bytes }
  if (!desktop) {
    await (asPdf ? print(file) : download(file))
    return { warnings }
  }
  const saved = await desktop.saveFile(file)
  if (!saved.ok) throw fromFailure(saved)
  return saved.value === null ? { warnings: [] } : { text: `Saved as ${saved.value}`, warnings }
}
