/** One analysis, or a whole project, as one HTML file that needs no other file, no script and no network. */
import { estimatesTable } from '../../../src-figures/estimates.ts'
import { levelOf } from '../../../src-figures/figure.ts'
import { describeRun, fails, formatMeasure, type Measure, sortMonitors } from '../../../src-figures/monitors.ts'
import type { Exported } from '../../contract/calls/export.ts'
import type { Notice } from '../../contract/notice.ts'
import type { Convergence, Result } from '../../contract/result.ts'
import { VERSION } from '../../contract/version.ts'
import { countOf, formatCount, listOfRows } from '../../contract/wording.ts'
import { cautionsOf } from '../cautions.ts'
import { type Content, type Markup, utf8, xml } from '../markup.ts'
import { figuresOf } from '../result-figures.ts'
import { cautionMarkup, exhibitOf, heading, tableMarkup } from './exhibits.ts'
import { methodsOf, reproductionOf, settingsOf } from './methods.ts'
import { STYLE } from './style.ts'
import type { Reported, ReportSubject } from './subject.ts'

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
const MEASURES: [Measure, string][] = [
  ['rhat', 'R-hat'],
  ['essBulk', 'Bulk ESS'],
  ['essTail', 'Tail ESS'],
  ['mcse', 'MCSE'],
]

function list(style: string, items: string[]): Content {
  return items.length > 0 && xml`<ul class="${style}">${items.map((item) => xml`<li>${item}</li>`)}</ul>`
}

function noticeText({ text, rows }: Notice): string {
  return rows?.length && !/\brows? \d/.test(text) ? `${text} (See ${listOfRows(rows)}.)` : text
}

function diagnosticsOf({ verdict, status, run, monitors = [] }: Convergence): Content {
  if (!run) return xml`<p>${verdict ?? 'There are no chains to check.'}</p>`
  const sorted = sortMonitors(monitors, 'worst', false)
  const columns = [
    { label: 'Quantity, the worst first', numeric: false, text: (row: number) => sorted[row].label },
    ...MEASURES.map(([measure, label]) => ({
      label,
      numeric: true,
      text: (row: number) => formatMeasure(sorted[row], measure),
    })),
  ]
  const isFailing = (row: number, column: number): boolean => column > 0 && fails(sorted[row], MEASURES[column - 1][0])
  return [
    xml`<p${status === 'unconverged' && xml` class="caution"`}>${verdict}</p><p>${describeRun(run)}</p>`,
    tableMarkup('Diagnostics', { length: sorted.length, columns }, isFailing),
  ]
}

/** The estimates that have a proper prior, each beside it. */
function priorsOf(result: Result): Content {
  const priors = Object.entries(result.estimates).flatMap(([name, { prior, label = name, format }]) =>
    prior
      ? [
          [
            name,
            {
              mean: prior.median,
              lower: prior.lower,
              upper: prior.upper,
              label: label.replace(/ \(posterior median\)$/, ''),
              format,
            },
          ],
        ]
      : [],
  )
  const { length, columns } = estimatesTable(Object.fromEntries(priors), levelOf(result))
  const labels = ['Before the data', 'Prior median', `Prior ${columns[2]?.label}`]
  return (
    length > 0 &&
    tableMarkup('Priors', { length, columns: columns.map((column, i) => ({ ...column, label: labels[i] })) })
  )
}

function scoreOf({ loo }: Result): Content {
  if (loo?.status !== 'computed') return undefined
  const [elpd, se, limit] = [loo.elpd.toFixed(1), loo.se.toFixed(1), loo.kLimit.toFixed(2)]
  const text =
    `Leave-one-out cross-validation gives an expected log predictive density of ${elpd} (standard error ${se}). ` +
    `The Pareto k is above ${limit} for ${formatCount(loo.highK)} of the ${countOf(loo.smoothed, 'row')} checked.`
  return xml`<p>${text}</p>`
}

/** `depth` is that of the parts' headings. */
function partsOf(reported: Reported, result: Result, depth: number, file?: string): Content {
  const { id, outOfDate } = reported.analysis
  const { convergence, notices } = result
  const unconverged = convergence.status === 'unconverged'
  const part = (title: string, content: Content): Content =>
    content && xml`<section>${heading(depth, 'part', title)}${content}</section>\n`
  const figures = figuresOf(result, outOfDate)
  const exhibits = (wanted: string): Content => {
    const chosen = figures.filter(({ block: { placement = 'main' } }) => placement === wanted)
    return (
      chosen.length > 0 && chosen.map((figure) => exhibitOf(figure, `a${id}-f${figures.indexOf(figure)}`, depth + 1))
    )
  }
  const [warnings, notes] = [true, false].map((wanted) =>
    notices.filter(({ level }) => (level === 'warning') === wanted).map(noticeText),
  )
  const cautions = [
    ...(unconverged && convergence.verdict ? [convergence.verdict] : cautionsOf({ unconverged })),
    ...cautionsOf({ outOfDate }),
  ]
  const estimates = estimatesTable(result.estimates, levelOf(result))
  const settings = settingsOf(reported, result)
  const settingsTable = {
    length: settings.length,
    columns: ['Setting', 'Value'].map((label, i) => ({
      label,
      numeric: false,
      text: (row: number) => settings[row][i],
    })),
  }
  return [
    cautions.map((text) => xml`<p class="warning caution">${text}</p>`),
    part('Findings', [
      list('findings', result.findings),
      warnings.map((text) => xml`<p class="warning">Warning: ${text}</p>`),
    ]),
    part('Figures and tables', exhibits('main')),
    part(
      'Estimates',
      estimates.length > 0 && [
        cautionMarkup({ unconverged, outOfDate }),
        tableMarkup('Estimates', estimates),
        priorsOf(result),
      ],
    ),
    part('In more detail', exhibits('detail')),
    part('What this assumes', list('assumptions', result.assumptions ?? [])),
    part('Notes on the data and the fit', list('notes', notes)),
    part('Diagnostics', [diagnosticsOf(convergence), scoreOf(result)]),
    part('Methods', [methodsOf(reported, result), settings.length > 0 && tableMarkup('Settings', settingsTable)]),
    part('To reproduce this result', reproductionOf(reported, result, file)),
  ]
}

function articleOf(reported: Reported, depth: number, file?: string): Markup {
  const { analysis, dataset, result, model } = reported
  const about = [model?.title ?? analysis.recipe?.model, dataset?.name, `Analysis ${analysis.id}`].filter(
    (text) => text && text !== analysis.name,
  )
  return xml`<article id="analysis-${analysis.id}">${heading(depth, 'name', analysis.name)}
<p class="soft">${about.map((text, i) => xml`${i > 0 && ' · '}<bdi>${text}</bdi>`)}</p>
${analysis.note && xml`<p class="note" dir="auto">${analysis.note}</p>`}
${dataset?.note && xml`<p class="note">About the data: <bdi>${dataset.note}</bdi></p>`}
${result ? partsOf(reported, result, depth + 1, file) : xml`<p class="warning">${analysis.problem}</p>`}</article>\n`
}

function contentsOf(title: string, analyses: Reported[]): Markup {
  const entries = analyses.map(({ analysis: { id, name, status, outOfDate, problem }, result }) => {
    const labels = [
      status === 'unconverged' && 'Not converged',
      outOfDate && 'Out of date',
      problem && 'Cannot be read',
    ]
    return xml`<li><a href="#analysis-${id}" dir="auto">${name}</a>${labels.map((label) => label && xml` <span class="caution">${label}.</span>`)}
<div class="soft">${result?.findings[0]}</div></li>`
  })
  return xml`<h1 dir="auto">${title}</h1><p class="soft">A report of ${countOf(analyses.length, 'analysis', 'analyses')}.</p><nav aria-label="Analyses"><ol>${entries}</ol></nav>\n`
}

export function reportOf({ file, title, analyses }: ReportSubject): Exported {
  const articles = analyses.map((reported) => articleOf(reported, title === undefined ? 1 : 2, file))
  const page = xml`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title ?? analyses[0].analysis.name}</title>
<style>${STYLE}</style></head>
<body><main>${title !== undefined && contentsOf(title, analyses)}${articles}</main>
<footer>Written by Whenabouts ${VERSION}.</footer></body></html>
`
  return { bytes: utf8(page.source), warnings: analyses.flatMap(({ analysis }) => analysis.problem ?? []) }
}
