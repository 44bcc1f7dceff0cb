/** What only the desktop host gives the page. */

/** What a host asks the page to do: a menu item, or files that were opened from outside. */
export type HostCommand =
  { type: 'menu'; item: 'new' | 'open' | 'save-as' | 'import' } | { type: 'open-paths'; paths: string[] }

/** The desktop's own dialogs and files. Each dialog gives null, or no paths, when it is cancelled. */
export interface Desktop<DroppedFile> {
  chooseDataFiles(): Promise<string[]>
  chooseProject(): Promise<string | null>
  chooseSavePath(suggestedName: string): Promise<string | null>
  /** Empty for a file that is not on disk. */
  pathOf(file: DroppedFile): string
}
