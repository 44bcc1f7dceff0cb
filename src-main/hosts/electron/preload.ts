/** The page's only way out of its sandbox: named functions, and never ipcRenderer or its events. */
import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { Bridge } from '../../contract/api.ts'
import { CHANNELS, type DialogRequest } from './channels.ts'

function choosePaths(request: DialogRequest): Promise<string[]> {
  return ipcRenderer.invoke(CHANNELS.dialog, request)
}

const bridge: Bridge<File> = {
  call: (name, args) => ipcRenderer.invoke(CHANNELS.call, name, args),
  listen(listener) {
    ipcRenderer.on(CHANNELS.event, (_, event) => listener(event))
    void ipcRenderer.invoke(CHANNELS.listening)
  },
  desktop: {
    chooseDataFiles: () => choosePaths({ kind: 'data' }),
    chooseProject: async () => (await choosePaths({ kind: 'project' }))[0] ?? null,
    chooseSavePath: async (suggestedName) => (await choosePaths({ kind: 'save', suggestedName }))[0] ?? null,
    saveFile: (file) => ipcRenderer.invoke(CHANNELS.save, file),
    pathOf: (file) => webUtils.getPathForFile(file),
  },
}

contextBridge.exposeInMainWorld('whenabouts', bridge)
