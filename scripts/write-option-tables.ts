/** `npm run docs`: brings the tables on each model's page up to date with its declaration. */
import { readFileSync, writeFileSync } from 'node:fs'
import { listModels } from '../src-main/service/batch.ts'
import { withOptionTables } from './option-tables.ts'

for (const model of listModels()) {
  const path = `docs/models/${model.id}.md`
  const file = new URL(`../${path}`, import.meta.url)
  const page = readFileSync(file, 'utf8')
  const fresh = withOptionTables(page, model)
  if (fresh === page) continue
  writeFileSync(file, fresh)
  console.error(`Wrote ${path}`)
}
