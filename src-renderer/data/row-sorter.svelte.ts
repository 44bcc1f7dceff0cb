/** The order of a table's rows, which the import worker works out. */
import type { RowOrder } from '../../src-main/contract/preview.ts'
import type { Reading } from '../../src-main/contract/reading.ts'
import { call } from '../service/client.svelte.ts'
import { Request } from '../service/request.svelte.ts'

export class RowSorter {
  /** Its value is undefined for the order of the file. */
  readonly request = new Request<(RowOrder & { rows: Int32Array }) | undefined>()
  #wanted?: RowOrder
  readonly #source: string
  readonly #reading: Reading

  constructor(source: string, reading: Reading) {
    this.#source = source
    this.#reading = reading
  }

  /** Up, then down, then as in the file. */
  toggle(column: RowOrder['column']): void {
    const last = this.#wanted?.column === column && !this.request.failure ? this.#wanted : undefined
    const order = last?.descending ? undefined : { column, descending: last !== undefined }
    this.#wanted = order
    void this.request.run(
      async () =>
        order && { ...order, rows: await call('sortRows', { source: this.#source, reading: this.#reading, order }) },
    )
  }
}
