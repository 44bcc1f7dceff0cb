/** What source files a project holds, without reading their bytes. */
import type { ProjectFile } from './project-file.ts'

export interface HeldFile {
  source: string
  name: string
  size: number
}

export function heldFiles({ store }: ProjectFile): HeldFile[] {
  return store.all<HeldFile>(
    'SELECT source, name, sum(length(bytes)) AS size FROM source_parts GROUP BY source, file ORDER BY source, file',
  )
}
