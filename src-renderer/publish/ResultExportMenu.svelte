<!-- What can be taken from a result as a whole. -->
<script lang="ts">
  import type { AnalysisEntry } from '../../src-main/contract/api.ts'
  import type { ExportedFile, ResultFormat } from '../../src-main/contract/calls/export.ts'
  import type { Result } from '../../src-main/contract/result.ts'
  import { call, desktop } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import { deliver, type Delivered } from './deliver.ts'
  import ExportMenu from './ExportMenu.svelte'

  let { analysis, result }: { analysis: AnalysisEntry; result: Result } = $props()

  const request = new Request<Delivered>()
  const ofResult = (format: ResultFormat) => () => call('exportResult', { analysis: analysis.id, format })
  const ofProject = (): Promise<ExportedFile> => call('exportProject', {})
  const item = (label: string, detail: string, make: () => Promise<ExportedFile>, asPdf = false) => ({
    label,
    detail,
    choose: () => request.run(async () => deliver(await make(), asPdf)),
  })
  const onPaper = desktop ? 'as PDF' : 'to print'

  const items = $derived([
    item('Report as HTML', 'Findings, figures, methods and diagnostics in one file', ofResult('html')),
    item(
      `Report ${onPaper}`,
      desktop ? 'The same, on A4 pages' : 'The browser can also save it as PDF',
      ofResult('html'),
      true,
    ),
    ...(result.convergence.run && !analysis.resultsOnly
      ? [item('Draws as CSV', 'Every chain, laid out for R’s posterior package', ofResult('draws'))]
      : []),
    item('Result as JSON', 'Every number, for a script', ofResult('json')),
    ...((workspace.project?.analyses.length ?? 0) > 1
      ? [
          item('Project report as HTML', 'Every analysis in one file', ofProject),
          item(`Project report ${onPaper}`, 'Each analysis starts a new page', ofProject, true),
        ]
      : []),
  ])
</script>

<ExportMenu label="Export the result" {items} {request} />
