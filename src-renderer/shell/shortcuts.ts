/** Keys for the whole window. On the desktop the menus own all but undo and redo. */
import type { HostCommand } from '../../src-main/contract/desktop.ts'
import { desktop } from '../service/client.svelte.ts'
import { obey, step } from './actions.ts'
import { workspace } from './workspace.svelte.ts'

type MenuItem = Extract<HostCommand, { type: 'menu' }>['item']

export const COMMAND_KEY = navigator.platform.startsWith('Mac') ? '⌘' : 'Ctrl'

function itemOf({ key, code, altKey, shiftKey }: KeyboardEvent): MenuItem | undefined {
  // Browsers keep Ctrl+N and Ctrl+Shift+I for themselves.
  if (altKey) return code === 'KeyN' ? 'new' : undefined
  if (key.toLowerCase() === 's') return 'save-as'
  return shiftKey ? undefined : ({ o: 'open', i: 'import' } as const)[key.toLowerCase()]
}

function directionOf({ key, code, altKey, shiftKey }: KeyboardEvent): 'undo' | 'redo' | undefined {
  // On a keyboard of another script, the key's place stands for its letter.
  const letter = /^[a-z]$/i.test(key) ? key.toUpperCase() : code.replace('Key', '')
  if (altKey) return undefined
  if (letter === 'Z') return shiftKey ? 'redo' : 'undo'
  return letter === 'Y' && !shiftKey ? 'redo' : undefined
}

/** A text field has an undo of its own, and the project's would go unseen behind a dialog or the import screen. */
function mayStep({ target, defaultPrevented }: KeyboardEvent): boolean {
  const isTyping = target instanceof Element && target.matches(':read-write')
  return !(isTyping || defaultPrevented || workspace.importing || document.querySelector('dialog[open]'))
}

export function onShortcut(event: KeyboardEvent): void {
  // AltGr, which types letters on many keyboards, arrives as Ctrl and Alt.
  if (!(event.ctrlKey || event.metaKey) || event.getModifierState('AltGraph')) return
  const direction = directionOf(event)
  if (direction && mayStep(event)) {
    event.preventDefault()
    return void step(direction)
  }
  if (desktop) return
  const item = itemOf(event)
  if (!item) return
  event.preventDefault()
  if (workspace.dialog || workspace.confirmation || workspace.labelling) return
  const { path, condition, jobs = [] } = workspace.project ?? {}
  const isSaved = path && condition !== 'moved' && !jobs.some(({ isUnsaved }) => isUnsaved)
  if (item === 'save-as' && !event.shiftKey && isSaved) {
    workspace.message = { level: 'info', text: 'Already saved: every change is written at once.' }
  } else obey({ type: 'menu', item })
}
