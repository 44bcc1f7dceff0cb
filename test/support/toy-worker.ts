import { serveModels } from '../../src-main/jobs/model-methods.ts'
import { toyModel } from './toy-model.ts'

serveModels(() => toyModel)
