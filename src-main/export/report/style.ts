import { PAPER, WARNING_COLOUR } from '../figure/paper.ts'
import { Markup } from '../markup.ts'

/** A report is a paper: it is light in either theme, as its figures are. */
export const STYLE = new Markup(`
@page { margin: 16mm; }
html { color-scheme: light; background: ${PAPER.surface}; color: ${PAPER.ink}; font: 14px/1.5 ${PAPER.font}; }
body { max-width: 760px; margin: 0 auto; padding: 32px 20px 64px; overflow-wrap: break-word; }
h1, h2, h3, h4 { margin: 1.7em 0 0.4em; line-height: 1.25; font-weight: 600; break-after: avoid; }
h1, .name { margin-top: 0; font-size: 25px; }
.part { padding-bottom: 3px; border-bottom: 1px solid ${PAPER.line}; font-size: 18px; }
.title { margin-top: 0; font-size: 14px; }
nav + article, article + article { margin-top: 56px; break-before: page; }
p, ul, ol { margin: 0.5em 0; }
ul, ol { padding-left: 1.5em; }
li + li { margin-top: 0.3em; }
a { color: ${PAPER.accent}; }
.soft, figcaption, .works, footer { color: ${PAPER['ink-soft']}; font-size: 12.5px; }
.findings li:first-child { font-weight: 600; }
.note, .warning { padding: 6px 12px; border-left: 3px solid ${PAPER['line-strong']}; background: ${PAPER.page}; }
.note { white-space: pre-wrap; }
.warning { border-color: ${WARNING_COLOUR}; background: #fdf3df; break-inside: avoid; }
.caution, .fails { color: ${WARNING_COLOUR}; font-weight: 600; }
figure { margin: 24px 0; }
figure.drawn, tr, section:last-child { break-inside: avoid; }
figcaption { margin-top: 6px; break-before: avoid; }
svg { display: block; width: 100%; height: auto; }
.scroller { overflow-x: auto; }
.scroller + .scroller { margin-top: 16px; }
table { width: 100%; border-collapse: collapse; font-size: 12.5px; }
table.wide { font-size: 10.5px; }
th, td { padding: 3px 8px; border-bottom: 1px solid ${PAPER.line}; text-align: left; vertical-align: top; }
.wide th, .wide td { padding-inline: 4px; }
th { border-color: ${PAPER['line-strong']}; font-weight: 600; vertical-align: bottom; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number { white-space: nowrap; }
pre { padding: 10px 12px; background: ${PAPER.page}; font-size: 12px; white-space: pre-wrap; overflow-wrap: anywhere; }
footer { margin-top: 40px; }
@media print {
  html { font-size: 12.5px; print-color-adjust: exact; }
  body { max-width: none; padding: 0; }
  nav + article, article + article { margin-top: 0; }
  .scroller { overflow: visible; }
  .wide td.number { white-space: normal; }
}
`)
