/** Well-known text in the cells of a column. */
import { InputError } from '../../contract/errors.ts'
import { parseWkt, type Shape } from '../formats/wkt.ts'
import type { DeclaredCrs } from '../table.ts'

/** Reads the cells of one column, and keeps the coordinate system that they name. */
export class WktColumn {
  private readonly name: string
  private srid?: number

  constructor(name: string) {
    this.name = name
  }

  get declared(): DeclaredCrs | undefined {
    return this.srid === undefined ? undefined : { code: `EPSG:${this.srid}` }
  }

  read(text: string): Shape | undefined {
    const shape = parseWkt(text)
    this.srid ??= shape?.srid
    if ((shape?.srid ?? this.srid) !== this.srid) {
      throw new InputError(
        `"${this.name}" mixes the coordinate systems ${this.srid} and ${shape?.srid}. Choose the rows of one, or save them all in one system.`,
        'where',
      )
    }
    return shape
  }
}
