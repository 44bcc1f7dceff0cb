/** Keys for the browser host. On the desktop the menus own them. */
import type { HostCommand } from '../../src-main/contract/desktop.ts'
import { desktop } from '../service/client.svelte.ts'
import { obey } from './actions.ts'
import { workspace } from './workspace.svelte.ts'

type MenuItem = Extract<HostCommand, { type: 'menu' }>['item']

export const COMMAND_KEY = navigator.platform.startsWith('Mac') ? '⌘' : 'Ctrl'

function itemOf({ key, code, altKey, shiftKey }: KeyboardEvent): MenuItem | undefined {
  // Browsers keep Ctrl+N and Ctrl+Shift+I for themselves.
  if (altKey) return code === 'KeyN' ? 'new' : undefined
  if (key.toLowerCase() === 's') return 'save-as'
  return shiftKey ? undefined : ({ o: 'open', i: 'import' } as const)[key.toLowerCase()]
}

export function onShortcut(event: KeyboardEvent): void {
  // AltGr, which types letters on many keyboards, arrives as Ctrl and Alt.
  if (desktop || !(event.ctrlKey || event.metaKey) || event.getModifierState('AltGraph')) return
  const item = itemOf(event)
  if (!item) return
  event.preventDefault()
  if (workspace.dialog || workspace.confirmation) return
  if (item === 'save-as' && !event.shiftKey && workspace.project?.path) {
    workspace.message = { level: 'info', text: 'Already saved: every change is written at once.' }
  } else obey({ type: 'menu', item })
}
