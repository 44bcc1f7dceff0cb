/** The page's one way to the service, over whichever bridge the host gives. */
import type { Answers, Arguments, Bridge, CallName } from '../../src-main/contract/api.ts'
import { fromFailure } from '../../src-main/contract/errors.ts'
import { httpBridge } from './http-bridge.ts'

declare global {
  interface Window {
    whenabouts?: Bridge<File>
  }
}

export const connection = $state({ isLost: false })

const bridge = window.whenabouts ?? httpBridge((isConnected) => (connection.isLost = !isConnected))

export const { desktop, listen } = bridge

/** Throws the service's failure as an error. Arguments are copied first, since a state proxy cannot cross a bridge. */
export async function call<Name extends CallName>(name: Name, args: Arguments<Name>): Promise<Answers[Name]> {
  const outcome = await bridge.call(name, $state.snapshot(args as unknown) as Arguments<Name>)
  if (outcome.ok) return outcome.value
  throw fromFailure(outcome)
}
