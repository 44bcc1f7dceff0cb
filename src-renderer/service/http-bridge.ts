/** The bridge of the browser host. Addresses are relative to the page, whose path holds the token. */
import type { Answers, Arguments, Bridge, CallName } from '../../src-main/contract/api.ts'
import type { Outcome } from '../../src-main/contract/errors.ts'
import { decodeMessage, encodeMessage } from '../../src-main/contract/wire.ts'

export function httpBridge(onConnection: (isConnected: boolean) => void): Bridge<File> {
  return {
    async call<Name extends CallName>(name: Name, args: Arguments<Name>): Promise<Outcome<Answers[Name]>> {
      const body = new Blob(encodeMessage({ name, args }) as Uint8Array<ArrayBuffer>[])
      const response = await fetch('api/call', { method: 'POST', body }).catch(() => undefined)
      if (!response) return { ok: false, code: 'internal', message: 'Whenabouts did not answer. Is it still running?' }
      if (!response.ok) return { ok: false, code: 'internal', message: (await response.text()) || response.statusText }
      return decodeMessage(new Uint8Array(await response.arrayBuffer())) as Outcome<Answers[Name]>
    },
    listen(listener) {
      const events = new EventSource('api/events')
      events.onopen = () => onConnection(true)
      events.onerror = () => onConnection(false)
      events.onmessage = ({ data }) => listener(JSON.parse(data))
    },
  }
}
