/** The names shared by the main process and the preload script. */
export const CHANNELS = {
  call: 'whenabouts:call',
  dialog: 'whenabouts:dialog',
  save: 'whenabouts:save',
  listening: 'whenabouts:listening',
  event: 'whenabouts:event',
} as const

export type DialogRequest = { kind: 'data' } | { kind: 'project' } | { kind: 'save'; suggestedName: string }
