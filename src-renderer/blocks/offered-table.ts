/** How a table tells the frame around it what there is to export, where no block has been given to the frame. */
import { getContext, setContext } from 'svelte'
import type { Table } from '../../src-figures/table.ts'

type Offer = (table?: Table) => void

const KEY = Symbol('offered table')

export function acceptTables(offer: Offer): void {
  setContext(KEY, offer)
}

export function tableOffer(): Offer | undefined {
  return getContext(KEY)
}
