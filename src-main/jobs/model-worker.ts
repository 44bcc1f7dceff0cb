/** The entry of a worker that runs models. */
import { findModel } from '../models/registry.ts'
import { serveModels } from './model-methods.ts'

serveModels(findModel)
