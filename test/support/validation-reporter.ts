/** Prints what the tests recorded through checks.ts, as one Markdown table for each folder of tests. */
import type { Reporter, TestModule } from 'vitest/node'
import type { Check } from './checks.ts'

/** test/models/survival/step-hazard/exact.test.ts and test/models/patterns/near-repeat.validate.ts name their model. */
function subjectOf({ relativeModuleId }: TestModule): string {
  const [, area, family, name = family] = relativeModuleId.split('/')
  return area === 'models' ? name.replace(/\..*/, '') : area
}

function line(cells: string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`
}

function rowsOf(module: TestModule): (Check & { test: string })[] {
  return [...module.children.allTests()].flatMap((test) => {
    const checks = test.meta().checks ?? []
    const hasFailedElsewhere = test.result().state === 'failed' && checks.every(({ verdict }) => verdict !== 'DIFFERS')
    const failure: Check = { what: '', expected: 'a pass', found: 'a failure', verdict: 'DIFFERS' }
    return [...checks, ...(hasFailedElsewhere ? [failure] : [])].map((check) => ({ ...check, test: test.fullName }))
  })
}

export default class ValidationReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const subjects = [...Map.groupBy(modules, subjectOf)].sort(([a], [b]) => (a < b ? -1 : 1))
    const summary: string[] = []
    for (const [subject, own] of subjects) {
      const rows = own.flatMap(rowsOf)
      const count = (wanted: Check['verdict']) => String(rows.filter(({ verdict }) => verdict === wanted).length)
      const tests = (state: 'passed' | 'skipped') =>
        String(own.flatMap((each) => [...each.children.allTests(state)]).length)
      summary.push(
        line([subject, tests('passed'), tests('skipped'), count('agrees'), count('DIFFERS'), count('reported')]),
      )
      if (rows.length === 0) continue
      console.log(`\n## ${subject}\n\n| Check | Quantity | Expected | Found | |\n| --- | --- | --- | --- | --- |`)
      for (const { test, what, expected, found, verdict } of rows)
        console.log(line([test, what, expected, found, verdict]))
    }
    console.log(
      '\n## Summary\n\n| Subject | Tests passed | Skipped | Figures that agree | Differ | Published, not reproduced |',
    )
    console.log(`| --- | --- | --- | --- | --- | --- |\n${summary.join('\n')}`)
  }
}
