/** Getting the analyst's files to the service: by path on the desktop, as bytes in a browser. */
import { PROJECT_EXTENSION, type Received } from '../../src-main/contract/api.ts'
import { InputError } from '../../src-main/contract/errors.ts'
import type { SourceFile } from '../../src-main/contract/reading.ts'
import { call, desktop } from './client.svelte.ts'

/** Files that belong together, such as a shapefile's parts, or their paths on the service's disk. */
export type Picked = File[] | string[]

function arePaths(picked: Picked): picked is string[] {
  return typeof picked[0] === 'string'
}

export function namesOf(picked: Picked): string[] {
  return picked.map((item) => (typeof item === 'string' ? item.replace(/^.*[\\/]/, '') : item.name))
}

export function holdsProject(picked: Picked): boolean {
  return namesOf(picked).some((name) => name.toLowerCase().endsWith(`.${PROJECT_EXTENSION}`))
}

/** Empty when the analyst cancels. */
export function pickFiles(): Promise<Picked> {
  if (desktop) return desktop.chooseDataFiles()
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true })
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])])
    input.click()
  })
}

export function pastedTable(text: string): File[] {
  return [new File([text], 'Pasted table.txt')]
}

async function contentOf(file: File): Promise<SourceFile & { bytes: Uint8Array<ArrayBuffer> }> {
  try {
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }
  } catch {
    throw new InputError(`"${file.name}" could not be read. If it is a folder, choose the files inside it.`)
  }
}

/** A file that is to serve something else, and so must not be a project. Undefined when the analyst cancels. */
export async function pickData(): Promise<{ source: string; name: string } | undefined> {
  const picked = await pickFiles()
  if (picked.length === 0) return undefined
  if (holdsProject(picked)) throw new InputError('That is a project. Choose a data file.')
  const received = await sendFiles(picked)
  return received.kind === 'data' ? received : undefined
}

export async function sendFiles(picked: Picked): Promise<Received> {
  const paths = arePaths(picked) ? picked : picked.map((file) => desktop?.pathOf(file) ?? '')
  if (arePaths(picked) || !paths.includes('')) return call('receivePaths', { paths })
  return call('receiveFiles', { files: await Promise.all(picked.map(contentOf)) })
}
