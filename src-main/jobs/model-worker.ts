/** The entry of a worker that runs models. */
import { findModel } from '../models/registry.ts'
import { preferTwins } from '../numerics/native.ts'
import { serveModels } from './model-methods.ts'

preferTwins(process.env.WHENABOUTS_NATIVE === '0')
serveModels(findModel)
