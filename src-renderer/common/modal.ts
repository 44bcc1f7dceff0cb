/** An attachment that opens a dialog, and gives the focus back when the dialog is unmounted. */
export function showModal(dialog: HTMLDialogElement): () => void {
  const opener = document.activeElement
  dialog.showModal()
  dialog.querySelector<HTMLElement>('[data-first-focus]')?.focus()
  return () => queueMicrotask(() => opener instanceof HTMLElement && opener.focus())
}
