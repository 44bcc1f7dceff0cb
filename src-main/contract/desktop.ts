/** What only the desktop host gives the page. */
import type { ExportFormat } from './calls/export.ts'
import type { Outcome } from './errors.ts'

/** What a host asks the page to do: a menu item, or files that were opened from outside. */
export type HostCommand =
  | { type: 'menu'; item: 'new' | 'open' | 'save-as' | 'share' | 'import' | 'help' }
  | { type: 'open-paths'; paths: string[] }

/** For `pdf`, the bytes are those of a report in HTML. */
export interface FileToSave {
  name: string
  format: ExportFormat | 'pdf'
  bytes: Uint8Array
}

/** The desktop's own dialogs and files. Each dialog gives null, or no paths, when it is cancelled. */
export interface Desktop<DroppedFile> {
  chooseDataFiles(): Promise<string[]>
  chooseProject(): Promise<string | null>
  chooseSavePath(suggestedName: string): Promise<string | null>
  /** Asks where, writes the file there, and gives its path. */
  saveFile(file: FileToSave): Promise<Outcome<string | null>>
  /** Empty for a file that is not on disk. */
  pathOf(file: DroppedFile): string
}
