/** `whenabouts export`: a project's stored results as files for other programs. */
import { statSync } from 'node:fs'
import { extname } from 'node:path'
import { type Command, Option } from 'commander'
import {
  BLOCK_FORMATS,
  type ExportFormat,
  FILE_TYPES,
  RESULT_FORMATS,
  type Size,
  sizeSchema,
} from '../../contract/calls/export.ts'
import { InputError } from '../../contract/errors.ts'
import { parseInput } from '../../contract/validation.ts'
import { exportFiles, type ExportRequest, listExports } from '../../service/batch-export.ts'
import { figureFormats, isBlockFormat, resultFormats, type Stored, storedFigures } from '../../service/export-plan.ts'
import { checkTarget } from '../../service/export-targets.ts'
import type { Installation } from '../../service/installation.ts'
import { type Flags, numberFlags, withEngine } from './common-flags.ts'
import { numberOrText } from './flag-values.ts'
import { print, tell, write } from './terminal.ts'

interface ExportFlags extends Flags {
  block?: string
  format?: ExportFormat
  out?: string
  layer?: string
  width?: string
  height?: string
}

/** Where two share an extension, the first is meant. */
const FORMATS: ExportFormat[] = ['json', ...BLOCK_FORMATS, ...RESULT_FORMATS.filter((format) => format !== 'json')]
const MILLIMETRES: Record<string, number> = { mm: 1, cm: 10, in: 25.4 }

function sizeFrom({ width, height, dpi }: ExportFlags): Size {
  const sides = Object.entries({ width, height }).flatMap(([side, text]) => {
    if (text === undefined) return []
    const [, number, unit = 'px'] = /^(\d+\.?\d*|\.\d+) ?(px|mm|cm|in)?$/.exec(text) ?? []
    if (!number) throw new InputError(`--${side} needs pixels, such as 1200, or a length, such as 90mm, not "${text}".`)
    return [{ side, value: Number(number) * (MILLIMETRES[unit] ?? 1), unit: unit === 'px' ? unit : 'mm' }]
  })
  if (sides.some(({ unit }) => unit !== sides[0].unit))
    throw new InputError('Give --width and --height both in pixels, or both as lengths.')
  const given = Object.fromEntries(sides.map(({ side, value }) => [side, value]))
  return parseInput(sizeSchema, { ...given, unit: sides[0]?.unit, dpi }, 'flag')
}

function formatOfFile(file: string, given?: ExportFormat): ExportFormat {
  const extension = extname(file).slice(1).toLowerCase()
  if (extension === 'pdf') {
    throw new InputError('A PDF is made in the window. Here, export the report as .html and print it from a browser.')
  }
  const implied = FORMATS.filter((format) => FILE_TYPES[format].extensions.includes(extension))
  const format = given ?? implied.at(0)
  if (!format) {
    const remedy = `Give --format (${FORMATS.join(', ')}), or end the name with a slash for a folder.`
    throw new InputError(`The name "${file}" does not say what to write. ${remedy}`)
  }
  if (implied.length > 0 && !implied.includes(format))
    throw new InputError(`"${file}" is no name for ${format}. End it with .${FILE_TYPES[format].extensions[0]}.`)
  return format
}

/** A name with no extension is a folder, unless the flags ask for exactly one file. */
function destinationOf({ out = '-', block, format }: ExportFlags): Pick<ExportRequest, 'file' | 'folder' | 'format'> {
  if (out === '') throw new InputError('--out needs the name of a file or a folder.')
  if (out === '-') {
    if (process.stdout.isTTY && (format === 'png' || format === 'geotiff'))
      throw new InputError(`A terminal cannot show ${format}. Name a file with --out.`)
    return { format: format ?? 'csv' }
  }
  const isOne = format !== undefined && (block !== undefined || !isBlockFormat(format))
  const status = statOf(out)
  const isFolder = status ? status.isDirectory() : /[\\/]$/.test(out) || (extname(out) === '' && !isOne)
  if (isFolder) return { folder: out, format }
  checkTarget(out)
  return { file: out, format: formatOfFile(out, format) }
}

/** A path that cannot be looked at is explained when it is written to. */
function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

function describeExports(stored: Stored): string {
  const { analysis, result } = stored
  const rows = [
    ['(whole result)', resultFormats(stored).join(' '), 'Report, draws and every number'],
    ...storedFigures(stored).map((figure) => {
      const { id, title, layers = [] } = figure.block
      const choice = layers.length > 1 ? ` (layers: ${layers.map(({ column }) => column).join(', ')})` : ''
      return [id, figureFormats(figure).join(' '), title + choice]
    }),
  ]
  if (!result.convergence.run || analysis.resultsOnly) rows[0][2] = 'Report and every number'
  const [first, second] = [0, 1].map((column) => Math.max(...rows.map((row) => row[column].length)))
  const labels = [analysis.status === 'unconverged' && 'not converged', analysis.outOfDate && 'out of date']
  return [
    `Analysis ${analysis.id}: ${analysis.name} (${[result.model, ...labels.filter(Boolean)].join(', ')})`,
    ...rows.map(([id, formats, title]) => `  ${id.padEnd(first)}  ${formats.padEnd(second)}  ${title}`),
  ].join('\n')
}

async function exportCommand(installation: Installation, path: string, flags: ExportFlags): Promise<void> {
  const { block, format, out, layer } = flags
  const [{ analysis }, size] = [numberFlags(flags), sizeFrom(flags)]
  if ((block ?? format ?? out) === undefined) {
    await print((await listExports(path, analysis, tell)).map(describeExports).join('\n\n'))
    return tell(
      'Nothing was written. Choose with --analysis, --block and --format, or write everything with --out FOLDER.',
    )
  }
  const request = { path, analysis, block, layer, size, ...destinationOf(flags) }
  return withEngine(installation, flags, (engine) =>
    exportFiles(engine, request, {
      tell,
      wrote: async (file, replaced) => tell(`${replaced ? 'Replaced' : 'Wrote'} ${file}`),
      receive: write,
    }),
  )
}

export function addExportCommand(program: Command, installation: Installation): void {
  program
    .command('export')
    .description("write a project's tables, figures, maps, draws or report to files; with no flags, list them")
    .argument('<project>')
    .option('--analysis <id>', 'only this one', numberOrText)
    .option('--block <id>', 'only this figure or table')
    .addOption(new Option('--format <format>', "what to write (default: from the file's extension)").choices(FORMATS))
    .option('--out <file or folder>', 'a folder gets everything that is chosen (default: standard output)')
    .option('--width <size>', 'of a figure: pixels, or a length such as 90mm, 9cm or 3.5in')
    .option('--height <size>', 'of a figure (default: to suit it)')
    .option('--dpi <n>', 'pixels to the inch (default: 300 for a PNG whose size is not given in pixels)', numberOrText)
    .option('--layer <column>', 'the layer of a map to draw, contour or write')
    .action((path: string, flags: ExportFlags) => exportCommand(installation, path, flags))
}
