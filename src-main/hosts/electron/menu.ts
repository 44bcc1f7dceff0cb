/** The application's menus. Their items only tell the page what was chosen. There is no Reload. */
import type { MenuItemConstructorOptions } from 'electron'
import type { ProjectView } from '../../contract/api.ts'
import type { HostCommand } from '../../contract/desktop.ts'

type MenuCommand = Extract<HostCommand, { type: 'menu' }>['item']

export function menuTemplate(
  recent: ProjectView['recent'],
  send: (command: HostCommand) => void,
): MenuItemConstructorOptions[] {
  const isMac = process.platform === 'darwin'
  const entry = (label: string, accelerator: string | undefined, item: MenuCommand): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => send({ type: 'menu', item }),
  })
  const recentEntries = recent.map(({ name, path }) => ({
    // A lone ampersand would mark a shortcut key.
    label: name.replaceAll('&', '&&'),
    click: () => send({ type: 'open-paths', paths: [path] }),
  }))
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        entry('New Project', 'CmdOrCtrl+N', 'new'),
        entry('Open Project…', 'CmdOrCtrl+O', 'open'),
        { label: 'Open Recent', enabled: recent.length > 0, submenu: recentEntries },
        { type: 'separator' },
        entry('Import Data…', 'CmdOrCtrl+I', 'import'),
        entry('Save As…', 'CmdOrCtrl+S', 'save-as'),
        entry('Share Results Only…', undefined, 'share'),
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { type: 'separator' },
        { role: 'togglefullscreen' },
      ],
    },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    { role: 'help', submenu: [entry('Whenabouts Help', 'F1', 'help'), ...(isMac ? [] : [{ role: 'about' } as const])] },
  ]
}
